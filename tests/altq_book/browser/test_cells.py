"""Running a page's cells, and what they send to the page, without a browser."""

import base64
from xml.etree import ElementTree

import nbformat
import pytest
from in_page import ask
from rerunning import NOTEBOOKS, SMALL, awkward_cases
from support import STORED_BY_3D395E5, exhaustive

from altq_book.execution.notebook_parameters import load
from altq_book.outputs.markdown_tree import markdown_tree
from altq_book.site.pages.rerun_code import page_code

NEED_NUMPY = {"section-3", "section-4", "appendix", "simulation", "neighbours", "signals"}
NEED_NUMPY |= {"reproduction", "design", "periods", "control", "related", "prices", "conclusion"}


def requests_for(path, changes):
    notebook = nbformat.read(path, 4)
    cells = page_code(notebook.cells, graded=path.stem.startswith("problem-set"))
    document = {"cells": cells, "metadata": notebook.metadata}
    return [
        {"job": "values", "document": document, "changes": changes},
        *(cell(i, x["source"], x["declares"]) for i, x in enumerate(cells)),
    ]


def cell(place, code, declares=False):
    return {"job": "cell", "place": place, "code": code, "declares": declares}


def printed(parts):
    return "".join(part.get("text", part.get("error", "")) for part in parts).strip()


def test_a_cell_is_run_again_from_the_variables_that_it_first_met():
    codes = [(0, "x = 1\ndef f(): return x"), (1, "x += 1"), (2, "y = f(); y")]
    codes += [(1, "x += 10; 'y' in globals()"), (2, "f()")]
    said = [printed(parts) for _, parts in ask([cell(*x) for x in codes])]
    assert said == ["", "", "2", "False", "11"]


def test_after_a_failure_no_cell_takes_an_older_value_for_the_missing_one():
    codes = ["rows = 1", "half = 2\nrows = 1 / 0", "more = rows", "more", "half", "6 * 7", "oops"]
    results = ask([cell(*x) for x in enumerate(codes)])
    assert [x for x, _ in results] == ["ran", "failed", *["skipped"] * 3, "ran", "failed"]
    assert printed(results[1][1]) == "Line 2: rows = 1 / 0\nZeroDivisionError: division by zero"


def test_the_pages_that_do_not_import_numpy_rerun_without_it():
    names = sorted(NOTEBOOKS.keys() - NEED_NUMPY)
    requests = [x for name in names for x in requests_for(NOTEBOOKS[name], {"C": "0.9"})]
    assert {result for result, _ in ask(requests, without=["numpy"])} == {None, "ran"}


def test_a_notebook_that_calls_read_gets_her_values_in_either_notation(tmp_path):
    path = STORED_BY_3D395E5 / "edition/notebooks/mine.ipynb"
    assert "Customers arrive at rate 7." in str(ask(requests_for(path, {"lam": "7"})))
    notebook = nbformat.read(path, 4)
    notebook.metadata["altq"] = {}
    code = [x for x in notebook.cells if x.cell_type == "code"]
    code[1].source = "lam = 8; mu = 6; R = 32; C = 24; theta = 2; zeta = 4"
    code[2].source = "m = read(lam=lam, mu=mu, R=R, C=C, theta=theta, zeta=zeta).model\n"
    code[2].source += "m.lam, m.gamma, m.B"
    nbformat.write(notebook, path := tmp_path / "mine.ipynb")
    *_, (_, parts) = ask(requests_for(path, {"lam": "7", "gamma": "0.5"}))
    assert printed(parts) == "(7.0, 0.5, 0.75)"


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    exhaustive(
        sorted(NOTEBOOKS.keys() - {"design", "reproduction", "periods"}),
        but=["section-3", "section-4"],
    ),
)
def test_awkward_values_give_outputs_that_a_page_can_take(name):
    small = {k: str(x) for k, x in SMALL.items() if k in load(NOTEBOOKS[name]).known}
    cases = awkward_cases(name, mixed=0)[:: 4 if name in ("signals", "related", "control") else 1]
    changes = [small | dict(word.split("=") for word in case.split()) for case in cases]
    results = ask([x for each in changes for x in requests_for(NOTEBOOKS[name], each)])
    parts = [part for _, sent in results for part in sent]
    assert not [part for part in parts if part.keys() & {"error", "text"}]
    for image in (part["image"] for part in parts if "image" in part):
        ElementTree.fromstring(base64.b64decode(image.partition(",")[2]))


def test_markdown_becomes_the_elements_that_sphinx_makes():
    (paragraph,) = markdown_tree('"$x$" <i> [a](section-3.ipynb#The-average) ![b](//else.where/c)')
    assert paragraph[2:] == [
        *("“", ["span", {"class": "math notranslate nohighlight"}, r"\(x\)"], "” <i> "),
        *(["a", {"href": "section-3.html#the-average"}, "a"], " ", "b"),
    ]
    assert "'a'" not in str(markdown_tree("[b](javascript:alert(1))"))
    assert "['td', {'class': 'text-right'}, ['p', {}, '2']]" in str(markdown_tree("|a|\n|-:|\n|2|"))
