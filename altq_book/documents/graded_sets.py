"""Tell a graded set, whose solutions are withheld from the site, from an ordinary chapter.

A graded set is a notebook that calls `altq.notebook.marked`. The notebook with the name
problem-set is one in any case, because in an edition of format 1 it has no such calls.
"""

import ast
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from nbformat import ValidationError

from ..parameters.typed_answers import MARKED
from .hidden_code import statements
from .notebook_files import as_document

PROBLEM_SET = "problem-set"


def is_graded_file(path: Path) -> bool:
    """Whether the notebook at this path is a graded set. A file that is no notebook is not."""
    if path.stem == PROBLEM_SET:
        return True
    data = path.read_bytes() if path.is_file() else b""
    return b"marked" in data and _is_graded_json(data)


@lru_cache(maxsize=32)  # a build asks about each page several times
def _is_graded_json(data: bytes) -> bool:
    try:
        return is_graded(as_document(data.decode("utf-8-sig")).cells)
    except (ValueError, AttributeError, ValidationError):
        return False


def is_graded(cells: Sequence[Any]) -> bool:
    """Whether the cells use `marked`, under whichever name they import it.

    A call from a module of the teacher's own shows only in the outputs, once the cells have run.
    """
    code = [cell for cell in cells if cell.cell_type == "code"]
    if any(MARKED in x.get("metadata", {}) for cell in code for x in cell.get("outputs", [])):
        return True
    nodes = [node for cell in code for x in statements(cell.source) for node in ast.walk(x)]
    read = {
        ast.unparse(node)
        for node in nodes
        if isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Load)
    }
    return not read.isdisjoint(_names_for_marked(nodes))


def _names_for_marked(nodes: Sequence[ast.AST]) -> set[str]:
    """Return each way in which code with these imports can spell `altq.notebook.marked`."""
    full = "altq.notebook.marked"
    names = {full}
    if not any(_defines(node, "marked") for node in nodes):  # it may come by way of another module
        names.add("marked")
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            module = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                imported = module + alias.name
                if alias.name == "*" and full.startswith(module):
                    names.add(full.removeprefix(module))
                elif f"{full}.".startswith(f"{imported}."):
                    names.add((alias.asname or alias.name) + full.removeprefix(imported))
    return names


def _defines(node: ast.AST, name: str) -> bool:
    match node:
        case ast.FunctionDef(name=own) | ast.arg(arg=own) | ast.Name(id=own, ctx=ast.Store()):
            return own == name
    return False
