"""Which code goes into a page, and which stays out."""

import json
import zipfile

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from support import ROOT

from altq_book.documents.blocks import split_blocks
from altq_book.documents.graded_sets import is_graded
from altq_book.execution.find_notebooks import notebooks
from altq_book.site.pages.rerun_code import page_code

NOTEBOOKS = notebooks(ROOT)


def code(source, *tags, says=False):
    outputs = [new_output("stream", text="said")] if says else []
    return new_code_cell(source, metadata={"tags": list(tags)}, outputs=outputs)


def heading(kind):
    return new_markdown_cell(f"## {kind}", metadata={"tags": [kind]})


def sources(cells, graded=False):
    return [cell["source"] for cell in page_code(cells, graded)]


def rerun_data(site, name):
    page = BeautifulSoup((site / "notebooks" / f"{name}.html").read_bytes(), "html.parser")
    return json.loads(page.select_one("#altq-rerun").string), page


def test_exercises_solutions_and_questions_stay_out():
    cells = [code("x = 1", "parameters"), code("shown = x"), code("check('?', 42)", "remove-input")]
    cells += [code("slow()", "skip-rerun"), heading("exercise"), code("hint = 41")]
    cells += [heading("solution"), code("42"), new_markdown_cell("## End"), code("claims.check()")]
    assert sources(cells) == ["x = 1", "shown = x", "claims.check()"]
    assert [x["editable"] for x in page_code(cells, False)] == [False, True, True]
    assert sources(cells[1:]) == []


def test_a_cell_follows_the_parameters_only_if_it_uses_something_that_came_from_them():
    texts = ["m = read(globals()); fee = 10", "print(fee)", "rows = []", "rows.append(m)", "rows"]
    cells = [
        code("x = 1", "parameters"),
        *map(code, [*texts, "m = DESK\nprint(m)", "[x for x in 'a']"]),
    ]
    follows = [cell["follows"] for cell in page_code(cells, False)]
    assert follows == [True, True, False, False, True, True, False, False]


def test_a_graded_sets_hidden_code_goes_only_as_far_as_its_public_cells_need_it():
    cells = [code("import math, key\nsecret = key.solve()\ntwo = 2", "remove-cell")]
    cells += [code("x = 1", "parameters", "remove-input", "public"), heading("exercise")]
    cells += [code("print(math.e * two)", "remove-input", "public", says=True)]
    cells += [heading("solution"), code("marked('a', secret)", "public")]
    assert is_graded(cells) and not is_graded(cells[:-1])
    assert sources(cells, True) == ["import math\ntwo = 2", "x = 1", "print(math.e * two)"]
    for untagged in (1, 3):  # a page that could not be brought up to date is not rerun at all
        changed = nbformat.from_dict({"cells": json.loads(json.dumps(cells))}).cells
        changed[untagged].metadata.tags.remove("public")
        assert sources(changed, True) == []


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_built_page_has_a_place_for_each_cell_and_no_code_of_an_answer(site, name):
    data, page = rerun_data(site, name)
    carried = data["document"]["cells"]
    assert all(page.select(f".cell.altq-index-{x['index']}") for x in carried if x["shown"])
    assert sum(x["declares"] for x in carried) == 1 and data["fields"]
    assert (site / "notebooks" / data["download"]).is_file()
    inside = False
    for block in split_blocks(nbformat.read(NOTEBOOKS[name], 4).cells):
        if block.kind in ("exercise", "solution") or block.kind.endswith("-end"):
            inside = not block.kind.endswith("-end")
        elif inside and block.kind == "cell" and "public" not in block.node.metadata.tags:
            assert block.node.source not in [x["source"] for x in carried]


def test_nothing_that_the_problem_sets_page_loads_or_offers_has_its_solutions(site):
    data, page = rerun_data(site, "problem-set")
    assert data["graded"] and data["following"] is None
    for text in (str(page), (site / "notebooks" / data["download"]).read_text("utf-8")):
        for word in ("import problems", "problems.answers", "marked", "floor_of", "against_gamma"):
            assert word not in text
    (archive,) = site.glob("_static/live/*/altq.zip")
    names = zipfile.ZipFile(archive).namelist()
    assert "altq/notebook.py" in names and "altq/problems.py" not in names
    assert not [name for name in names if name.startswith(("scipy", "altq_book/homework"))]
