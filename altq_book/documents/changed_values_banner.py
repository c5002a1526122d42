"""The warning under the title of a notebook that ran with other values than its own."""

import re
from typing import Any

from nbformat.v4 import new_markdown_cell

from .myst_to_markdown import escape_markdown, under_title

TITLE = "This page differs from the paper and from the original book"
# As it is written here, and as `myst_to_markdown` rewrites it.
EXISTING_BANNER = re.compile(
    rf"^(:::\{{admonition\}} {TITLE}\n(?s:.*?)\n:::|> \*\*Warning: {TITLE}\*\*(\n>.*)*)\n*",
    re.MULTILINE,
)


def set_banner(cells: list[Any], changes: str) -> None:
    """Take out any earlier banner, and put in one for these changes if there are any."""
    for cell in list(cells):
        if cell.cell_type == "markdown" and EXISTING_BANNER.search(cell.source):
            cell.source = EXISTING_BANNER.sub("", cell.source)
            if not cell.source.strip():
                cells.remove(cell)
    if changes:
        if cells[0].cell_type != "markdown":
            cells.insert(0, new_markdown_cell())
        cells[0].source = under_title(
            cells[0].source,
            f":::{{admonition}} {TITLE}\n:class: warning altq-changed\n\n"
            f"It was computed with {escape_markdown(changes)}. "
            "What it says of the paper's values, or of the desk, is still about those.\n:::",
        )
