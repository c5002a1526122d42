"""The cell of values that papermill or altq puts after a notebook's `parameters` cell."""

import ast
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from .parameters_cell import assignments

TAG = "injected-parameters"
PAPERMILL_HEADING = "# Parameters\n"  # how papermill starts the cell
ALTQ_HEADING = "# These take the place of the parameters above.\n"
VALUES_READ_FILE = (
    "ALTQ_VALUES_READ"  # set while altq executes a notebook: a file for the values that it reads
)


def as_python(source: str) -> str:
    """papermill turns `-p lambda 3` into `lambda = 3`, which is not Python. `λ = 3` is."""
    return (
        re.sub(r"(?m)^lambda = ", "λ = ", source)
        if source.startswith(PAPERMILL_HEADING)
        else source
    )


def as_source(value: Any) -> str:
    """Python for a text, a number or a list of numbers."""
    return (
        repr(value) if isinstance(value, str) else re.sub(r"-?inf", r"float('\g<0>')", repr(value))
    )


def cell_source(kept: str, values: Mapping[str, Any]) -> str:
    """Our cell: some code that is kept, and then these values."""
    lines = [*kept.splitlines(), *(f"{name} = {as_source(x)}" for name, x in values.items())]
    return ALTQ_HEADING + "\n".join(lines)


def injected_names(
    history: Sequence[str], passed: Collection[str], not_papermills: Collection[str]
) -> list[str]:
    """The injected names that concern a call of `read`, given the cells that have been run.

    A kernel sees no tags, so papermill's cell is known by its form, and by its place right after
    the cell that declares the parameters. What that cell declares and does not pass is its own.
    """
    found: list[str] = []
    declared: list[str] = []
    for source in history:
        names = _assigned(source)
        if source.startswith(ALTQ_HEADING) or (
            source not in not_papermills and set(declared) & set(passed) and _has_its_form(source)
        ):
            found = [name for name in names if name in passed or name not in declared]
            declared = []
        else:
            declared = names
    return [name for name in found if not name.startswith("PAPERMILL_")]


def _assigned(source: str) -> list[str]:
    try:
        return list(dict.fromkeys(x.name for x in assignments(source)))
    except SyntaxError:
        return []


def _has_its_form(source: str) -> bool:
    """Its heading, and then only values as papermill writes them, without a comment or a gap."""
    if not (source.startswith(PAPERMILL_HEADING) and _assigned(source)):
        return False
    body = ast.parse(source).body
    written = "".join(f"{ast.get_source_segment(source, x)}\n" for x in body)
    names = {x.id for statement in body for x in ast.walk(statement) if isinstance(x, ast.Name)}
    return f"{source}\n" == PAPERMILL_HEADING + written and names <= {*_assigned(source), "float"}
