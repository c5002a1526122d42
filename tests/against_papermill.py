"""Comparing a page that was rerun in Chromium with papermill's run at the same values."""

import csv
import math
import re
from functools import partial

import nbformat
import pytest
from bs4 import BeautifulSoup
from papermill.iorw import load_notebook_node
from papermill.parameterize import parameterize_notebook
from support import ROOT

from altq_book.documents.blocks import WIDGET, split_blocks
from altq_book.documents.cell_tags import shown_outputs, tags
from altq_book.execution.find_notebooks import notebooks
from altq_book.execution.notebook_parameters import load
from altq_book.outputs import EXPORT

NOTEBOOKS = notebooks(ROOT)
#: Two sets of values, of which the second changes more. A page takes the names that it knows.
#: The seed is too large for 32 bits, which is the size of NumPy's default integer in a browser.
AT_THE_DESK = (
    {"lam": 7, "R": 36, "q": 0.6, "scv": 0.5},
    {"lam": 10.5, "mu": 7, "r": "-inf", "gamma": "1/4", "B": 0.5, "q": 0.55}
    | {"cost": 2, "speed": 3, "seed": 2**40, "servers": 2},
)
IN_FIGURES = {
    "figure-3": ({"lam": "0.9, 3", "R": 5}, {"B": 2, "gamma_min": 0.25, "r": "-inf"}),
    "figure-4": ({"lam": 1.4}, {"R": 5, "r": -2}),
    "figure-5": ({"R": 6}, {"lam": 9, "theta_max": 4}),
    "figure-6": ({"lam": 30}, {"C": 8, "r": -1}),
    "figure-7": ({"R": "8, 12"}, {"theta": 2, "f_e": 4}),
    "figure-8": ({"R": 8}, {"f_e": "2, 4", "total_fee": 4.5}),
}
SIZES = ({"points": 13, "cells": 3}, {"points": 11, "cells": 2, "customers": 20_000})
NUMBER = re.compile(r"-?(?:\d+(?:\.\d+)?(?:e-?\d+)?|∞)")
# The text of each cell's output, with each formula as its TeX, and without what moves.
TEXTS = """() => {
  const formulas = window.MathJax?.startup.document.math ?? []; // the tour has none
  const items = new Map([...formulas].map((x) => [x.typesetRoot, x.math]));
  const text = (node) => node.nodeType === Node.TEXT_NODE ? node.data
    : items.get(node) ?? (node.matches?.(".altq-box, .altq-fallback, script, .widget-subarea") ? ""
      : [...node.childNodes].map(text).join("") + (node.matches?.("p, li, figcaption") ? " " : ""));
  const cells = [...document.querySelectorAll(".cell:has(.cell_output)")];
  return Object.fromEntries(cells.map((cell) =>
    [cell.className.match(/altq-index-(\\d+)/)[1], text(cell.querySelector(".cell_output"))]));
}"""
# All that Python sends the page to draw, for the numbers that are in no text.
RECORD = """window.parts = [];
window.drawings = {}; // what each explorer drew, by its name and the state of its controls
addEventListener("altq-drawn", ({ detail: x }) =>
  (drawings[JSON.stringify([x.name, x.state])] = x));
window.Worker = class extends Worker {
  constructor(...given) {
    super(...given);
    this.addEventListener("message", ({ data }) => data.part && parts.push(JSON.parse(data.part)));
  }
}"""


def values_for(name, number):
    if name == "advice":
        return [{"servers": "3", "most_per_hour": "30"}, {"service_minutes": "19/2"}][number]
    chosen = IN_FIGURES.get(name, AT_THE_DESK)[number] | SIZES[number]
    return {k: x for k, x in chosen.items() if k in load(NOTEBOOKS[name]).known}


def numbers_in(text):
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text.replace("−", "-"))
    return [float(x.replace("∞", "inf")) for x in NUMBER.findall(text)]


def outside_solutions(cells):
    """The code cells that are in no solution, by their place in the page."""
    found, inside = {}, False
    for block in split_blocks(cells):
        if block.kind.startswith("solution"):
            inside = block.kind == "solution"
        elif block.kind == "cell" and not inside:
            found[block.number - 1] = block.node
    return found


def by_papermill(kernel, name, values, folder):
    """The outputs outside the solutions, by their cell's place in the page, and the widgets."""
    document = nbformat.read(NOTEBOOKS[name], 4)
    compared = outside_solutions(document.cells)
    for index, cell in enumerate(document.cells):
        if cell.cell_type == "code" and index not in compared:
            cell.source = ""
    compared[min(compared)].source += f"\nimport os; os.environ[{EXPORT!r}] = {str(folder)!r}"
    nbformat.write(document, path := folder / f"{name}.ipynb")
    document = parameterize_notebook(load_notebook_node(str(path)), values, kernel_name="python3")
    kernel.reset(folder)
    document = kernel.run(document, timeout=900)
    own = [cell for cell in document.cells if "injected-parameters" not in tags(cell)]
    cells = {index: shown_outputs(own[index]) for index in compared}
    saved = next(iter(document.metadata.get("widgets", {}).values()), {}).get("state", {})
    return cells, {key: model["state"] for key, model in saved.items()}


def text_of(output):
    data = output.get("data", {})
    if "text/html" in data:
        return " ".join(
            x.get_text()
            for x in BeautifulSoup(data["text/html"], "html.parser").select(
                "figure:not(.altq-fallback) figcaption"
            )
        )
    text = data.get("text/markdown", "" if WIDGET in data else data.get("text/plain", ""))
    return re.sub(r"(?m)\]\([^)]*\)|^\|[ :|-]+\|$|^(?:-|\d+\.) ", " ", text)


def flat(data):
    """Everything in some JSON data, in an order that does not depend on that of a dict's keys."""
    if isinstance(data, dict):
        return [x for key in sorted(data) if key != "models" for x in flat(data[key])]
    return [x for item in data for x in flat(item)] if isinstance(data, list) else [data]


def close(expected):
    """Some pages print rounding errors, and those differ."""
    near = partial(pytest.approx, rel=1e-7, abs=1e-9, nan_ok=True)
    return [near(x) if type(x) in (int, float) else x for x in expected]


def assert_same_as_papermill(page, kernel, name, values, folder):
    """The page must have run RECORD. What that has recorded is compared, and then forgotten."""
    cells, widgets = by_papermill(kernel, name, values, folder)
    texts, parts = page.evaluate(TEXTS), page.evaluate("parts.splice(0)")
    assert not page.locator(".altq-stale, .altq-error, mjx-merror").count()
    for index, outputs in cells.items():
        expected = numbers_in(" ".join(map(text_of, outputs)))
        assert numbers_in(texts.get(str(index), "")) == close(expected), texts.get(str(index))

    views = [x.data[WIDGET] for xs in cells.values() for x in xs if WIDGET in x.get("data", {})]
    models = [widgets[view["model_id"]] for view in views]
    staged = ("animation", "game")
    animations = [x["part"] for x in models if x.get("part", {}).get("kind") in staged]
    assert flat([x[k] for x in parts for k in staged if k in x]) == close(flat(animations))
    assert page.locator(".altq-animation").count() == len(animations)
    charts = [
        widgets[x["children"][0].removeprefix("IPY_MODEL_")] for x in models if "part" not in x
    ]
    explorers = [x["explorer"] for x in parts if "explorer" in x]
    for ours, theirs in zip(explorers, charts, strict=True):
        for key in ("spec", "controls", "first"):
            assert flat(ours[key]) == close(flat(theirs[key]))
        drawn = page.wait_for_function("state => drawings[state]?.data", arg=started(page, ours))
        assert flat(drawn.json_value()) == close(flat(theirs["first"]["plot"]["panels"]))

    tables = [list(csv.DictReader(x.read_text("utf-8").splitlines())) for x in folder.glob("*.csv")]
    saved = [[float(row["value"]) for row in rows] for rows in tables if "curve" in rows[0]]
    for plot in (x["plot"] for x in parts if "plot" in x):
        ys = [y for panel in plot["panels"] for series in panel["series"] for y in series["y"]]
        assert close([math.nan if y is None else y for y in ys]) in saved, plot["description"]
    assert explorers or any(map(numbers_in, texts.values())), "nothing was compared"
    page.evaluate("window.drawings = {}")


def started(page, explorer):
    state = {c["name"]: c["start"] for c in explorer["controls"]}
    return page.evaluate("x => JSON.stringify(x)", [explorer["name"], state])
