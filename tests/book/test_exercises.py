"""The chapters' exercises: their titles, their code and their questions."""

import ast
import json
import math
import re
from dataclasses import replace

import nbformat
import pytest
from built_site import parts
from in_page import ask
from printed import html
from support import ROOT

from altq_book.browser.worker import reply
from altq_book.documents.blocks import split_blocks
from altq_book.documents.cell_tags import removed_parts
from altq_book.execution.find_notebooks import notebooks
from altq_book.site.pages.page_scripts import parameters
from altq_book.widgets.exercises.questions import Question, mark_answer

NOTEBOOKS = notebooks(ROOT)
PROOFS = {"ex-root-one"}  # nothing to type
NEED_NUMPY = {"ex-precision", "ex-coverage", "ex-twice"}


def exercises(name):
    """Each exercise's title and cells, and its solution's cells, by label."""
    found, inside = {}, None
    for block in split_blocks(nbformat.read(NOTEBOOKS[name], 4).cells):
        if block.kind == "exercise":
            inside = "cells"
            own = {"title": block.title, "cells": [], "solution": []}
            found[block.options["label"]] = own
        elif block.kind == "solution" or block.kind.endswith("-end"):
            inside = "solution" if block.kind == "solution" else None
        elif inside and block.kind == "cell":
            own[inside].append(block.node)
    return found


EXERCISES = {name: exercises(name) for name in NOTEBOOKS}
ALL = {label: x for found in EXERCISES.values() for label, x in found.items()}


def called(cell):
    nodes = ast.walk(ast.parse(cell.source))
    return {ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)}


def test_each_has_its_own_title():
    assert len({x["title"] for x in ALL.values()}) == len(ALL)


def test_each_asks_a_question():
    for label, x in ALL.items():
        asks = any("check" in called(cell) for cell in x["cells"])
        assert asks == (label not in PROOFS and not label.startswith("ps-")), label


@pytest.mark.parametrize("numpy", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_starters_and_solutions_run_in_the_page_and_most_need_no_numpy(numpy):
    requests = []
    for name, found in EXERCISES.items():
        for label in [label for label in found if (label in NEED_NUMPY) == numpy]:
            cells = [x for x in found[label]["cells"] if "starter" in x.metadata.get("tags", [])]
            assert cells or not numpy
            cells += [x for x in found[label]["solution"] if not removed_parts(x) - {"output"}]
            page = parameters(NOTEBOOKS[name])
            requests += [{"job": "run", "code": cell.source, "page": page} for cell in cells]
    assert requests
    replies = ask(requests, without=[] if numpy else ["numpy", "markdown_it"])
    assert not [part for _, parts in replies for part in parts if "error" in part]


@pytest.mark.parametrize("name", [name for name, found in EXERCISES.items() if found])
def test_each_usual_mistake_is_wrong_and_gets_its_own_hint(site, name):
    posed = [Question(**part["question"]) for part in parts(site, name, "question")]
    assert bool(posed) == (not name.startswith("problem-set"))
    for q in posed:
        assert q.hint != "Try again, or open the solution."
        for typed, why in q.mistakes:
            said = mark_answer(vars(replace(q, percent=False)), typed)["said"]
            assert said == f"Not yet. {why}", q.text


def gives_away(text, question):
    """The numbers in a text that the question would mark right.

    An answer of one or two digits, such as 7 or 0.8, can stand in any text by chance.
    """
    if question["options"] or len(f"{abs(float(question['answer'])):.4f}".strip("0.")) < 3:
        return []
    strict = {**question, "digits": max(3, question["digits"] or 9)}
    return [x for x in re.findall(r"[−-]?\d+\.\d+", text) if mark_answer(strict, x)["right"]]


@pytest.mark.parametrize("name", [name for name, found in EXERCISES.items() if found])
def test_no_answer_is_printed_on_its_page_or_by_its_starting_code(site, name):
    article = html(site / f"notebooks/{name}.html").article
    for hidden in article.select(".solution, script"):
        hidden.decompose()
    starters = [
        {"job": "run", "code": cell.source, "page": parameters(NOTEBOOKS[name])}
        for label in EXERCISES[name].keys() - NEED_NUMPY
        for cell in EXERCISES[name][label]["cells"]
        if "starter" in cell.metadata.get("tags", [])
    ]
    shown = []
    for request in starters:
        reply(json.dumps(request), shown.append)
    outputs = [part for part in map(json.loads, shown) if "plot" not in part]
    text = f"{article.get_text(' ')} {outputs}"
    questions = [part["question"] for part in parts(site, name, "question")]
    assert not {q["text"]: found for q in questions if (found := gives_away(text, q))}


# From the chapters' closed forms. None stands for an answer that needs a solver.
CLOSED_FORMS = {
    "primer": ["more than doubles", 5.6 / 0.4, 2 / 3, 0, 0, (6 - 24 / 22) / 16],
    "section-2": ["n_s falls", 25 // 4, 30 - 4 * 6, 60 / 15, 60 / 5],
    "section-3": ["stays the same", "rises", 1 - 8 - 24 / 200, (6 / 8) ** 3, None, None],
    "figure-4": [(0.75 + 1 - 0.1 / (1.1**5 - 1)) / 2, "the shortest", "the longest"],
    "figure-5": [8 - 10 / 5, None, None],
    "figure-8": [4 / 5, "yes"],
    "appendix": [6 / (12 * 2 / 3)],
    "simulation": [16, math.sqrt(4.75), None],
    "neighbours": [9, None],
    "prices": [32 - 24 / 4, "hiding"],
    "section-6": ["no", "yes"],
    "signals": [7, 7 / 8, "more", 36 / 7, "no", 4 + 1 / 3],
    "related": [2, 1 + 0.8 + 0.64, "falls", 20 / 2 - 1, "just as many", 8, 22 - math.sqrt(88)],
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_answers_that_have_a_closed_form(site, name):
    for part, expected in zip(parts(site, name, "question"), CLOSED_FORMS[name], strict=True):
        if expected is not None:
            assert mark_answer(part["question"], str(expected))["right"], part["question"]["text"]
