"""What a notebook finds in its kernel, and what comes back."""

import subprocess
import sys
from pathlib import Path

import pytest
from nbformat.v4 import new_notebook, new_output
from support import cells_of, code, read_csv, write_notebook

from altq_book.execution import execute


@pytest.fixture
def run(folder, monkeypatch):
    """Executes notebooks, each given as a list of cells, one after the other."""
    monkeypatch.setattr(execute, "cores", lambda: 1)

    def results(*notebooks, reuse=True):
        found = []
        jobs = [execute.Job("", new_notebook(cells=cells_of(*x)), folder) for x in notebooks]
        execute.execute(jobs, found.append, reuse)
        return found

    return results


def last_value(result):
    return result.document.cells[-1].outputs[-1].data["text/plain"]


@pytest.mark.parametrize("reuse", [True, False])
def test_a_notebook_sees_nothing_of_the_one_before(run, reuse):
    Path("helper.py").write_text("calls = []")
    cells = [
        code("import helper, os\nassert 'mine' not in dir() and not helper.calls"),
        code("assert os.path.exists('helper.py')\nmine = helper.calls.append(os.chdir('..'))"),
        code("os.getpid()"),
    ]
    first, second = run(cells, cells, reuse=reuse)
    assert (first.error, second.error) == ("", "")
    assert (last_value(first) == last_value(second)) == reuse
    assert [cell.execution_count for cell in second.document.cells] == [1, 2, 3]


def test_a_file_that_is_left_open_is_flushed(run):
    run([code("file = open('log.txt', 'w')\nfile.write('kept')")], reuse=False)
    assert Path("log.txt").read_text() == "kept"


def test_errors_that_are_meant_are_no_failure_and_a_failure_stops_no_other_job(run, capsys):
    stale = [new_output("stream", name="stdout", text="from an earlier run")]
    failed, allowed, ended = run(
        ["# Title", code("x = 2", "injected-parameters"), code("x / 0")],
        [code("1 / 0", "raises-exception"), code("6 * 7")],
        [code("import sys; sys.exit()"), code("print(1)", outputs=stale)],
    )
    assert failed.error == "cell 2 raised ZeroDivisionError: division by zero"
    assert (allowed.error, last_value(allowed)) == ("", "42")
    assert (ended.error, ended.document.cells[1].outputs) == ("", [])
    (warning,) = ended.document.cells[0].outputs
    assert "ended the notebook early, in cell 1" in warning.data["text/markdown"]
    assert capsys.readouterr().err.count("ended the notebook early, in cell 1") == 1


@pytest.mark.slow
def test_eight_cores_keep_within_a_low_limit_on_open_files(folder):
    write_notebook("mine.ipynb", "import time; time.sleep(1)")
    Path("t.csv").write_text("x\n" + "1\n" * 8)
    script = """import os, resource, sys, altq_book.cli
resource.setrlimit(resource.RLIMIT_NOFILE, (168, 168))
os.sched_getaffinity = lambda _: range(8)
sys.exit(altq_book.cli.main("run mine.ipynb --table t.csv --out out".split()))"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert [row["status"] for row in read_csv("out/summary.csv")] == ["done"] * 8
