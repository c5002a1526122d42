"""Read a notebook as any editor saved it."""

from pathlib import Path
from typing import Any

import nbformat


def read_document(path: Path) -> Any:
    """Return the whole notebook in a file, as nbformat holds it."""
    return as_document(path.read_text("utf-8-sig"))


def as_document(text: str) -> Any:
    """Return the notebook in this JSON, with an id for each cell.

    Colab saves cells without ids, and a merge can repeat one. nbformat would warn of both.
    """
    document = nbformat.convert(nbformat.reader.reads(text), 4)
    document.nbformat_minor = max(document.nbformat_minor, 5)
    for number, cell in enumerate(document.cells, 1):
        cell.id = f"cell-{number}"
    return document
