"""The assignments in a notebook's `parameters` cell, read and changed without running it."""

import ast
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from altq.core.validation import ParameterError

from ..kinds import COMPUTED, is_text
from ..parse_values import parse


class Assignment(NamedTuple):
    """A statement that gives one name a value."""

    name: str
    value: Any  # an expression of `ast`
    last_line: int


def assignments(source: str) -> list[Assignment]:
    """Return the assignments to single names at the top level of the code, in order."""
    found = []
    for statement in ast.parse(source).body:
        match statement:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                found.append(Assignment(name, value, statement.end_lineno or 1))
    return found


def literals(source: str) -> dict[str, Any]:
    """Return what the code assigns to each name, with COMPUTED for a value that it computes."""
    return {name: literal(name, value) for name, value, _ in assignments(source)}


def literal(name: str, node: ast.expr) -> Any:
    """The number, text, list, switch or None that an expression spells out, or else COMPUTED."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str | int | None):
        return node.value
    with suppress(ValueError, TypeError):
        if isinstance(node, ast.List) and is_text(texts := ast.literal_eval(node)):
            return texts
    try:
        return parse(name, re.sub(r"(math|np)\.|float\('(.*?)'\)", r"\2", ast.unparse(node)))
    except ParameterError:
        return COMPUTED


def with_values(source: str, values: Mapping[str, str]) -> str:
    """Return the code with other values assigned to some names.

    >>> with_values("λ = 8  # rate", {"λ": "9.5"})
    'λ = 9.5  # rate'
    """
    code = source.encode()  # the parser counts bytes
    starts = [0, *(found.end() for found in re.finditer(rb"\n", code))]
    last = {name: x for name, x, _ in assignments(source)}
    spans = [
        (starts[x.lineno - 1] + x.col_offset, starts[x.end_lineno - 1] + x.end_col_offset, name)
        for name, x in last.items()
        if name in values
    ]
    for start, end, name in sorted(spans, reverse=True):
        code = code[:start] + values[name].encode() + code[end:]
    return code.decode()


def without_assignments(source: str, names: Collection[str]) -> str:
    """Return the code without its comments and its assignments to these names.

    >>> without_assignments("# Mine\\nx = 1; y = 2", ["x"])
    'y = 2'
    """
    kept = [
        statement
        for statement in ast.parse(source).body
        if not any(x.name in names for x in assignments(ast.unparse(statement)))
    ]
    return "\n".join(map(ast.unparse, kept))


def without_lines(source: str, names: Collection[str]) -> str:
    """Return the code without its assignments to these names. The others keep their comments.

    >>> without_lines("x = 1  # one\\ny = 2  # two", ["x"])
    'y = 2  # two'
    """
    found = [x for x in assignments(source) if x.name in names]
    gone = {number for x in found for number in range(x.value.lineno, x.last_line + 1)}
    kept = "\n".join(x for number, x in enumerate(source.split("\n"), 1) if number not in gone)
    bare = without_assignments(source, names)
    with suppress(SyntaxError):
        if without_assignments(kept, []) == bare:
            return kept
    return bare  # one of them shared its line with other code
