"""A run's record, banner and data agree, whatever notebook it is given."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from support import (
    ROOT,
    STORED_BY_0059C1F,
    STORED_BY_3D395E5,
    STORED_BY_88FF9D2,
    altq,
    code,
    first_in_ci,
    markdown_in,
    read_csv,
    replace_in,
    write_notebook,
)

from altq_book.execution.find_notebooks import find
from altq_book.parameters.cells.injected_cell import injected_names
from altq_book.parameters.entries import Entry
from altq_book.site.pages.page_scripts import parameters

SAVE = "open('x.txt', 'w').write(repr(x))"


def figure(name, *cells, start=""):
    """A figure's notebook as mine.ipynb, up to its explorer, with cells after its parameters."""
    document = nbformat.read(ROOT / f"notebooks/{name}.ipynb", 4)
    document.cells[3].source = start + document.cells[3].source.replace("201", "11")
    document.cells[4:] = [*map(code, cells), *document.cells[4:6]]
    nbformat.write(document, "mine.ipynb")


def run(source, out, *words):
    """The record, the banners of the page and of the notebook, and the notes."""
    said = altq("run", source, "--out", out, *words).stderr
    stem = Path(out, Path(source).stem)
    page = stem.with_suffix(".html").read_text("utf-8")
    text = markdown_in(stem.with_suffix(".ipynb"))
    banners = re.findall(r"computed with (.*?)\. What", page)
    assert banners == re.findall(r"computed with (.*?)\. What", text.replace("\\", ""))
    return json.loads(Path(out, "record.json").read_text())["parameters"], banners, said


def column(out, name):
    return sorted({float(row[name]) for row in read_csv(f"{out}/data.csv")})


@pytest.mark.slow
def test_a_run_of_a_run_keeps_its_values_and_has_one_banner(folder, no_pictures):
    figure("figure-3")
    run("mine.ipynb", "one", "-p", "B", "1")
    record, banners, _ = run("one/mine.ipynb", "two")
    assert ([record["B"]], banners) == (column("two", "B"), ["B = 1 (was 0.1)"])
    record, banners, _ = run("two/mine.ipynb", "three", "-p", "R", "5")
    assert (record["B"], record["R"]) == (*column("three", "B"), *column("three", "R")) == (1, 5)
    assert banners == ["B = 1 (was 0.1); R = 5 (was 4)"]
    assert run("three/mine.ipynb", "four", "-p", "R", "4", "-p", "B", "0.1")[1] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "stored", [STORED_BY_88FF9D2, STORED_BY_3D395E5, STORED_BY_0059C1F], ids=lambda x: x.name
)
def test_a_run_of_an_earlier_release_runs_again_with_its_values(folder, stored):
    shutil.copytree(stored / "run", "one")
    assert run("one/small.ipynb", "two")[:2] == ({"x": 3}, ["x = 3 (was 1)"])
    assert run("one/small.ipynb", "three", "-p", "x", "1")[:2] == ({"x": 1}, [])


@pytest.mark.slow
def test_the_other_notation_another_axis_and_other_curves(folder, no_pictures):
    figure("figure-7")
    words = ["-p", "R", "7", "-p", "gamma", "[0.25, 0.5]", "-p", "refund_share_min", "0.5"]
    record, (banner,), _ = run("mine.ipynb", "one", *words)
    assert not {"theta", "zeta"} & set(record) and record["B"] == 1 / 1 + 1 / 10
    assert record["gamma"] == column("one", "gamma") == [0.25, 0.5]
    assert column("one", "B") == [1.1] and column("one", "refund_share")[0] == 0.5
    assert "gamma = [0.25, 0.5]" in banner and "R = 7 (was [7, 10, 15])" in banner
    assert parameters(Path("one/mine.ipynb"))["values"]["gamma"] == "[0.25, 0.5]"
    for source, words in [("one/mine.ipynb", []), ("mine.ipynb", ["-f", "one/record.json"])]:
        assert run(source, "two", *words)[0] == record
        assert Path("two/data.csv").read_bytes() == Path("one/data.csv").read_bytes()


def papermill(source, *words):
    command = [sys.executable, "-m", "papermill", source, "out.ipynb", *words]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    (*_, cell) = nbformat.read("out.ipynb", 4).cells
    return cell.outputs[0].data["text/plain"]


@pytest.mark.exhaustive
def test_ones_own_cells_may_start_as_papermills_does(folder, no_pictures):
    own = "# Parameters\ncolour = 'red'\nMu = 7"
    figure("figure-7", own, start="# Parameters\nflag = True\n")
    assert "μ = 1," in papermill("mine.ipynb")
    caption = papermill(
        "mine.ipynb", "-p", "lambda", "2", "-p", "gamma", "0.5", "-p", "flag", "False"
    )
    assert "λ = 2, μ = 1," in caption and "γ = 0.5, B = 1.1" in caption
    record, banners, _ = run("out.ipynb", "one", "-p", "B", "2")
    assert (record["lam"], record["gamma"], record["B"]) == (2, 0.5, 2) and len(banners) == 1
    assert [column("one", name) for name in ("lam", "mu", "gamma", "B")] == [[2], [1], [0.5], [2]]
    assert "flag = False" in Path("one/out.ipynb").read_text("utf-8")
    assert "γ = 0.5, B = 2" in papermill("one/out.ipynb")


@pytest.mark.parametrize(
    ("history", "names"),
    [
        (["lam = 1\nn = 2", "# Parameters\nλ = 'a # b'\nn = 3\nr = float('-inf')"], ["λ", "r"]),
        (["lam = 1", "# Parameters\nlam = 2", "# Parameters\nn = 3"], ["lam"]),
        (["import os", "# Parameters\nlam = 1\nn = 3"], []),
        (["lam = 1", "import os", "# Parameters\nn = 3"], []),
        (["lam = 1", "# Parameters\nn = 3  # mine"], []),
        (["lam = 1", "# Parameters\nn = 2 * lam"], []),
        (["lam = 1", "# Parameters\nn = ("], []),
    ],
)
def test_papermills_cell_is_known_by_its_form_and_place(history, names):
    assert injected_names(history, ["lam"], []) == names


@pytest.mark.slow
def test_a_value_that_the_notebook_overrides_is_recorded_as_it_was_read(folder, no_pictures):
    figure("figure-3", "# Parameters\nB = 2 + 3\ncolour = 'red'\n")
    Path("t.csv").write_text("B\n1\n")
    said = altq("run", "mine.ipynb", "--table", "t.csv", "--out", "one").stderr
    record = json.loads(Path("one/run-1/record.json").read_text())["parameters"]
    assert [record["B"]] == column("one/run-1", "B") == [5]
    assert read_csv("one/summary.csv")[0]["B"] == "5"
    assert "B = 5 (was 0.1)" in Path("one/run-1/mine.html").read_text("utf-8")
    assert "was given B = 1, but its own code reads 5" in said


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cells", "record", "saved"),
    first_in_ci(
        ([SAVE, "for x in range(9): pass"], {"x": 3}, "3"),
        (["x = 5", SAVE], {"x": 5}, "5"),
        (["x = len('ab')", SAVE], {}, "2"),
    ),
)
def test_a_notebook_that_does_not_call_read(folder, cells, record, saved):
    write_notebook("mine.ipynb", *cells)
    found, banners, said = run("mine.ipynb", "one", "-p", "x", "3")
    assert (found, Path("x.txt").read_text()) == (record, saved)
    assert banners == [f"x = {x} (was 1)" for x in record.values()]
    assert ("its own code" in said) == (saved != "3")


@pytest.mark.slow
def test_the_record_of_another_notebook_is_announced(folder):
    write_notebook("mine.ipynb")
    said = run("mine.ipynb", "one", "-f", STORED_BY_88FF9D2 / "run/record.json")[2]
    assert "is the record of small, not of mine" in said
    assert "record of" not in run("mine.ipynb", "two", "-f", "one/record.json")[2]


def test_each_source_may_change_the_notation():
    def source(**values):
        return {name: Entry(name, x, "") for name, x in values.items()}

    notebook = find("section-4")  # at theta = 2 and zeta = 4, so B = 3/4
    values = notebook.values(source(gamma="1/4"), source(theta="1"))
    assert (values["theta"], values["zeta"]) == (1, pytest.approx(16 / 3)) and "B" not in values
    assert notebook.settings(values).gamma == pytest.approx(3 / 19)


@pytest.mark.slow
def test_a_notebook_may_declare_names_of_both_notations_and_read_twice(folder):
    write_notebook(
        "mine.ipynb",
        "from altq.notebook import read",
        "read('figure-3', B=B)",
        "read('figure-7', R=7, theta=[theta, 5], zeta=zeta)",
    )
    replace_in("mine.ipynb", "x = 1", "theta = 1; zeta = 2; B = 3")
    record, banners, said = run("mine.ipynb", "one", "-p", "B", "4")
    assert (record, banners) == ({"theta": 1, "zeta": 2, "B": 4}, ["B = 4 (was 3)"])
    assert "note" not in said.replace("notebook", "")
