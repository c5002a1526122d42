"""The problem set in the site: its page, its download and the search index have no solutions.

The notebook is executed whole, since a question may use what a solution computed. Sphinx is then
given only the rest, so nothing that it writes can hold more.
"""

import json
import tempfile
from itertools import groupby
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from nbformat.v4 import new_code_cell, new_markdown_cell
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx_exercise.nodes import solution_node

from altq.core.parameters import ParameterError

from ..documents import ipynb_export
from ..documents.blocks import Piece, shown_outputs
from ..documents.strip_solutions import NAME, withhold
from ..documents.student_copy import COMPUTED, METADATA, questions
from ..editions.config import pages
from ..editions.locate import is_edition
from ..execution.execute import Job, execute
from ..execution.find_notebooks import executable
from ..execution.notebook_parameters import load

WIDGETS = "application/vnd.jupyter.widget-state+json"


def is_it(page: str) -> bool:
    """Whether this page is the problem set."""
    return Path(page).name == NAME


def faults(root: Path) -> list[str]:
    """Why the edition's problem set cannot be published, as far as is known before it runs."""
    found = []
    for page in filter(is_it, pages(root)):
        if (path := root / f"{page}.ipynb").is_file():
            try:
                questions(nbformat.reads(path.read_text("utf-8-sig"), 4).cells, path.parent)
            except ParameterError as error:
                found.append(f"{page}.ipynb, {error}")
    return found


def to_execute(app: Sphinx) -> list[str]:
    """In a plain build MyST-NB would execute the problem set, but only after it was cut."""
    root, config = Path(app.srcdir), app.config
    if config.altq_executed is not None or config.nb_execution_mode == "off":
        return []
    return list(filter(is_it, executable(root))) if is_edition(root) else []


def without_solutions(app: Sphinx, page: str, source: str) -> str:
    """The notebook that Sphinx reads."""
    if page in to_execute(app):
        source = _executed(Path(app.srcdir, f"{page}.ipynb"))
    document = nbformat.reads(source, 4)
    try:
        questions(document.cells, Path(app.srcdir, page).parent)  # so that the download can be made
        kept = withhold(document.cells)
    except ParameterError as error:
        raise SphinxError(f"{page}.ipynb, {error}") from None
    # An empty cell stands for each that goes, so that Sphinx's messages count cells rightly.
    cells = {number: [new_markdown_cell()] for number in range(1, len(document.cells) + 1)}
    for number, parts in groupby(kept, lambda piece: piece.number):
        cells[number] = _joined(list(parts))
    document.cells = [cell for group in cells.values() for cell in group]
    if saved := document.metadata.get("widgets", {}).get(WIDGETS):
        saved["state"] = _in_use(saved["state"], list(map(shown_outputs, document.cells)))
    return nbformat.v4.writes(document)


def refuse_solutions(app: Sphinx, doctree: nodes.document) -> None:
    """Code that MyST-NB executes, such as a cell that may raise, can write a solution too late."""
    if is_it(app.env.docname) and doctree.next_node(solution_node):
        raise SphinxError(
            f"{app.env.docname} would show a solution. Only in {NAME}.ipynb, and in its Markdown "
            "cells if it may raise errors, can a solution be withheld"
        )


def drop_launch_buttons(
    app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any
) -> None:
    """Binder and Colab would open the repository's notebook, which has the solutions."""
    if is_it(page):
        groups = context.get("header_buttons", [])
        groups[:] = [group for group in groups if group.get("label") != "launch-buttons"]


def replace_copies(site: Path, document: Any, folder: Path) -> None:
    """Sphinx copies the source as it is, for the page's own button and for any link to it."""
    for path in _copies(site):
        ipynb_export.write(path, questions(document.cells, folder), METADATA)


def remove_copies(site: Path) -> None:
    """After a build that failed."""
    for path in _copies(site):
        path.unlink()


def _copies(site: Path) -> list[Path]:
    return [path for x in ("_sources", "_downloads") for path in (site / x).rglob(f"{NAME}.ipynb")]


def _executed(path: Path) -> str:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        notebook = load(path)
        job = Job(NAME, notebook, notebook.values(), Path(scratch, path.name))
        for error in execute([job]).values():
            raise SphinxError(f"{NAME} failed: {error}")
        return job.output.read_text(encoding="utf-8")


def _joined(parts: list[Piece]) -> list[Any]:
    """One cell's pieces as cells again. Its hidden code stays, unseen, for the download."""
    cells: list[Any] = []
    for piece in parts:
        if piece.kind == "output":
            tags = {"tags": ["remove-input"]}  # and some code, or MyST-NB would skip the cell
            cells.append(new_code_cell("pass", outputs=[piece.node], metadata=tags))
        elif piece.kind in ("cell", "hidden"):
            if piece.kind == "hidden" and piece.node.outputs:
                piece.node.metadata["tags"] = ["remove-cell"]
            cells.append(piece.node)
        else:
            if not cells or cells[-1].cell_type != "markdown":
                cells.append(new_markdown_cell(metadata=_metadata(piece)))
            cells[-1].source += piece.source or "\n"
    return cells


def _metadata(piece: Piece) -> dict[str, Any]:
    if piece.kind == "gap":
        return {}
    return {COMPUTED: True} if "output_type" in piece.node else piece.node.metadata


def _in_use(state: dict[str, Any], outputs: Any) -> dict[str, Any]:
    """The saved widgets that these outputs show, and those that they are made of."""
    kept: dict[str, Any] = {}
    text = json.dumps(outputs)
    while more := {key: x for key, x in state.items() if key not in kept and key in text}:
        kept.update(more)
        text = json.dumps(more)
    return kept
