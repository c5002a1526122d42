"""The problem set as a student gets it: the questions, and the code that she can use."""

import ast
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

from nbformat.v4 import new_code_cell

from altq.core.validation import ParameterError

from .blocks import WIDGET, Block
from .cell_tags import removed_parts, shown_outputs
from .hidden_code import needed_code, statements
from .markdown_escape import escape_markdown
from .markdown_text import block_tokens
from .page_top import as_page
from .standalone import standalone
from .strip_solutions import strip_solutions

COMPUTED = "altq_computed"  # in the metadata of a Markdown cell that was an output
#: All that a student's notebook says about itself. Saved widgets, for one, may hold answers.
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def student_blocks(cells: Sequence[Any], folder: Path) -> list[Block]:
    """Return the problem set as blocks of plain Markdown, without its solutions.

    Hidden code is replaced by its output. Only the statements that visible cells need are kept.
    """
    shown = standalone(strip_solutions(as_page(cells)), folder, graded=True)
    found = [part for block in shown for part in _for_students(block)]
    code = [i for i, x in enumerate(found) if x.kind in ("cell", "hidden")]
    kept = needed_code([(found[i].node.source, found[i].kind == "hidden") for i in code])
    for i, source in zip(code, kept, strict=True):
        if found[i].node.cell_type == "code" and _imports_answers(source):
            raise ParameterError(
                f"cell {found[i].number}: students' code would import altq.problems, which has "
                "the answers. Use it only inside a solution"
            )
        if found[i].kind == "hidden":
            found[i] = replace(found[i], source=source)
    joined: list[Block] = []
    for hidden, run in groupby(found, lambda block: block.kind == "hidden"):
        if not hidden:
            joined += run
        elif source := "\n".join(block.source for block in run if block.source):
            joined.append(
                Block("cell", 0, node=new_code_cell(source, metadata={"tags": ["hide-input"]}))
            )
    return joined


def _for_students(block: Block) -> Iterator[Block]:
    if block.kind == "output":
        yield from _output_as_prose(block)
    elif block.kind == "text" and ("output_type" in block.node or COMPUTED in block.node.metadata):
        yield from _with_code_cells(block)
    elif block.kind != "cell":
        yield block
    elif "cell" not in removed_parts(block.node):
        cell = block.node  # already a copy
        if cell.cell_type == "code":
            cell.outputs = shown_outputs(cell)
        yield block


def _with_code_cells(block: Block) -> Iterator[Block]:
    """Split Markdown that code produced, so that each block of Python becomes a runnable cell."""
    lines, done = block.source.split("\n"), 0
    for token in block_tokens(block.source):
        if token.type == "fence" and token.info == "python" and token.map and not token.level:
            if prose := "\n".join(lines[done : token.map[0]]).strip():
                yield replace(block, source=prose)
            yield replace(block, kind="cell", source="", node=new_code_cell(token.content.rstrip()))
            done = token.map[1]
    if prose := "\n".join(lines[done:]).strip():
        yield replace(block, source=prose)


def _output_as_prose(block: Block) -> Iterator[Block]:
    """Turn a figure, a table or printed text into prose, which a new run does not wipe."""
    data = block.node.get("data", {"text/plain": block.node.get("text", "")})
    plain = data.get("text/plain", "")
    if kind := next((x for x in ("image/png", "image/jpeg") if x in data), None):
        image = f"![{escape_markdown(plain)}](data:{kind};base64,{''.join(data[kind].split())})"
        yield replace(block, kind="text", source=image)
    elif "text/latex" in data:
        yield replace(block, kind="text", source=data["text/latex"])
    elif markup := data.get("text/html") or data.get("image/svg+xml"):
        if "altq-note" not in markup:
            yield replace(block, kind="html", source=re.sub(r"\n\s*\n", "\n", markup))
    elif plain and WIDGET not in data:
        yield replace(block, kind="text", source=f"````text\n{plain.rstrip()}\n````")


def _imports_answers(source: str) -> bool:
    for node in (node for statement in statements(source) for node in ast.walk(statement)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            if any(f"{start}{alias.name}".startswith("altq.problems") for alias in node.names):
                return True
    return False
