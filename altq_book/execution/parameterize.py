"""Giving a notebook its values, and learning which it read.

A run's record, banner and summary all come from what was read, and so cannot differ from its data.
"""

import ast
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from nbformat.v4 import new_code_cell, new_output

from altq.core.model import changed_values

from ..documents.cell_tags import BANNER, tags
from ..documents.changed_values_banner import TITLE, banner_text, remove_banner
from ..documents.hidden_code import names_assigned, names_read, names_used, statements
from ..documents.merge_injected_cell import merge_injected_cell
from ..documents.notebook_files import read_document
from ..messages import note
from ..parameters.cells import injected_cell
from ..parameters.cells.added_names import WARNED, WARNING
from ..parameters.cells.injected_cell import DECLARING
from ..parameters.cells.parameters_cell import literal
from ..parameters.kinds import COMPUTED, differing
from ..parameters.parse_values import format_value
from .notebook_parameters import ORIGINAL, Notebook

READING = re.compile(r"(?m)^[^#\n]*(?<![\w.])([\w.]*notebook\.)?read(_parameters)?\(")


def inject_values(notebook: Notebook, values: Mapping[str, Any]) -> Any:
    """The notebook with these values, as if they had been typed into its `parameters` cell.

    So whatever that cell computes from them is computed again. A value that has no place there
    goes into an injected cell below it.
    """
    document = read_document(notebook.path)
    remove_banner(document.cells)
    cells = [cell for cell in document.cells if injected_cell.TAG not in tags(cell)]
    changed = differing(values, notebook.defaults)
    if changed or notebook.leftover:
        source = injected_cell.cell_source(notebook.leftover, changed)
        place = next((i for i, cell in enumerate(cells, 1) if "parameters" in tags(cell)), 0)
        cells.insert(place, new_code_cell(source, metadata={"tags": [injected_cell.TAG]}))
    document.cells = merge_injected_cell(cells)
    return document


def values_read(notebook: Notebook, document: Any, passed: Mapping[str, Any]) -> dict[str, Any]:
    """The values `passed` to `altq.notebook.read`, and any other as it was when first used."""
    values = _at_first_use(document, {*notebook.defaults, *notebook.computed})
    read = changed_values(values, {k: x for k, x in passed.items() if k in notebook.known})
    return {k: values[k] if values.get(k, COMPUTED) == x else x for k, x in read.items()}


def report_changes(
    notebook: Notebook, document: Any, given: Mapping[str, Any], passed: Mapping[str, Any]
) -> None:
    """Give the document its banner, and tell the user of any value that did not arrive."""
    read = values_read(notebook, document, passed)
    for name, x in differing(given, read).items():
        fate = f"reads {format_value(read[name])}" if name in read else "never reads that value"
        note(f"{notebook.name} was given {name} = {format_value(x)}, but its own code {fate}")
    before = notebook.original
    changed = {k: x for k, x in read.items() if x != before.get(k) and (k in before or k in given)}
    document.metadata.pop(ORIGINAL, None)
    if changed:
        original = {**passed, **dict.fromkeys(changed), **before}
        cell = banner_cell(banner_text(changed, original), original)
        document.cells.insert(_banner_place(document.cells, original), cell)
        replaced = [*changed, *(name for name in before if name not in read)]
        document.metadata[ORIGINAL] = {k: injected_cell.as_source(original[k]) for k in replaced}


def report_ignored_names(notebook: Notebook, document: Any, keep: bool) -> None:
    """Repeat on the terminal each warning of a name that looks like a parameter and is not used.

    The kernel could not see the cells that were still to run, so a name that they use is dropped
    here. Without `keep`, the document loses the other warnings too.
    """
    code = [cell for cell in document.cells if cell.cell_type == "code"]
    used = names_used(cell.source for cell in code)
    for cell in code:
        for output in [x for x in cell.outputs if WARNED in x.get("metadata", {})]:
            if ignored := output.metadata[WARNED] not in used:
                note(f"{notebook.name}: {output.data['text/markdown'].removeprefix(WARNING)}")
            if not (ignored and keep):
                cell.outputs.remove(output)


def banner_cell(text: str, original: Mapping[str, Any]) -> Any:
    """Return the cell that compares the values in force with `original`, having shown `text`."""
    pairs = "".join(
        f"    {name!r}: {injected_cell.as_source(x)},\n" for name, x in original.items()
    )
    return new_code_cell(
        "# @title This code says which values differ from the original ones.\n"
        "import altq.notebook\n\n"
        f"altq.notebook.warn_of_changes(globals(), {{\n{pairs}}})",
        outputs=[new_output("display_data", {"text/markdown": text, "text/plain": TITLE})],
        metadata={"tags": [BANNER, "remove-cell"], "jupyter": {"source_hidden": True}},
    )


def _banner_place(cells: Sequence[Any], names: Collection[str]) -> int:
    """Where the values in force are known: once they are read, or else before they are used."""
    start = max((i for i, cell in enumerate(cells, 1) if DECLARING & set(tags(cell))), default=0)
    later = list(enumerate(cells))[start:]
    code = {i: cell.source for i, cell in later if cell.cell_type == "code"}
    reading = (i + 1 for i, source in code.items() if READING.search(source))
    using = (i for i, source in code.items() if names_used([source]) & set(names))
    return next(reading, None) or next(using, start)


def _at_first_use(document: Any, names: set[str]) -> dict[str, Any]:
    """The value that the code spells out for each name before it first uses that name.

    A value that the notebook computes is left out, since only `read` could tell it.
    """
    values: dict[str, Any] = {}
    begun = False
    for cell in document.cells:
        declares = bool(DECLARING & set(tags(cell)))
        begun = begun or declares
        for statement in statements(cell.source) if begun and cell.cell_type == "code" else []:
            if not declares:
                names = names - names_read(statement)
            for name in names_assigned(statement) & names:
                match statement:
                    case ast.Assign([ast.Name()], value) | ast.AnnAssign(_, _, ast.expr() as value):
                        values[name] = literal(name, value)
                    case _:
                        values[name] = COMPUTED
    return {name: x for name, x in values.items() if x is not COMPUTED}
