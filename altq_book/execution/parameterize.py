"""Giving a notebook its values, and learning which it read.

A run's record, banner and summary all come from what was read, and so cannot differ from its data.
"""

import ast
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell

from altq._inputs.parse_values import format_value
from altq.core.model import changed_values

from ..documents.changed_values_banner import set_banner
from ..documents.hidden_code import names_assigned, names_read, statements
from ..inputs import injected_cell
from ..inputs.error_locations import note
from ..inputs.parameters_cell import literal, with_values
from .notebook_parameters import ORIGINAL, Notebook


def read_document(path: Path) -> Any:
    """The whole notebook, as nbformat holds it."""
    return nbformat.reads(path.read_text("utf-8-sig"), 4)


def replace_defaults(notebook: Notebook, values: Mapping[str, float]) -> Any:
    """The notebook with these values in its `parameters` cell, as a student's handout has them."""
    document = read_document(notebook.path)
    set_banner(document.cells, "")  # one from an earlier run would not be true of these
    cell = next(cell for cell in document.cells if "parameters" in _tags(cell))
    cell.source = with_values(cell.source, {name: repr(x) for name, x in values.items()})
    return document


def inject_values(notebook: Notebook, values: Mapping[str, Any]) -> Any:
    """The notebook, with one injected cell for the values that are not its defaults."""
    document = read_document(notebook.path)
    cells = [cell for cell in document.cells if injected_cell.TAG not in _tags(cell)]
    changed = {name: x for name, x in values.items() if x != notebook.defaults.get(name)}
    if changed or notebook.leftover:
        source = injected_cell.cell_source(notebook.leftover, changed)
        place = next((i for i, cell in enumerate(cells, 1) if "parameters" in _tags(cell)), 0)
        cells.insert(place, new_code_cell(source, metadata={"tags": [injected_cell.TAG]}))
    document.cells = cells
    document.nbformat_minor = 5  # so that a cell may have an id
    return document


def values_read(notebook: Notebook, document: Any, passed: Mapping[str, Any]) -> dict[str, Any]:
    """The values `passed` to `altq.notebook.read`, and any other as it was when first used."""
    values = _at_first_use(document, {*notebook.defaults, *notebook.computed})
    read = changed_values(values, {k: x for k, x in passed.items() if k in notebook.known})
    return {k: values[k] if values.get(k) == x else x for k, x in read.items()}


def report_changes(
    notebook: Notebook, document: Any, given: Mapping[str, Any], read: Mapping[str, Any]
) -> None:
    """Give the document its banner, and tell the user of any value that did not arrive."""
    for name, x in given.items():
        if read.get(name) != x:
            fate = f"reads {format_value(read[name])}" if name in read else "never reads that value"
            note(f"{notebook.name} was given {name} = {format_value(x)}, but its own code {fate}")
    before = notebook.original
    changed = [k for k, x in read.items() if x != before.get(k) and (k in before or k in given)]
    changes = [
        f"{name} = {format_value(read[name])}"
        + (f" (was {format_value(before[name])})" if name in before else "")
        for name in changed
    ]
    set_banner(document.cells, "; ".join(changes))
    document.metadata.pop(ORIGINAL, None)
    if originals := {k: injected_cell.as_source(before[k]) for k in changed if k in before}:
        document.metadata[ORIGINAL] = originals


def _at_first_use(document: Any, names: set[str]) -> dict[str, Any]:
    """The value that the code spells out for each name before it first uses that name.

    A value that the notebook computes is left out, since only `read` could tell it.
    """
    values: dict[str, Any] = {}
    begun = False
    for cell in document.cells:
        declares = bool({"parameters", injected_cell.TAG} & set(_tags(cell)))
        begun = begun or declares
        for statement in statements(cell.source) if begun and cell.cell_type == "code" else []:
            if not declares:
                names = names - names_read(statement)
            for name in names_assigned(statement) & names:
                match statement:
                    case ast.Assign([ast.Name()], value) | ast.AnnAssign(_, _, ast.expr() as value):
                        values[name] = literal(name, value)
                    case _:
                        values[name] = None
    return {name: x for name, x in values.items() if x is not None}


def _tags(cell: Any) -> list[str]:
    return cell.metadata.get("tags", [])
