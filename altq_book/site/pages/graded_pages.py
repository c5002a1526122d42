"""A graded set in the site: its page, its download and the search index have no solutions.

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

from altq.core.validation import ParameterError

from ...documents import ipynb_export
from ...documents.blocks import Block
from ...documents.cell_tags import PUBLIC, shown_outputs, tags
from ...documents.graded_sets import PROBLEM_SET, is_graded_file
from ...documents.images import embed_images
from ...documents.notebook_files import as_document, read_document
from ...documents.page_top import as_page
from ...documents.strip_solutions import strip_solutions
from ...documents.student_copy import COMPUTED, METADATA, student_blocks
from ...editions.config import cell_timeout, load_yaml, pages
from ...editions.locate import is_edition
from ...execution.find_notebooks import executable
from ...execution.notebook_parameters import load, read_cells
from ...execution.run_with_values import Run, run_all
from ...messages import Failure
from .rerun_code import page_code, with_public_code

WIDGETS = "application/vnd.jupyter.widget-state+json"
#: How the name ends of the copy into which a reader's browser writes her own values.
COPY_TO_RERUN = ".with-parameters.ipynb"


def is_graded_page(app: Sphinx, page: str) -> bool:
    """Whether this page is a graded set, by its source or by what `altq build` has executed."""
    executed = (app.config.altq_executed or {}).get(page)
    return is_graded_file(Path(app.srcdir, f"{page}.ipynb")) or (
        executed is not None and is_graded_file(Path(executed))
    )


def faults(root: Path) -> list[str]:
    """Why the edition's graded sets cannot be published, as far as is known before they run."""
    found = []
    for page in pages(root):
        if (path := root / f"{page}.ipynb").is_file() and is_graded_file(path):
            try:
                student_blocks(read_document(path).cells, path.parent)
            except ParameterError as error:
                found.append(_fault(page, error))
    return found


def to_execute(app: Sphinx) -> list[str]:
    """In a plain build MyST-NB would execute a graded set, but only after it was cut."""
    root, config = Path(app.srcdir), app.config
    if config.altq_executed is not None or config.nb_execution_mode == "off":
        return []
    return [x for x in executable(root) if is_graded_page(app, x)] if is_edition(root) else []


def without_solutions(app: Sphinx, page: str, source: str) -> str:
    """The notebook that Sphinx reads."""
    if page in to_execute(app):
        source = _executed(Path(app.srcdir), page)
    document = as_document(source)
    document.cells = as_page(document.cells)
    embed_images(document.cells, Path(app.srcdir, page).parent)  # before their cells are cut up
    try:
        # This raises now if the download could not be made later.
        student_blocks(document.cells, Path(app.srcdir, page).parent)
        student_blocks(with_public_code(document.cells), Path(app.srcdir, page).parent)
        kept = strip_solutions(document.cells)
    except ParameterError as error:
        raise SphinxError(_fault(page, error)) from None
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
    page = app.env.docname
    result = Path(app.env.mystnb_config.output_folder, f"{page}.ipynb")  # type: ignore[attr-defined]
    if is_graded_page(app, page):
        too_late = doctree.next_node(solution_node) is not None
    else:  # a page in Markdown, or a notebook that calls `marked` through a module of its own
        too_late = "kernelspec" in app.env.metadata[page] and is_graded_file(result)
    if too_late:
        raise SphinxError(
            f"{page} would show a solution. It can be withheld only from an .ipynb file whose own "
            "cells call marked(), and only from the Markdown cells if that file may raise errors"
        )


def drop_launch_buttons(
    app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any
) -> None:
    """Binder and Colab would open the repository's notebook, which has the solutions."""
    if is_graded_page(app, page):
        groups = context.get("header_buttons", [])
        groups[:] = [group for group in groups if group.get("label") != "launch-buttons"]


def replace_copies(app: Sphinx, page: str, document: Any) -> None:
    """Sphinx copies the source as it is, for the page's own button and for any link to it."""
    folder, own = Path(app.srcdir, page).parent, Path(app.outdir, "_sources", f"{page}.ipynb")
    for path in (own, _linked_copies(app).get(page)):
        if path and path.exists():
            ipynb_export.write(path, student_blocks(document.cells, folder), METADATA)
    if own.exists() and page_code(document.cells, graded=True):
        blocks = student_blocks(with_public_code(document.cells), folder)
        ipynb_export.write(own.with_suffix(COPY_TO_RERUN), blocks, METADATA)


def replace_unlisted_copies(app: Sphinx) -> None:
    """A page may offer for download a graded set that is not itself a page of the book."""
    for name, path in _linked_copies(app).items():
        source = Path(app.srcdir, f"{name}.ipynb")
        if name not in app.env.found_docs and is_graded_file(source):
            try:
                blocks = student_blocks(read_document(source).cells, source.parent)
            except ParameterError as error:
                remove_copies(Path(app.outdir))
                raise SphinxError(_fault(name, error)) from None
            ipynb_export.write(path, blocks, METADATA)


def remove_copies(site: Path) -> None:
    """Remove Sphinx's copies of the graded sets, after a build that failed."""
    for folder in ("_sources", "_downloads"):
        for path in filter(is_graded_file, list((site / folder).rglob("*.ipynb"))):
            path.unlink()


def _linked_copies(app: Sphinx) -> dict[str, Path]:
    """Where Sphinx has copied each notebook that a page offers for download, by its name."""
    return {
        Path(source).with_suffix("").as_posix(): Path(app.outdir, "_downloads", copy)
        for source, (_, copy) in app.env.dlfiles.items()
        if str(source).endswith(".ipynb")
    }


def _fault(page: str, error: ParameterError) -> str:
    why = "" if Path(page).name == PROBLEM_SET else " (it calls marked(), so it is a graded set)"
    return f"{page}.ipynb, {error}{why}"


def _executed(root: Path, page: str) -> str:
    """The text of the page's notebook, once it has run with its solutions."""
    path = root / f"{page}.ipynb"
    timeout = cell_timeout(load_yaml(root / "_config.yml"), read_cells(path)["metadata"])
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        notebook = load(path)
        output = Path(scratch, path.name)
        run = Run(path.stem, notebook, notebook.values(), output, timeout=timeout)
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
