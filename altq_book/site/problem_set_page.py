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

from .. import Failure
from ..documents import ipynb_export
from ..documents.blocks import Block
from ..documents.cell_tags import PUBLIC, shown_outputs, tags
from ..documents.page_top import as_page
from ..documents.strip_solutions import PROBLEM_SET, strip_solutions
from ..documents.student_copy import COMPUTED, METADATA, student_blocks
from ..editions.config import cell_timeout, load_yaml, pages
from ..editions.locate import is_edition
from ..execution.find_notebooks import executable
from ..execution.notebook_parameters import load, read_cells
from ..execution.parameterize import read_document
from ..execution.run_with_values import Run, run_all
from .page_code import page_code, with_public_code

WIDGETS = "application/vnd.jupyter.widget-state+json"
#: How the name ends of the copy into which a reader's browser writes her own values.
COPY_TO_RERUN = ".with-parameters.ipynb"


def is_problem_set(page: str) -> bool:
    """Whether this page is the problem set."""
    return Path(page).name == PROBLEM_SET


def faults(root: Path) -> list[str]:
    """Why the edition's problem set cannot be published, as far as is known before it runs."""
    found = []
    for page in filter(is_problem_set, pages(root)):
        if (path := root / f"{page}.ipynb").is_file():
            try:
                student_blocks(read_document(path).cells, path.parent)
            except ParameterError as error:
                found.append(f"{page}.ipynb, {error}")
    return found


def to_execute(app: Sphinx) -> list[str]:
    """In a plain build MyST-NB would execute the problem set, but only after it was cut."""
    root, config = Path(app.srcdir), app.config
    if config.altq_executed is not None or config.nb_execution_mode == "off":
        return []
    return list(filter(is_problem_set, executable(root))) if is_edition(root) else []


def without_solutions(app: Sphinx, page: str, source: str) -> str:
    """The notebook that Sphinx reads."""
    if page in to_execute(app):
        source = _executed(Path(app.srcdir), page)
    document = nbformat.reads(source, 4)
    document.cells = as_page(document.cells)
    try:
        # This raises now if the download could not be made later.
        student_blocks(document.cells, Path(app.srcdir, page).parent)
        student_blocks(with_public_code(document.cells), Path(app.srcdir, page).parent)
        kept = strip_solutions(document.cells)
    except ParameterError as error:
        raise SphinxError(f"{page}.ipynb, {error}") from None
    # An empty cell stands for each that goes, so that Sphinx's messages count cells rightly.
    cells = {number: [new_markdown_cell()] for number in range(1, len(document.cells) + 1)}
    written = (block for block in kept if block.node is not None)  # a tagged end has no text
    for number, parts in groupby(written, lambda block: block.number):
        cells[number] = _joined(list(parts))
    document.cells = [cell for group in cells.values() for cell in group]
    if saved := document.metadata.get("widgets", {}).get(WIDGETS):
        saved["state"] = _in_use(saved["state"], list(map(shown_outputs, document.cells)))
    return nbformat.v4.writes(document)


def refuse_solutions(app: Sphinx, doctree: nodes.document) -> None:
    """Code that MyST-NB executes, such as a cell that may raise, can write a solution too late."""
    if is_problem_set(app.env.docname) and doctree.next_node(solution_node):
        raise SphinxError(
            f"{app.env.docname} would show a solution. Only in {PROBLEM_SET}.ipynb, and in its "
            "Markdown cells if it may raise errors, can a solution be withheld"
        )


def drop_launch_buttons(
    app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any
) -> None:
    """Binder and Colab would open the repository's notebook, which has the solutions."""
    if is_problem_set(page):
        groups = context.get("header_buttons", [])
        groups[:] = [group for group in groups if group.get("label") != "launch-buttons"]


def replace_copies(site: Path, document: Any, folder: Path) -> None:
    """Sphinx copies the source as it is, for the page's own button and for any link to it."""
    for path in _copies(site):
        ipynb_export.write(path, student_blocks(document.cells, folder), METADATA)
        if page_code(document.cells, graded=True) and path.is_relative_to(site / "_sources"):
            blocks = student_blocks(with_public_code(document.cells), folder)
            ipynb_export.write(path.with_suffix(COPY_TO_RERUN), blocks, METADATA)


def remove_copies(site: Path) -> None:
    """After a build that failed."""
    for path in _copies(site):
        path.unlink()


def _copies(site: Path) -> list[Path]:
    return [
        path
        for x in ("_sources", "_downloads")
        for path in (site / x).rglob(f"{PROBLEM_SET}.ipynb")
    ]


def _executed(root: Path, page: str) -> str:
    """The text of the page's notebook, once it has run with its solutions."""
    path = root / f"{page}.ipynb"
    timeout = cell_timeout(load_yaml(root / "_config.yml"), read_cells(path)["metadata"])
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        notebook = load(path)
        output = Path(scratch, path.name)
        run = Run(PROBLEM_SET, notebook, notebook.values(), output, timeout=timeout)
        try:
            run_all([run])
        except Failure as error:
            raise SphinxError(str(error)) from None
        return output.read_text(encoding="utf-8")


def _joined(parts: list[Block]) -> list[Any]:
    """One cell's blocks as cells again. Its hidden code stays, unseen, for the download."""
    if parts[0].kind == "hidden" and PUBLIC in tags(parts[0].node):
        return [parts[0].node]  # whole, so that a rerun can replace its output
    cells: list[Any] = []
    for block in parts:
        if block.kind == "output":
            own = {"tags": ["remove-input"]}  # and some code, or MyST-NB would skip the cell
            cells.append(new_code_cell("pass", outputs=[block.node], metadata=own))
        elif block.kind in ("cell", "hidden"):
            if block.kind == "hidden" and block.node.outputs:
                block.node.metadata["tags"] = ["remove-cell"]
            cells.append(block.node)
        else:
            if not cells or cells[-1].cell_type != "markdown":
                cells.append(new_markdown_cell(metadata=_metadata(block)))
            cells[-1].source += block.source or "\n"
    return cells


def _metadata(block: Block) -> dict[str, Any]:
    if block.kind == "gap":
        return {}
    return {COMPUTED: True} if "output_type" in block.node else block.node.metadata


def _in_use(state: dict[str, Any], outputs: Any) -> dict[str, Any]:
    """The saved widgets that these outputs show, and those that they are made of."""
    kept: dict[str, Any] = {}
    text = json.dumps(outputs)
    while more := {key: x for key, x in state.items() if key not in kept and key in text}:
        kept.update(more)
        text = json.dumps(more)
    return kept
