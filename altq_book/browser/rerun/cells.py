"""Run a page's cells one by one, with the variables that they share.

The variables are remembered as each cell leaves them. So a cell that the reader edits can be run
again from just where it began, without the cells above it. A cell that fails loses the variables
that it assigns, so that no later cell can pass an older value off as new.
"""

import ast
from collections.abc import Callable, Mapping
from typing import Any

from altq.core.model import changed_values

from ...outputs import page_outputs
from ...parameters.cells.added_names import NamesRead
from ...parameters.cells.injected_cell import DECLARING, as_source
from ...parameters.cells.parameters_cell import literals, with_values
from ...parameters.kinds import parse_any
from ...widgets.exercises.run_code import error_part, execute, names_in
from .values import changed, notebook_of

_variables: dict[str, Any] = {}
#: Before each cell: the variables, and the names that failed cells above it would have set.
_before: list[tuple[dict[str, Any], set[str]]] = [({"__name__": "__main__"}, set())]
#: The reader's values, where they differ from the book's.
_changes: dict[str, Any] = {}
#: The code of each cell that sets parameters, and that code with her values written into it.
_rewritten: dict[str, str] = {}
#: Those of her values for which these cells have no line.
_added: dict[str, Any] = {}


def use_values(document: Mapping[str, Any], changes: Mapping[str, str]) -> None:
    """Take the reader's values, as `values.check` returned them, for the cells that run next."""
    values = changed(notebook_of(document), changes)
    for known in (_changes, _added):
        known.clear()
        known.update(values)
    for code in (x["source"] for x in document["cells"] if DECLARING & set(x["tags"])):
        _rewritten[code] = with_values(code, {name: as_source(x) for name, x in _changes.items()})
        for name in literals(code):
            _added.pop(name, None)


def run_cell(place: int, code: str, declares: bool, send: Callable[[dict[str, Any]], None]) -> str:
    """Run the cell at this place, counted from 0. Each cell above it must have been run.

    The reader's values are written into the cells that set them, so that what those compute from
    them follows. Her other values are set after the last such cell, which `declares`. The result is
    "ran", "failed", or "skipped" if the cell needs something from one that failed.
    """
    del _before[place + 1 :]
    variables, lost = _before[place]
    _variables.clear()  # it must stay the same dict, since the cells' functions refer to it
    _variables.update(variables)
    file, result = f"<cell {place}>", "ran"
    try:
        with page_outputs.collected(send) as output:
            execute(_rewritten.get(code, code), file, _variables, output)
    except BaseException as error:
        result = "skipped" if isinstance(error, NameError) and error.name in lost else "failed"
        if result == "failed":
            send(error_part(error, code, file))
        # A later cell must not take an older or half-made value for this cell's result.
        lost = lost | names_in(code, ast.Store)
        for name in names_in(code, ast.Store):
            _variables.pop(name, None)
    if declares:
        _variables.update(_added)
    _before.append((dict(_variables), lost))
    return result


# `altq.notebook` calls the rest. In a kernel it calls those of `execution/inside_kernel.py`.


def with_injected(passed: Mapping[str, Any], figure: str | None) -> dict[str, Any]:
    """Return the values passed to `read`, changed by any that the reader gave under other names."""
    return from_parameters_cell(passed, NamesRead(list(passed), figure))


def from_parameters_cell(namespace: Mapping[str, Any], names: NamesRead) -> dict[str, Any]:
    """Return the values for `read_parameters`: the notebook's own, and then the reader's."""
    added = {name for name in _changes if name in names.known and name not in names.own}
    cell = {k: parse_any(k, namespace[k]) for k in names.known if k in namespace and k not in added}
    changes = {
        k: parse_any(k, namespace.get(k, x)) for k, x in _changes.items() if k in names.known
    }
    return changed_values(names.in_force(cell), changes)


def record_values_read(values: Mapping[str, Any]) -> None:
    """Do nothing: a page keeps no record of a run."""


def values_in_force(namespace: Mapping[str, Any], original: Mapping[str, Any]) -> dict[str, Any]:
    """Return no values, so that no banner is made: the page has a notice of its own."""
    return {}
