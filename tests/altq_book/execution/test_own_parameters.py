"""An author's own cell of parameters, with computed lines, switches and None, by every route."""

import json
import math
import warnings
from pathlib import Path

import nbformat
import pytest
from in_page import ask
from nbformat.v4 import new_notebook
from printed import listed
from support import altq, cells_of, code, read_csv

from altq import ParameterError
from altq_book.browser.rerun.download import own_notebook
from altq_book.cli import main
from altq_book.execution.notebook_parameters import load, read_cells
from altq_book.execution.parameterize import inject_values
from altq_book.parameters.entries import Entry
from altq_book.site.pages.page_scripts import parameters
from altq_book.site.pages.rerun_code import page_code

CELL = """rho = 0.9  # load
mu = 2
lam = rho * mu  # arrival rate
fast = False  # ten times as many
if fast:
    lam *= 10
cap = None  # no limit
kinds = ["information"]"""
SHOWN = "print(lam, fast, repr(cap), kinds)"
CASES = [
    ({"rho": "0.5"}, "1.0 False None ['information']"),
    ({"mu": "4", "rho": "1/4", "fast": "TRUE"}, "10.0 True None ['information']"),
    ({"rho": "0.5", "lam": "7", "cap": "3"}, "7.0 False 3 ['information']"),
    ({"cap": "a title", "kinds": "info, b"}, "1.8 False 'a title' ['info', 'b']"),
]


def write(cell=CELL, shown=SHOWN, **metadata):
    cells = cells_of("# Mine", code(cell, "parameters"), code(shown))
    nbformat.write(new_notebook(cells=cells, metadata=metadata), "mine.ipynb")
    return load(Path("mine.ipynb"))


def values(notebook, typed):
    return notebook.values({name: Entry(name, x, "") for name, x in typed.items()})


def printed_by(cells, capsys):
    exec("\n".join(x.source for x in cells if x.cell_type == "code"), {})
    return capsys.readouterr().out.strip()


@pytest.mark.parametrize(("typed", "expected"), CASES)
def test_a_run_a_page_and_its_download_compute_the_same(folder, capsys, typed, expected):
    notebook = write()
    assert printed_by(inject_values(notebook, values(notebook, typed)).cells, capsys) == expected

    text, declared = Path("mine.ipynb").read_text(), read_cells(notebook.path)
    download = nbformat.reads(own_notebook(text, declared, typed, {}), 4)
    assert printed_by(download.cells, capsys) == expected

    cells = page_code(nbformat.reads(text, 4).cells, graded=False)
    start = {"job": "values", "document": {"cells": cells, "metadata": {}}, "changes": typed}
    runs = [
        {"job": "cell", "place": i, "code": x["source"], "declares": x["declares"]}
        for i, x in enumerate(cells)
    ]
    *_, (_, parts) = ask([start, *runs])
    assert "".join(part["text"] for part in parts).strip() == expected


@pytest.mark.parametrize(
    ("default", "typed", "value"),
    [
        *[("True", x, False) for x in ("False", "false", "NO", "0")],
        *[(x, "None", None) for x in ("True", "3", "[1, 2]", "1 + 1")],
        *[("None", "True", True), ("None", "0", 0), ("None", "-inf", -math.inf)],
        *[("None", "", None), ("'a'", "True", "True"), ("1 > 2", "True", True)],
    ],
)
def test_a_value_has_the_kind_of_its_default(folder, default, typed, value):
    found = values(write(f"x = {default}"), {"x": typed})["x"]
    assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    ("default", "typed", "said"),
    [("True", "2", "True or False"), ("3", "True", "not a number"), ("None", "1,5", "ambiguous")],
)
def test_a_value_of_another_kind_is_refused(folder, default, typed, said):
    with pytest.raises(ParameterError, match=said):
        values(write(f"x = {default}"), {"x": typed})


def test_every_parameter_is_listed(folder, capsys):
    write()
    assert main(["list", "mine.ipynb"]) == 0
    found = listed(capsys.readouterr().out)["mine"]
    assert [found[name][0] for name in ("fast", "cap", "lam")] == ["False", "None", "(computed)"]


def test_a_rate_that_the_cell_uses_cannot_be_replaced_by_the_other_notation(folder):
    notebook = write("theta = 2\nzeta = 4\nhidden = 1 / theta", altq={})
    with pytest.raises(ParameterError, match="uses theta, so give the switching as theta and zeta"):
        values(notebook, {"gamma": "0.5"})


def test_a_pages_exercises_get_no_model_that_lacks_a_computed_value(folder):
    cell = "lam = 1\nmu = 2\nR = 8\nC = 1\nquiet = True\n"
    assert list(parameters(write(cell).path)["values"]) == ["lam", "mu", "R", "C"]
    assert not parameters(write(cell + "f_e = R / 4").path)["values"]


@pytest.mark.parametrize("minor", [0, 5])
def test_cells_without_ids_as_colab_saves_them(folder, minor):
    write()
    document = json.loads(Path("mine.ipynb").read_text()) | {"nbformat_minor": minor}
    for cell in document["cells"]:
        cell["metadata"]["id"] = cell.pop("id")
    Path("mine.ipynb").write_text(json.dumps(document))
    with warnings.catch_warnings(action="error"):
        nbformat.validate(inject_values(load(Path("mine.ipynb")), {"rho": 0.5}))


@pytest.mark.slow
def test_a_table_of_runs_and_the_repeat_of_one_with_another_load(folder):
    """A queue with room for one serves lam mu / (lam + mu)."""
    reading = "given = read(lam=lam, mu=mu, R=0.75, C=1, theta=1, zeta=0, fast=fast, cap=cap)"
    shown = (
        f"from altq.notebook import read\n{reading}\nprint(given.model.equilibrium().throughput)"
    )
    write(shown=shown)

    def throughput(run):
        return float(nbformat.read(f"{run}/mine.ipynb", 4).cells[2].outputs[0].text)

    Path("t.csv").write_text("name,rho,fast\na,1,\nb,0.3,yes")
    altq("run", "mine.ipynb", "--table", "t.csv", "--out", "out")
    assert [throughput("out/a"), throughput("out/b")] == pytest.approx([1, 1.5])
    assert [row["lam"] for row in read_csv("out/summary.csv")] == ["2", "6"]
    altq("run", "mine.ipynb", "-f", "out/b/record.json", "-p", "rho", "0.05", "--out", "again")
    assert throughput("again") == pytest.approx(2 / 3)
    record = json.loads(Path("again/record.json").read_text())["parameters"]
    assert (record["lam"], record["fast"], record["cap"]) == (1, True, None)
