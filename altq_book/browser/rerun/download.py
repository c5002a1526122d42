"""Write a reader's values, and the code that she has edited, into the notebook she downloads."""

import json
from collections.abc import Mapping
from typing import Any

from ...documents.cell_tags import tags
from ...documents.merge_injected_cell import merge_injected_cell
from ...parameters.cells import injected_cell
from .values import changed, notebook_of


class Cell(dict):
    """A cell of a notebook's JSON, with the attributes that nbformat would give it."""

    @property
    def cell_type(self) -> str:
        return self["cell_type"]

    @property
    def source(self) -> str:
        return "".join(self["source"])

    @source.setter
    def source(self, text: str) -> None:
        self["source"] = text


def own_notebook(
    text: str, document: Mapping[str, Any], changes: Mapping[str, str], edits: Mapping[str, str]
) -> str:
    """Return the notebook in `text` with her values, and without the outputs of the book's.

    `edits` has her code for any cell that she changed, by the code that the cell had.
    """
    notebook = json.loads(text)
    cells = [Cell(cell) for cell in notebook["cells"]]
    earlier = "\n".join(cell.source for cell in cells if injected_cell.TAG in tags(cell))
    cells = [cell for cell in cells if injected_cell.TAG not in tags(cell)]
    kept = earlier.removeprefix(injected_cell.ALTQ_HEADING)
    source = injected_cell.cell_source(kept, changed(notebook_of(document), changes))
    place = next(i for i, cell in enumerate(cells, 1) if "parameters" in tags(cell))
    metadata = {"tags": [injected_cell.TAG]}
    cells.insert(place, Cell(cell_type="code", id="values", metadata=metadata, source=source))
    for cell in cells:
        if cell.cell_type == "code":
            code = edits.get(cell.source, cell.source)
            cell.update(source=code, outputs=[], execution_count=None)
    notebook["cells"] = merge_injected_cell(cells)
    notebook["metadata"].pop("widgets", None)
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
