"""The warning on a notebook that ran with other values than its own.

The warning is the output of a code cell, so that it is computed afresh whenever the notebook is run
again, by any tool. A page shows it under its title.
"""

import re
from collections.abc import Mapping
from typing import Any

from ..parameters.parse_values import format_value
from .cell_tags import BANNER, tags
from .markdown_escape import escape_markdown

TITLE = "This page differs from the paper and from the original book"
# Releases before 0.3 wrote the warning into the first Markdown cell, in one of these two forms.
WRITTEN_BANNER = re.compile(
    rf"^(:::\{{admonition\}} {TITLE}\n(?s:.*?)\n:::|> \*\*Warning: {TITLE}\*\*(\n>.*)*)\n*",
    re.MULTILINE,
)


def banner_text(values: Mapping[str, Any], original: Mapping[str, Any]) -> str:
    """Return the warning in Markdown, or "" if no value differs from the original one."""
    changes = [
        f"{name} = {format_value(x)}"
        + ("" if original.get(name) is None else f" (was {format_value(original[name])})")
        for name, x in values.items()
        if x != original.get(name)
    ]
    if not changes:
        return ""
    return (
        f"> **Warning: {TITLE}**\n>\n> It was computed with {escape_markdown('; '.join(changes))}. "
        "What it says of the paper's values, or of the desk, is still about those."
    )


def remove_banner(cells: list[Any]) -> None:
    """Take out the warning of an earlier run."""
    for cell in list(cells):
        if BANNER in tags(cell):
            cells.remove(cell)
        elif cell.cell_type == "markdown" and WRITTEN_BANNER.search(cell.source):
            cell.source = WRITTEN_BANNER.sub("", cell.source)
            if not cell.source.strip():
                cells.remove(cell)
