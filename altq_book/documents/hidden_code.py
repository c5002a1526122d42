"""Find the least of a notebook's hidden code that its visible cells need in order to run.

Hidden code may import or compute the answers, so a student's copy has none of it by default. But
a starter cell may use `m` or `np`. Walking back from such a cell, a hidden statement is kept if
it makes or changes a name that is still wanted.
"""

import ast
import builtins
import warnings
from collections.abc import Iterable, Sequence
from functools import lru_cache

from IPython.core.inputtransformer2 import TransformerManager


def needed_code(cells: Sequence[tuple[str, bool]]) -> list[str]:
    """Given each cell's code and whether it is hidden, the code that each must keep.

    >>> needed_code([("import os, sys\\nx = os.sep\\nsecret = 2", True), ("print(x)", False)])
    ['import os\\nx = os.sep', 'print(x)']
    """
    wanted: set[str] = set()
    kept: list[str] = []
    for source, hidden in reversed(cells):
        lines: list[str] = []
        for statement in reversed(statements(source)):
            if hidden and isinstance(statement, ast.Import | ast.ImportFrom):
                statement.names = [x for x in statement.names if _is_wanted(x, wanted)]
                if not statement.names:
                    continue
            elif hidden and not wanted & (names_assigned(statement) | names_mutated(statement)):
                continue
            wanted = (wanted - always_assigned(statement)) | names_read(statement)
            lines.insert(0, ast.unparse(statement))
        kept.insert(0, "\n".join(lines) if hidden else source)
    return kept


def statements(source: str) -> list[ast.stmt]:
    """Parse a cell into statements. Invalid Python, such as starter code with blanks, has none."""
    try:
        return parse_cell(source).body
    except SyntaxError:
        return []


def parse_cell(source: str) -> ast.Module:
    """Parse a cell, which may have IPython's magics, or else raise a SyntaxError."""
    with warnings.catch_warnings(action="ignore"):
        return ast.parse(_as_python(source))


@lru_cache(maxsize=256)  # each handout of a class has the same code
def _as_python(source: str) -> str:
    return TransformerManager().transform_cell(source)


def _is_wanted(alias: ast.alias, wanted: set[str]) -> bool:
    return bool(wanted - set(dir(builtins))) if alias.name == "*" else _bound(alias) in wanted


def _bound(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def names_read(statement: ast.stmt) -> set[str]:
    """The names whose earlier values a statement reads."""
    nodes = list(ast.walk(statement))
    read = {x.id for x in nodes if isinstance(x, ast.Name) and isinstance(x.ctx, ast.Load)}
    own = {x.arg for x in nodes if isinstance(x, ast.arg)}
    if isinstance(statement, ast.FunctionDef):
        own |= {name for inner in statement.body for name in names_assigned(inner)}
    for node in nodes:
        if isinstance(node, ast.comprehension | ast.For):
            own |= names_assigned(node.target)
    return (read - own) | (
        names_assigned(statement) if isinstance(statement, ast.AugAssign) else set()
    )


def names_used(sources: Iterable[str]) -> set[str]:
    """The names that any of these cells reads."""
    return {name for source in sources for x in statements(source) for name in names_read(x)}


def names_assigned(node: ast.AST) -> set[str]:
    """The names that a statement may give a value."""
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.alias):
        return {_bound(node)}
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Store) else set()
    if isinstance(node, ast.comprehension):
        return set()
    return {name for child in ast.iter_child_nodes(node) for name in names_assigned(child)}


def always_assigned(statement: ast.stmt) -> set[str]:
    """Return the names that a statement is sure to assign.

    A branch or a loop may not run, and then an earlier value counts.
    """
    unsure = isinstance(statement, ast.If | ast.For | ast.While | ast.Try)
    return set() if unsure else names_assigned(statement)


def names_mutated(statement: ast.stmt) -> set[str]:
    """Return the names changed in place, such as x in `x[0] = 1`, `x.size = 1` or `x.append(1)`."""
    names = set()
    for node in ast.walk(statement):
        target: ast.AST | None = None
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            target = node
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            target = node.value.func if isinstance(node.value.func, ast.Attribute) else None
        while isinstance(target, ast.Subscript | ast.Attribute):
            target = target.value
        if isinstance(target, ast.Name):
            names.add(target.id)
    return names
