"""The cell of values that papermill or altq puts after a notebook's `parameters` cell."""

import ast
import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from .parameters_cell import assignments

TAG = "injected-parameters"
DECLARING = {"parameters", TAG}  # the tags of the cells that set the parameters
PAPERMILL_HEADING = "# Parameters\n"  # how papermill starts the cell
ALTQ_HEADING = "# These take the place of the parameters above.\n"
#: An environment variable. While altq executes a notebook, it names a file for the values read.
VALUES_READ_FILE = "ALTQ_VALUES_READ"


def fix_lambda_assignment(source: str) -> str:
    """Repair papermill's cell if it assigns to `lambda`, and return any other code unchanged.

    papermill turns `-p lambda 3` into `lambda = 3`, which is not Python. `λ = 3` is.
    """
    return (
        re.sub(r"(?m)^lambda = ", "λ = ", source)
        if source.startswith(PAPERMILL_HEADING)
        else source
    )


def as_source(value: Any) -> str:
    """Return Python source for a parameter's value."""
    if isinstance(value, list):
        return f"[{', '.join(map(as_source, value))}]"
    return f"float('{value}')" if value in (math.inf, -math.inf) else repr(value)


def cell_source(kept: str, values: Mapping[str, Any]) -> str:
    """Return the source of altq's injected cell: its heading, the code `kept`, and `values`."""
    lines = [*kept.splitlines(), *(f"{name} = {as_source(x)}" for name, x in values.items())]
    return ALTQ_HEADING + "\n".join(lines)


def injected_names(
    history: Sequence[str], passed: Collection[str], not_papermills: Collection[str]
) -> list[str]:
    """Return the injected names that a call of `altq.notebook.read` must take into account.

    `history` is the source of each cell that has been run, `passed` the names given to `read`, and
    `not_papermills` the sources that are known not to be papermill's cell.

    A kernel sees no tags, so papermill's cell is known by its form, and by its place right after
    the cell that declares the parameters. A name that is declared there but not passed to `read` is
    the notebook's own business, and is left out.
    """
    found: list[str] = []
    declared: list[str] = []
    for source in history:
        names = _assigned(source)
        if source.startswith(ALTQ_HEADING) or (
            set(declared) & set(passed) and _is_papermills(source, not_papermills)
        ):
            found = [name for name in names if name in passed or name not in declared]
            declared = []
        else:
            declared = names
    return [name for name in found if not name.startswith("PAPERMILL_")]


def since_parameters_cell(
    history: Sequence[str], names: Collection[str], not_papermills: Collection[str]
) -> Sequence[str]:
    """Return the cells that have been run, from the latest run of the `parameters` cell on.

    A kernel sees no tags, so that cell is taken to be the one that assigns most of `names` and was
    not injected. If there is none, the result is empty.
    """
    for i, source in reversed(list(enumerate(history))):
        injected = source.startswith(ALTQ_HEADING) or _is_papermills(source, not_papermills)
        if not injected and 2 * len(set(_assigned(source)) & set(names)) > len(names):
            return history[i:]
    return []


def _assigned(source: str) -> list[str]:
    try:
        return list(dict.fromkeys(x.name for x in assignments(source)))
    except SyntaxError:
        return []


def _is_papermills(source: str, not_papermills: Collection[str]) -> bool:
    """Return whether a cell looks as if papermill wrote it.

    Such a cell has papermill's heading and then only values, without a comment or a blank line.
    """
    if source in not_papermills or not (source.startswith(PAPERMILL_HEADING) and _assigned(source)):
        return False
    body = ast.parse(source).body
    written = "".join(f"{ast.get_source_segment(source, x)}\n" for x in body)
    names = {x.id for statement in body for x in ast.walk(statement) if isinstance(x, ast.Name)}
    return f"{source}\n" == PAPERMILL_HEADING + written and names <= {*_assigned(source), "float"}
