"""Write a run's values into its `parameters` cell, so that what follows from them is right."""

import ast
from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from altq.core.parameters import CYCLE, RATES

from ..parameters.cells import injected_cell
from ..parameters.cells.added_names import names_read_in
from ..parameters.cells.parameters_cell import (
    assignments,
    with_values,
    without_assignments,
    without_lines,
)
from .cell_tags import tags


def merge_injected_cell(cells: Sequence[Any]) -> list[Any]:
    """Return the cells with the injected values written into the `parameters` cell.

    Whatever else the injected cell holds stays below it.
    """
    tagged = {tag: cell for cell in reversed(cells) for tag in tags(cell)}
    defaults, given = tagged.get("parameters"), tagged.get(injected_cell.TAG)
    if not (defaults and given):
        return list(cells)
    try:
        spelt = {name: x for name, x, _ in assignments(given.source)}
        declared = {x.name for x in assignments(defaults.source)}
    except SyntaxError:  # another language
        return list(cells)
    values = {name: ast.unparse(x) for name, x in spelt.items() if not _uses_variables(x)}
    declared &= values.keys()
    merged, rest = deepcopy(defaults), deepcopy(given)
    merged.source = with_values(defaults.source, values)
    if reads := names_read_in(x.source for x in cells if x.cell_type == "code"):
        # Such a cell takes the other names too. Below it, plain papermill would discard them.
        added = [name for name in values if name in reads.known and name not in declared]
        for new, old in ((RATES, CYCLE), (CYCLE, RATES)):
            if values.keys() >= set(new):
                merged.source = without_lines(merged.source, old)
        merged.source = "\n".join([merged.source, *(f"{name} = {values[name]}" for name in added)])
        declared |= set(added)
    rest.source = injected_cell.cell_source(kept := without_assignments(given.source, declared), {})
    changed = [merged if x is defaults else rest if x is given else x for x in cells]
    return [cell for cell in changed if kept or cell is not rest]


def _uses_variables(value: ast.expr) -> bool:
    """Such a value must stay below the `parameters` cell, which sets those variables."""
    return any(isinstance(x, ast.Name) and x.id != "float" for x in ast.walk(value))
