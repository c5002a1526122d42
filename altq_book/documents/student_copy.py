"""The problem set as a student gets it: the questions, and the code that she can use."""

import ast
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

from nbformat.v4 import new_code_cell

from altq.core.parameters import ParameterError

from .blocks import MYST, WIDGET, Piece, removes, shown_outputs
from .hidden_code import needed, statements
from .myst_to_markdown import in_plain, verbatim
from .strip_solutions import withhold

COMPUTED = "altq_computed"  # in the metadata of a Markdown cell that was an output
#: All that a student's notebook says about itself. Saved widgets, for one, may hold answers.
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def questions(cells: Sequence[Any], folder: Path) -> list[Piece]:
    """Plain pieces without solutions. Hidden code gives way to what it showed."""
    shown = in_plain(withhold(cells), folder, numbered=True)
    found = [part for piece in shown for part in _for_students(piece)]
    code = [i for i, x in enumerate(found) if x.kind in ("cell", "hidden")]
    kept = needed([(found[i].node.source, found[i].kind == "hidden") for i in code])
    for i, source in zip(code, kept, strict=True):
        if found[i].node.cell_type == "code" and _imports_answers(source):
            raise ParameterError(
                f"cell {found[i].number}: students' code would import altq.problems, which has "
                "the answers. Use it only inside a solution"
            )
        if found[i].kind == "hidden":
            found[i] = replace(found[i], source=source)
    joined: list[Piece] = []
    for hidden, run in groupby(found, lambda piece: piece.kind == "hidden"):
        if not hidden:
            joined += run
        elif source := "\n".join(piece.source for piece in run if piece.source):
            joined.append(
                Piece("cell", 0, node=new_code_cell(source, metadata={"tags": ["hide-input"]}))
            )
    return joined


def _for_students(piece: Piece) -> Iterator[Piece]:
    if piece.kind == "output":
        yield from _output(piece)
    elif piece.kind == "text" and ("output_type" in piece.node or COMPUTED in piece.node.metadata):
        yield from _with_code_cells(piece)
    elif piece.kind != "cell":
        yield piece
    elif "cell" not in removes(piece.node):
        cell = piece.node  # already a copy
        if cell.cell_type == "code":
            cell.outputs = shown_outputs(cell)
        yield piece


def _with_code_cells(piece: Piece) -> Iterator[Piece]:
    """Computed prose, in which a block of Python becomes a cell that a student can run."""
    lines, done = piece.source.split("\n"), 0
    for token in MYST.parse(piece.source):
        if token.type == "fence" and token.info == "python" and token.map and not token.level:
            if prose := "\n".join(lines[done : token.map[0]]).strip():
                yield replace(piece, source=prose)
            yield replace(piece, kind="cell", source="", node=new_code_cell(token.content.rstrip()))
            done = token.map[1]
    if prose := "\n".join(lines[done:]).strip():
        yield replace(piece, source=prose)


def _output(piece: Piece) -> Iterator[Piece]:
    """A figure, a table or printed text as prose, which running the notebook does not wipe."""
    data = piece.node.get("data", {"text/plain": piece.node.get("text", "")})
    plain = data.get("text/plain", "")
    if kind := next((x for x in ("image/png", "image/jpeg") if x in data), None):
        image = f"![{verbatim(plain)}](data:{kind};base64,{''.join(data[kind].split())})"
        yield replace(piece, kind="text", source=image)
    elif "text/latex" in data:
        yield replace(piece, kind="text", source=data["text/latex"])
    elif markup := data.get("text/html") or data.get("image/svg+xml"):
        if "altq-note" not in markup:
            yield replace(piece, kind="html", source=re.sub(r"\n\s*\n", "\n", markup))
    elif plain and WIDGET not in data:
        yield replace(piece, kind="text", source=f"````text\n{plain.rstrip()}\n````")


def _imports_answers(source: str) -> bool:
    for node in (node for statement in statements(source) for node in ast.walk(statement)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            if any(f"{start}{alias.name}".startswith("altq.problems") for alias in node.names):
                return True
    return False
