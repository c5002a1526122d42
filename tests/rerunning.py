"""Run a notebook of the book at other values in this process, and return what the page says.

To read a page, give its name and any values, or `awkward` for each of its awkward cases:

    python tests/rerunning.py section-3 theta=0.001 lam=60
"""

import ast
import random
import sys
import warnings
from contextlib import ExitStack
from functools import cache
from types import SimpleNamespace
from unittest.mock import patch

import nbformat
from IPython.display import display
from no_pictures import NO_DRAWING, NO_RENDERING
from support import ROOT

import altq.notebook  # noqa: F401 (its modules must be loaded before their `display` is replaced)
from altq import ParameterError, claims, design, periods
from altq.core import appendix
from altq_book.documents.blocks import split_blocks
from altq_book.documents.cell_tags import tags
from altq_book.execution.find_notebooks import notebooks
from altq_book.execution.notebook_parameters import load
from altq_book.parameters.entries import Entry

NOTEBOOKS = notebooks(ROOT)
GRADED = ("problem-set", "problem-set-2")
#: Changes to the desk, by what they strain. A page takes those whose names it knows.
AWKWARD = {
    "switching": [
        *("theta=0", "zeta=0", "theta=inf", "zeta=inf", "theta=0.001", "theta=1e6 zeta=1e6"),
        *("gamma=0.5 B=0", "gamma=0.5 B=1e4"),
    ],
    "load": ["lam=0.001", "lam=6", "lam=60", "lam=6000"],
    "reneging": ["r=8", "r=-inf", "r=-5000", "f_e=0 f_s=0 r=0"],  # r = 8 makes n_e = n_s
    "reward": ["R=15", "R=130"],  # n_e = 1 and n_e = 30
    "assumptions": ["servers=4", "scv=0.1", "spread=0"],
    "joining": ["q=0", "q=1"],
    "operator": ["cost=50", "speed=0.01", "speed=1e6"],
}
#: The same for the figures, whose units are not the desk's.
AWKWARD_IN_FIGURES = {
    "switching": ["B=0", "B=1e4", "zeta=0", "zeta=inf", "theta=0", "theta=inf"],
    "load": ["lam=0.001", "lam=1000"],
    "reneging": ["r=0", "r=-inf"],
    "reward": ["R=30"],
    "servers": ["servers=3"],
}
#: The smallest sizes, for the pages that have a size.
SMALL = {"points": 11, "cells": 2, "customers": 10_000}
#: Pages call these slow functions for the paper's own systems too, whatever their parameters are.
CACHED = [
    patch.object(module, name, cache(getattr(module, name)))
    for module, name in [
        *((appendix, "solve"), (claims, "review"), (claims, "review_related")),
        *((design, "contest"), (periods, "equilibrium")),
    ]
]


def values_for(notebook, case):
    """A notebook's checked values, changed by words such as "theta=0 lam=60"."""
    given = {k: x for k, x in SMALL.items() if k in notebook.known}
    given |= dict(word.split("=") for word in case.split())
    return notebook.values({name: Entry(name, x, "") for name, x in given.items()})


def awkward_cases(name, mixed=6):
    """Each awkward value that a page accepts, and then a seeded choice of `mixed` combinations."""
    notebook = load(NOTEBOOKS[name])

    def accepted(case):
        try:
            known = all(word.split("=")[0] in notebook.known for word in case.split())
            return known and values_for(notebook, case)
        except ParameterError:
            return False

    kinds = (AWKWARD_IN_FIGURES if notebook.figure else AWKWARD).values()
    kinds = [cases for kind in kinds if (cases := list(filter(accepted, kind)))]
    chance = random.Random(name)
    draws = [chance.sample(kinds, min(3, len(kinds))) for _ in range(5 * mixed)]
    draws = [" ".join(map(chance.choice, draw)) for draw in draws if draw]
    combinations = list(filter(accepted, dict.fromkeys(draws)))[:mixed]
    return [*(case for kind in kinds for case in kind), *combinations]


def rerun(name, case="", draw=False):
    """Run a page, less its exercises, which are about the desk.

    A warning is an error, as it is in a build. Figures are slow to make, so none is rendered, and
    only `draw` puts them together. The result has `said`, the text of all that the code shows,
    `page`, which is that with the Markdown around it, and `names`, the notebook's variables.
    """
    names, said, page, inside = {}, [], [], False

    def show(shown, *_, **__):
        data = getattr(shown, "data", shown)
        text = data.get("text/plain", "") if isinstance(data, dict) else data
        if isinstance(text, str) and text and "altq-note" not in text:
            said.append(text)
            page.append(text)

    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings(action="error"))
        for module in [x for key, x in sys.modules.items() if key.startswith("altq")]:
            if vars(module).get("display") is display:
                stack.enter_context(patch.object(module, "display", show))
        for stand_in in CACHED + NO_RENDERING + ([] if draw else NO_DRAWING):
            stack.enter_context(stand_in)
        for block in split_blocks(nbformat.read(NOTEBOOKS[name], 4).cells):
            if block.kind not in ("text", "cell"):
                inside = not block.kind.endswith("-end") and name not in GRADED
            elif not inside and block.kind == "text":
                page.append(block.source)
            elif not inside and "parameters" in tags(block.node):
                names |= values_for(load(NOTEBOOKS[name]), case)
            elif not inside and (value := execute(block.node.source, names)) is not None:
                show(repr(value))
    return SimpleNamespace(said="\n\n".join(said), page="\n\n".join(page), names=names)


def execute(source, names):
    """Run a cell, and return the value of its last line if that is an expression."""
    tree = ast.parse(source)
    last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "<cell>", "exec"), names)
    return last and eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)


if __name__ == "__main__":
    _, page_name, *words = sys.argv
    if words == ["awkward"]:
        for awkward in awkward_cases(page_name):
            print(f"\n======== {awkward}\n\n{rerun(page_name, awkward).said}", flush=True)
    else:
        print(rerun(page_name, " ".join(words)).page)
