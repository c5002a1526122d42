"""Write a reader's values, and the code that she has edited, into the notebook she downloads."""

import json
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from ...documents.cell_tags import tags
from ...documents.merge_injected_cell import merge_injected_cell
from ...parameters.cells import injected_cell
from ...widgets.explorers.plots import SHOW
from .values import changed, notebook_of

NOT_RUN: dict[str, Any] = {"outputs": [], "execution_count": None}
#: In a function, its names cannot replace those of the notebook's own cells.
HER_PLOT = """# The plot as you had set its controls in the online book
def as_you_set_it():
    from altq.notebook import show
{}
    show(plot)


as_you_set_it()"""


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
    text: str,
    document: Mapping[str, Any],
    changes: Mapping[str, str],
    editors: Sequence[Mapping[str, Any]] = (),
    plots: Sequence[Mapping[str, str]] = (),
) -> str:
    """Return the notebook in `text` with her values, and without the outputs of the book's.

    `editors` has each editor's `original` and its present `code`, in the page's order, and whether
    it is an exercise's `starter`. `plots` has the `code` of each explorer that she has moved, and
    the `original` code of the cell that shows it.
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
    notebook["cells"], editors = [], list(editors)
    for cell in merge_injected_cell(cells):
        notebook["cells"].append(cell)
        if cell.cell_type != "code":
            continue
        original, starter = cell.source.strip(), "starter" in tags(cell)
        own = [x for x in editors if (x["original"].strip(), x["starter"]) == (original, starter)]
        cell.update(source=own[0]["code"] if own else cell.source, **NOT_RUN)
        editors = [x for x in editors if not own or x is not own[0]]
        for plot in (x for x in plots if x["original"].strip() == original):
            code = HER_PLOT.format(textwrap.indent(plot["code"].removesuffix(SHOW), "    "))
            name = f"plot-{len(notebook['cells'])}"
            notebook["cells"].append(
                Cell(cell_type="code", id=name, metadata={}, source=code, **NOT_RUN)
            )
    notebook["metadata"].pop("widgets", None)
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
