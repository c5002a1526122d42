"""The commands that the guides show."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from printed import changes, html, words
from support import ROOT, altq, read_csv, shorten

from altq import Model
from altq.experiments import DESK


def rerun_results():
    assert changes(html("my-book/notebooks/section-4.html")) == "R = 40 (was 32)"
    assert changes(html("again/figure-3.html")) == "lam = 3 (was [0.8, 1.1, 2.3])"

    quiet, busy = read_csv("solved.csv")
    assert (quiet.pop("name"), busy.pop("name")) == ("quiet", "busy")
    given = {"lam": 2.3, "mu": 1, "R": 4, "C": 1, "f_e": 0, "f_s": 0, "r": 0}
    given |= {"gamma": 0.75, "B": 0.1}
    expected = {**given, "n_e": 4, "n_s": 4, **vars(Model(**given).equilibrium())}
    assert list(busy) == list(expected)
    assert {name: float(x) for name, x in busy.items()} == pytest.approx(expected)

    grid = read_csv("grid.csv")
    assert list(grid[0])[:4] == ["R", "f_e", "lam", "mu"] and len(grid) == 121 * 97
    corner = [float(grid[-1][name]) for name in ("R", "f_e", "throughput")]
    assert corner == pytest.approx([40, 25, DESK.replace(R=40, f_e=25).equilibrium().throughput])


def teaching_results():
    handout = words(html("homework/students/set-student-b-1002.html"))
    assert set(re.findall(r"Student [AB]\b", handout)) == {"Student B"}

    marked, *others = (list(row.values()) for row in read_csv("homework/key/marks.csv"))
    assert marked[:6] == ["1001", "", "Student A", "7", "9", "marked"]
    assert "".join(marked[6:15]) == "111111010"
    assert [(row[0], row[5]) for row in others] == [("1002", "missing")]
    assert "7 of 9 points" in words(html("homework/feedback/set-student-a-1001.html"))
    shown = re.search(r"(?s)```text\n(Student,ID.*?)```", (ROOT / "book/teaching.md").read_text())
    assert Path("upload.csv").read_text() == shown[1] and shown[1].endswith(f",{10 * 7 / 9:.2f}\n")
    subprocess.run("git init -q && git add .", shell=True, check=True)
    added = subprocess.check_output(["git", "ls-files"], text=True)
    assert "_toc.yml" in added and not re.search("homework|hand-ins|export|upload", added)


def editions_results():
    chapter = html("my-course/_build/html/notebooks/figure-3.html").article
    assert words(chapter.select_one("h1 ~ .subtitle")).startswith("Figure 3 ")
    assert chapter.select_one("figure img")["alt"].startswith("Figure 3. ")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("guide", "check_results"),
    [
        pytest.param("rerun", rerun_results, marks=pytest.mark.exhaustive),
        ("teaching", teaching_results),
        pytest.param("editions", editions_results, marks=pytest.mark.exhaustive),
    ],
    ids=["rerun", "teaching", "editions"],
)
def test_the_commands_in_a_guide(folder, no_pictures, guide, check_results):
    """They run in a short copy of the book, so that each build takes seconds."""
    altq("new", ".")
    shorten(folder, "figure-3", "section-4")
    text = (ROOT / "book" / f"{guide}.md").read_text("utf-8")
    for name, content in re.findall(r"(?s):caption: (\S+)\n\n(.*?)```", text):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(content, "utf-8")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for script in re.findall(r"(?s)```bash\n(.*?)```", text):
        subprocess.run(["bash", "-ec", script], env={**os.environ, "PATH": path}, check=True)
    for script in re.findall(r"(?s)```python\n(.*?)```", text):
        Path("example.py").write_text(script)
        subprocess.run([sys.executable, "example.py"], check=True)
    check_results()
