"""Add to a page what its live parts need: the boot script, its parameters and its code."""

import json
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx

from altq.core.parameters import CYCLE, RATES
from altq.core.validation import ParameterError
from altq.experiments import FIGURES
from altq.plot.labels import LABELS

from ...browser.rerun.values import for_exercises
from ...documents.blocks import WIDGET
from ...documents.page_top import as_page
from ...execution.notebook_parameters import ORIGINAL, Notebook, declared_in, load
from ...parameters.cells.added_names import names_read_in
from ...parameters.parse_values import as_typed
from .. import assets
from . import downloads, graded_pages
from .rerun_code import page_code

# The boot script removes this, so it shows only where that script may not run.
WITHOUT_SCRIPTS = (
    '<p class="altq-without-scripts">The controls and the code on this page need scripts. They '
    "are not running: JavaScript is off, or this site's Content-Security-Policy forbids them.</p>"
)


def number_cells(app: Sphinx, doctree: nodes.document) -> None:
    """Give each code cell a class with its index, by which a rerun finds where its output goes."""
    for node in doctree.findall(nodes.container):
        if node.get("nb_element") == "cell_code":
            node["classes"].append(f"altq-index-{node['cell_index']}")


def add_page_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Add the boot script and its data to a page that has widgets, starter cells or parameters."""
    if tree is None:
        return
    body, rerun = context.get("body", ""), _rerun_data(app, page, context)
    if not (rerun or f'<script type="{WIDGET}"' in body or "tag_starter" in body):
        return
    app.add_js_file(assets.address(app, "boot.js"))
    app.add_css_file(assets.address(app, "live.css"), priority=900)  # after the book's own
    context["body"] = body.replace("</h1>", f"</h1>{WITHOUT_SCRIPTS}", 1)
    path = Path((app.config.altq_executed or {}).get(page) or app.env.doc2path(page))
    if path.suffix == ".ipynb":
        add_json(app, "altq-page", parameters(path))
    if rerun:
        add_json(app, "altq-rerun", rerun)


def parameters(path: Path) -> dict[str, Any]:
    """The numbers that a notebook ran with, as text, and the figure that they change, if any."""
    try:
        return for_exercises(load(path), {})
    except ParameterError:  # its parameters are not Python
        return {"values": {}, "figure": None}


def add_json(app: Sphinx, name: str, data: Any) -> None:
    """Put data into the page that is being written, as a script element with this id."""
    body = json.dumps(data).replace("<", "\\u003c")
    app.add_js_file(None, body=body, type="application/json", id=name)


def _rerun_data(app: Sphinx, page: str, context: dict[str, Any]) -> dict[str, Any] | None:
    """Return what `rerun/static/page.js` needs, or None if the page cannot be rerun."""
    document, graded = _document(app, page)
    if not document:
        return None
    following = None
    if not graded and (name := app.builder.relations.get(page, [None] * 3)[2]):  # type: ignore[attr-defined]
        following, _ = _document(app, name)
    if following:  # only what it takes to check values for it
        cells = following["cells"]
        following["cells"] = [x for x in cells if x["tags"] or names_read_in([x["source"]])]
    copy = graded_pages.COPY_TO_RERUN if graded else ".ipynb"
    return {
        "document": document,
        "following": following,
        "graded": graded,
        "fields": _fields(declared_in(document, Path(page))),
        "download": app.config.html_copy_source and context["pathto"](f"_sources/{page}{copy}", 1),
    }


def _document(app: Sphinx, page: str) -> tuple[dict[str, Any] | None, bool]:
    """Return the cells and metadata that rerun a page, if it can be, and whether it is graded."""
    if not str(app.env.doc2path(page)).endswith(".ipynb"):
        return None, False
    notebook = nbformat.read(downloads.plain_path(app, page), 4)
    graded = graded_pages.is_graded_page(app, page)
    document = {
        "cells": page_code(as_page(notebook.cells), graded),
        "metadata": {k: x for k, x in notebook.metadata.items() if k in ("altq", ORIGINAL)},
    }
    try:
        declared_in(document, Path(page)).values()
    except ParameterError:  # its parameters are not Python
        return None, graded
    return (document if document["cells"] else None), graded


def _fields(notebook: Notebook) -> list[dict[str, Any]]:
    """Return a field for each name that the notebook takes.

    Those that it does not set start empty. Of these, only the `usual` ones are shown unasked.
    """
    values, meanings = notebook.values(), dict(notebook.meanings)
    usual = {*notebook.defaults, *notebook.computed, *values}
    if notebook.figure:
        x = FIGURES[notebook.figure].x
        meanings |= {f"{x}_min": "left end of the axis", f"{x}_max": "right end of the axis"}
        usual |= {f"{x}_min", f"{x}_max"}
    else:
        for own, other in ((RATES, CYCLE), (CYCLE, RATES)):
            for name in set(other) - usual if set(own) <= usual else ():
                meanings[name] = f"{LABELS[name][1]}; in place of {' and '.join(own)}"
        usual |= {*RATES, *CYCLE}
    return [
        {
            "name": name,
            "meaning": meanings.get(name) or LABELS.get(name, ("", ""))[1],
            "value": as_typed(values[name]) if name in values else "",
            "usual": name in usual,
        }
        for name in notebook.known
    ]
