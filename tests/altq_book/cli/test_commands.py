"""`altq solve`, `list`, `run` and `serve`, as a user runs them."""

import json
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from urllib.request import urlopen

import nbformat
import psutil
import pytest
from printed import changes, html, listed, solved
from support import ASCII, ROOT, altq, cases, read_csv, snapshot, write_notebook

from altq import Model, classic
from altq_book.cli import main
from altq_book.parameters.parse_values import format_value
from altq_book.site.server import open_server


def test_solve_prints_a_reference_case_in_an_ascii_locale():
    case = next(c for c in cases("equilibria") if c["name"] == "reneging forbidden")
    values = {**case["model"], "r": "−∞"}
    values["λ"] = values.pop("lam")
    words = [word for pair in values.items() for word in ("-p", *pair)]
    result = json.loads(altq("solve", *words, "--json", env=ASCII).stdout)
    assert {k: result[k] for k in case["expected"]} == pytest.approx(case["expected"])
    numbers = {name: float(x) for name, x in result.items()}
    assert solved(altq("solve", *words).stdout) == pytest.approx(numbers, rel=1e-5)


def test_solve_imports_nothing_heavy():
    code = "import sys, altq_book.cli.solve; assert not {'numpy', 'yaml'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_list_shows_defaults_and_meanings(folder):
    found = listed(altq("list", env=ASCII).stdout)
    assert found.keys() == {path.stem for path in ROOT.glob("notebooks/*.ipynb")}
    assert found["figure-3"]["lam"] == ("[0.8, 1.1, 2.3]", "arrival rate; one curve for each value")
    for name, rows in found.items():
        cells = nbformat.read(ROOT / f"notebooks/{name}.ipynb", 4).cells
        (cell,) = (x for x in cells if "parameters" in x.metadata.get("tags", []))
        written = re.findall(r"(?m)^(\w+) = (.*?)  # (.*)$", cell.source)
        assert rows == {k: (format_value(eval(x)), words) for k, x, words in written}


@pytest.mark.parametrize(
    ("words", "table", "message"),
    [
        ("figure-9", "", "unknown notebook 'figure-9': did you mean"),
        ("no/such.ipynb", "", "no such file"),
        ("figure-3 -f absent.yaml", "", "absent.yaml: cannot read"),
        ("figure-3 -p lamda 3", "", "did you mean 'lam'?"),
        ("figure-3 -p lam 3 -p λ 4", "", "given twice"),
        ("figure-3 -p r -1e20", "", "n_s past its limit"),
        ("section-4 -p mu [1,2]", "", "not a number"),
        ("figure-3 -p mu [1,2]", "", "only one parameter can make the curves"),
        ("figure-3 -p gamma 0.5", "", "γ is the x axis; to change its range, give gamma_min"),
        ("figure-3 -p theta 1", "", "γ is the x axis, so B sets"),
        ("figure-3 -p gamma_max 2", "", "gamma = 2 must lie between 0 and 1"),
        ("figure-7 -p r 1", "", "refund_share sets it, and r/f_e is the x axis"),
        ("section-4 -p theta 1 -p B 2", "", "contradictory"),
        ("section-1 -p gamma 1", "", "unknown parameter 'gamma'"),
        ("section-1", "lam,theta\n1,2", "line 1: unknown parameter 'theta'"),
        ("figure-3", "B,lamda,notes\n1,2,x", "line 1: unknown parameter 'lamda'"),
        ("figure-3 -p points 1e9", "", "from 11 to 5,001"),
        ("figure-7 -p R [7,5]", "", "condition (2.1)"),
        ("laboratory -p x fee", "", "unknown x axis 'fee'"),
        ("laboratory -p measures q,profit", "", "unknown measure 'profit'"),
        ("laboratory -p x f_e -p x_min 0", "", "r = 1 breaks condition (2.2)"),
        ("laboratory -p x f_e -p f_e [2,3]", "", "f_e is the x axis"),
        ("laboratory -p lam [1,2] -p mu [7,8]", "", "only one parameter can make the curves"),
        ("laboratory -p theta [1,2]", "", "γ is the x axis, so B sets"),
        ("laboratory --style ggplott", "", "did you mean 'ggplot'?"),
        ("primer -p q 1", "", "grows without bound"),
        ("figure-3", "lam,R\n1,4\n2,0.5", "t.csv, line 3: R = 0.5 breaks"),
        ("figure-3", "name,lam\nA,1\na,2", "line 3: the name 'a' is given twice"),
        *[
            ("figure-3", f"name,lam\n{x},1", "cannot name a run")
            for x in ("../up", "/abs", "=1+1", "a/b", "..", "NUL")
        ],
    ],
)
def test_a_mistake_stops_a_run_before_it_starts(folder, capsys, words, table, message):
    Path("t.csv").write_text(table)
    assert main(["run", *words.split(), *["--table", "t.csv"] * bool(table)]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in folder.iterdir()] == ["t.csv"]


@pytest.mark.slow
def test_a_run_and_its_repeat(folder):
    altq(
        "run",
        "figure-3",
        "-p",
        "lambda",
        "1/3, 3",
        "-p",
        "r",
        "-inf",
        "--out",
        "été {1}",
        env=ASCII,
    )
    first = folder / "été {1}"
    kinds = {f"figure-3.{kind}" for kind in ("ipynb", "html", "png", "svg", "pdf")}
    assert {path.name for path in first.glob("[!.]*")} == kinds | {
        "data.csv",
        "record.json",
        "table-1.csv",
        "table-1.tex",
    }
    rows = read_csv(first / "data.csv")
    assert {float(row["lam"]) for row in rows} == {1 / 3, 3}
    m = Model(lam=3, mu=1, R=4, C=1, gamma=1, B=1)
    assert float(rows[-1]["welfare"]) == pytest.approx(classic.naor(m).welfare, rel=1e-14)
    page = (first / "figure-3.html").read_text("utf-8")
    shown = html(first / "figure-3.html")
    assert (
        changes(shown) == "lam = [0.3333333333333333, 3] (was [0.8, 1.1, 2.3]); r = -inf (was -30)"
    )
    rates = re.findall(r"λ\s=\s([\d.]*\d)", shown.figcaption.text)
    assert rates == ["0.3333", "3"] and shown.math
    assert ":::" not in page and "<script" not in page
    cells = nbformat.read(first / "figure-3.ipynb", 4).cells
    (values,) = [cell.source for cell in cells if re.search("(?m)^lam = ", cell.source)]
    assert "lam = [0.3333333333333333, 3.0]  # " in values
    assert not any(":::" in cell.source for cell in cells)
    assert any(cell.metadata.get("jp-MarkdownHeadingCollapsed") for cell in cells)
    altq("run", "figure-3", "-f", first / "record.json")
    assert (folder / "runs/figure-3/data.csv").read_bytes() == (first / "data.csv").read_bytes()


@pytest.mark.slow
def test_a_table_of_runs(folder, no_pictures):
    Path("t.csv").write_text("Cases\n\nname;λ;r\nDéjà vu;4,5;-inf\n;9;\n", encoding="utf-16")
    altq("run", "section-4", "--table", "t.csv", "-p", "theta", "0", "--out", "out", env=ASCII)
    rows = read_csv("out/summary.csv")
    assert [(row["name"], row["r"]) for row in rows] == [("Déjà vu", "-inf"), ("run-2", "1")]
    assert [float(row["throughput"]) for row in rows] == pytest.approx([4.5, 6 - 24 / 22])
    assert Path("out/Déjà vu/section-4.html").exists()


@pytest.mark.slow
def test_failed_and_interrupted_runs_leave_earlier_results_whole(folder):
    write_notebook(
        "mine.ipynb",
        "import os, pathlib, time; 1 / x",
        "if x == 2: pathlib.Path('pid').write_text(str(os.getpid())); os.rename('pid', 'started')",
        "if x == 2: time.sleep(99)",
    )
    altq("run", "mine.ipynb", "--out", "out")
    before = snapshot(folder)
    assert (
        "ZeroDivisionError"
        in altq("run", "mine.ipynb", "-p", "x", 0, "--out", "out", status=1).stderr
    )
    command = [sys.executable, "-m", "altq", "run", "mine.ipynb", "-p", "x", "2", "--out", "out"]
    with subprocess.Popen(command) as process:
        while process.poll() is None and not Path("started").exists():
            time.sleep(0.1)
        kernel = psutil.Process(int(Path("started").read_text()))
        process.send_signal(signal.SIGTERM)
    with suppress(psutil.NoSuchProcess):  # on Windows, a live kernel would hold its folder
        assert kernel.status() == psutil.STATUS_ZOMBIE
    Path("started").unlink()
    assert process.returncode == 130 and snapshot(folder) == before


def test_a_new_table_keeps_the_rows_that_ran(folder):
    write_notebook("mine.ipynb", "1 / x", "if x == 2: raise SystemExit(0)")
    Path("t.csv").write_text("x\n1\n0\n2\n")
    altq("run", "mine.ipynb", "--table", "t.csv", status=1)
    statuses = [row["status"] for row in read_csv("runs/mine/summary.csv")]
    assert statuses == ["done", "failed", "ended early"]
    assert "ended the notebook early" in html("runs/mine/run-3/mine.html").blockquote.parent.text


def test_serve_listens_on_loopback(folder):
    assert "run 'altq build' first" in altq("serve", status=2).stderr
    Path("index.html").write_text("hello")
    command = [sys.executable, "-m", "altq", "serve", ".", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().split()[4]
            assert address.startswith("http://127.0.0.1:") and urlopen(address).read() == b"hello"
        finally:
            process.terminate()
    with open_server(folder, 0) as server:
        assert server.socket.getsockname()[0] == "127.0.0.1"
