"""The notebook that each page offers for download: as it was written, with its outputs."""

from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx

from ...documents import ipynb_export
from ...documents.cell_tags import BANNER, tags
from ...documents.standalone import copy_blocks
from . import graded_pages


def keep_plain(app: Sphinx, page: str, text: str) -> None:
    """Keep a page's notebook as it is before it gets its directives, until the build ends."""
    path = plain_path(app, page)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    """Replace Sphinx's copy of each source by the notebook that its page shows."""
    if app.builder.format != "html":
        return
    if error:
        graded_pages.remove_copies(Path(app.outdir))
        return
    graded_pages.replace_unlisted_copies(app)
    executed = Path(app.env.mystnb_config.output_folder)  # type: ignore[attr-defined]
    for page in app.env.found_docs:
        if not (result := executed / f"{page}.ipynb").exists():
            continue
        document, folder = nbformat.read(result, 4), Path(app.srcdir, page).parent
        if str(app.env.doc2path(page)).endswith(".ipynb"):
            document.cells = _with_outputs(nbformat.read(plain_path(app, page), 4), document)
        if graded_pages.is_graded_page(app, page):
            graded_pages.replace_copies(app, page, document)
        elif (download := Path(app.outdir, "_sources", f"{page}.ipynb")).exists():
            ipynb_export.write(download, copy_blocks(document.cells, folder), document.metadata)


def plain_path(app: Sphinx, page: str) -> Path:
    """Where `keep_plain` keeps a page's notebook."""
    return Path(app.doctreedir, "altq-plain", f"{page}.ipynb")


def _with_outputs(plain: Any, executed: Any) -> list[Any]:
    """The plain notebook's cells, with the outputs of the page. MyST-NB may have run it."""
    own, shown = (
        [cell for cell in document.cells if cell.cell_type == "code" and BANNER not in tags(cell)]
        for document in (plain, executed)
    )
    for cell, result in zip(own, shown, strict=False):
        cell.update(result)
    return plain.cells
