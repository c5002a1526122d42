"""Write a run's values into its `parameters` cell, so that a saved notebook states them once."""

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
    tagged = {tag: cell for cell in cells for tag in tags(cell)}
    defaults, given = tagged.get("parameters"), tagged.get(injected_cell.TAG)
    if not (defaults and given):
        return list(cells)
    try:
        values = {name: ast.unparse(x) for name, x, _ in assignments(given.source)}
        names = [x.id for x in ast.walk(ast.parse(defaults.source)) if isinstance(x, ast.Name)]
    except SyntaxError:  # another language
        return list(cells)
    declared = {x.name for x in assignments(defaults.source)}
    if any(names.count(name) > (name in declared) for name in values):
        return list(cells)  # the merged cell would not compute what these two did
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
