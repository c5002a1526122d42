"""The top of a notebook as a page shows it, on the site, in one HTML file or in a handout."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from nbformat.v4 import new_markdown_cell

from .cell_tags import BANNER, INSTRUCTIONS, tags
from .markdown_text import split_title


def as_page(cells: Sequence[Any]) -> list[Any]:
    """Return the cells without the instructions for rerunning, and with any banner under the title.

    A page cannot be rerun as a notebook is. The cells that are given stay as they were.
    """
    page = [cell for cell in cells if BANNER not in tags(cell) or cell.cell_type != "code"]
    banner = [
        new_markdown_cell(output.data["text/markdown"], metadata={"tags": ["warning", BANNER]})
        for cell in cells
        if BANNER in tags(cell)
        for output in cell.get("outputs", [])
        if "text/markdown" in output.get("data", {})
    ]
    if not page or page[0].cell_type != "markdown":
        return banner + page
    top = deepcopy(page[0])
    title, rest = split_title(top.source)
    if title and INSTRUCTIONS in tags(top):
        top.source = title
    elif banner and title and rest:
        top.source = rest
        return [new_markdown_cell(title), *banner, top, *page[1:]]
    return [top, *banner, *page[1:]] if title else [*banner, *page]
