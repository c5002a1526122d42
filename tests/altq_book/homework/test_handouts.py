"""What `altq problems` gives a student and her teacher."""

import json
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import psutil
import pytest
from printed import html, words
from support import ROOT, altq, code, read_csv, snapshot, tagged, write_problems

from altq import problems
from altq_book.cli import main

STUDENTS = ["=Student <i>A</i> (1)", "../Étudiant, B"]


def test_a_handout_has_the_questions_and_her_values_once(homework):
    rows = read_csv("hw/key/answers.csv")
    assert [row["name"] for row in rows] == ["'" + STUDENTS[0], STUDENTS[1]]
    for name, row in zip(STUDENTS, rows, strict=True):
        m, answer = problems.variant(name, "é"), f"{float(row['q_e']):.4g}"
        assert float(row["q_e"]) == m.equilibrium().q
        key = html(f"hw/key/{row['file']}.html")
        (solution,) = (x for x in key.select("p") if "the equilibrium is mixed" in words(x))
        throughput = f"{m.equilibrium().throughput:.4g}"
        assert list(map(words, solution.select("strong"))) == [answer, throughput]
        for kind in ("html", "ipynb"):
            handout = Path(f"hw/students/{row['file']}.{kind}").read_text("utf-8")
            assert repr(m) in handout and len(re.findall(r"\blam ?=", handout)) == 1
            assert "Problem 5: The best share" in handout and answer not in handout
            assert not re.search(r"olution|<i>A|:::|import problems|\.ipynb", handout)
        for part in ("students", "key"):
            nbformat.validate(nbformat.read(f"hw/{part}/{row['file']}.ipynb", 4))


@pytest.fixture
def edition(folder):
    """Gives a teacher's own edition these problems."""
    Path("notebooks").mkdir()
    Path("_config.yml").write_text("title: altq")
    Path("_toc.yml").write_text("root: notebooks/problem-set")
    Path("class.csv").write_text("name\nStudent A\nStudent B\nStudent C\n")
    return lambda *cells: write_problems("notebooks/problem-set.ipynb", *cells)


@pytest.mark.slow
def test_the_guides_own_problem_is_set_and_marked(edition):
    guide = (ROOT / "book/teaching.md").read_text("utf-8").partition("## Problems of your own")[2]
    marking = re.search(r"(?s)```ipython3\n(.*?)```", guide)[1]
    Path("notebooks/helper.py").write_text("calls = []")
    edition(
        code("from altq import Model\nimport helper, os", "remove-cell"),
        code("assert 'm' not in dir() and not helper.calls and os.path.exists('helper.py')"),
        code("helper.calls.append(os.chdir('..'))", "remove-cell"),
        code("m = Model(lam=lam, mu=mu, R=9, C=9, theta=0, zeta=1)", "remove-cell"),
        tagged("### Exercise: Its title\n\nHow many are in the system, on average?", "exercise"),
        tagged("#### Solution", "solution"),
        code(marking),
    )
    altq("problems", "class.csv", "--out", "hw")
    Path("in").mkdir()
    for x in json.loads(Path("hw/key/homework.json").read_text())["students"]:
        lam, mu = x["values"]["lam"], x["values"]["mu"]
        rate = min(lam, mu - 1)  # Edelson and Hildebrand, with C/R = 1
        Path("in", x["file"]).write_text(f"handout={x['code']}\nmean_number={rate}/{mu - rate}")
        assert "The mean number" in Path(f"hw/students/{x['file']}.html").read_text("utf-8")
    assert main(["mark", "hw", "in"]) == 0
    assert [row["total"] for row in read_csv("hw/key/marks.csv")] == ["2"] * 3


SOLUTION = (":::{solution-start} a\n:::", ":::{solution-end}\n:::")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cells", "status", "message"),
    [
        ([SOLUTION[0]], 2, "problem-set.ipynb, cell 4: this solution has no {solution-end}"),
        (["λ is {glue:text}`lam`"], 2, "cell 4: only the book can fill in {glue:text}"),
        ([code("marked('x', 1)")], 2, "cell 4: marked() gives an answer away"),
        ([SOLUTION[0], code("marked('x', 1); marked('X', 2)"), SOLUTION[1]], 2, "two marked"),
        ([code("marked('a b', 1)")], 1, "cell 4 raised ParameterError: 'a b' cannot name"),
    ],
    ids=["no end", "glue", "answer outside", "answer twice", "bad name"],
)
def test_a_faulty_set_writes_nothing(edition, folder, cells, status, message):
    edition(*cells)
    Path("class.csv").write_text("name\nStudent A")
    before = snapshot(folder)
    said = altq("problems", "class.csv", "--out", "hw", status=status).stderr
    assert message in said and snapshot(folder) == before


@pytest.mark.slow
def test_an_interrupted_run_ends_its_kernels_and_writes_nothing(edition, folder, tmp_path):
    edition(code(f"import time\nopen({str(tmp_path / 'started')!r}, 'w')\ntime.sleep(99)"))
    before = snapshot(folder)
    command = [sys.executable, "-m", "altq", "problems", "class.csv", "--out", "hw"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (tmp_path / "started").exists():
            time.sleep(0.1)
        kernels = psutil.Process(process.pid).children()
        process.send_signal(signal.SIGTERM)
        said = process.stderr.read()
    assert process.returncode == 130 and said.endswith("altq: interrupted\n")
    assert "Traceback" not in said and snapshot(folder) == before
    assert kernels and not psutil.wait_procs(kernels, timeout=20)[1]
