"""The warning on a notebook that ran with other values than its own.

The warning is the output of a code cell, so that it is computed afresh whenever the notebook is run
again, by any tool. A page shows it under its title.
"""

import re
from collections.abc import Mapping
from typing import Any

from nbformat.v4 import new_code_cell, new_output

from altq._inputs.parse_values import format_value

from ..inputs.injected_cell import as_source
from .cell_tags import BANNER, tags
from .markdown_text import escape_markdown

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


def banner_cell(text: str, original: Mapping[str, Any]) -> Any:
    """Return the cell that compares the values in force with `original`, having shown `text`."""
    pairs = "".join(f"    {name!r}: {as_source(x)},\n" for name, x in original.items())
    return new_code_cell(
        "# @title This code says which values differ from the original ones.\n"
        "import altq.notebook\n\n"
        f"altq.notebook.warn_of_changes(globals(), {{\n{pairs}}})",
        outputs=[new_output("display_data", {"text/markdown": text, "text/plain": TITLE})],
        metadata={"tags": [BANNER, "remove-cell"], "jupyter": {"source_hidden": True}},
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
