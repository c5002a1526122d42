"""Choose the code that a page carries, so that a reader can rerun it with her own values.

The exercises and their solutions are about the book's values, and their code holds answers. So it
stays out. A graded set is stricter still: hidden code goes into its page only if the cell has the
tag `public`, or as far as a cell with that tag needs it.
"""

import ast
from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import Any

from ...documents import hidden_code
from ...documents.blocks import code_cells
from ...documents.cell_tags import PUBLIC, SKIP_RERUN, removed_parts, shown_outputs, tags
from ...documents.hidden_code import needed_code, statements
from ...parameters.cells import injected_cell
from ...parameters.cells.injected_cell import DECLARING

NOT_RERUN = {"starter", "skip-execution", SKIP_RERUN}


def page_code(cells: Sequence[Any], graded: bool) -> list[dict[str, Any]]:
    """Return the cells to run, each with its `index` among those of the page.

    There are none if the page has no parameters, or if it is a graded set that shows something
    which only its hidden code could bring up to date.
    """
    found = [
        (index, cell, part)
        for index, cell, part in code_cells(cells)
        if (part == "text" or graded and part == "exercise")
        and not (NOT_RERUN & set(tags(cell)) or _calls(cell, "check") or _calls(cell, "marked"))
    ]
    sources = [cell.source for _, cell, _ in found]
    if graded:
        secret = [_is_hidden(cell) and not _is_public(cell) for _, cell, _ in found]
        for (_, cell, _), is_secret in zip(found, secret, strict=True):
            if is_secret and (cell.outputs or "parameters" in tags(cell)):
                return []
        sources = needed_code(list(zip(sources, secret, strict=True)))
    if not any("parameters" in tags(cell) for _, cell, _ in found):
        return []
    last = max(index for index, cell, _ in found if DECLARING & set(tags(cell)))
    following = _following([cell for _, cell, _ in found])
    return [
        {
            "index": index,
            "type": "code",
            "source": source,
            "tags": [tag for tag in tags(cell) if tag in DECLARING],
            "declares": index == last,
            "follows": follows,
            "shown": not removed_parts(cell) & {"cell", "output"},
            "editable": part == "text" and not (_is_hidden(cell) or DECLARING & set(tags(cell))),
        }
        for (index, cell, part), source, follows in zip(found, sources, following, strict=True)
        if source.strip()
    ]


def with_public_code(cells: Sequence[Any]) -> list[Any]:
    """Return a graded set's cells with the public code in view, for the copy that she can rerun."""
    copies = deepcopy(list(cells))
    for cell in filter(_is_public, copies):
        cell.outputs = shown_outputs(cell)
        cell.metadata["tags"] = [x for x in tags(cell) if x not in ("remove-input", "remove-cell")]
    return copies


def _following(cells: Sequence[Any]) -> Iterator[bool]:
    """Say of each cell whether it uses a parameter, or anything that was computed from one."""
    names = {"globals"}  # by which `read_parameters` gets them
    for cell in cells:
        declares = follows = bool(DECLARING & set(tags(cell)))
        for statement in statements(cell.source):
            if declares or names & hidden_code.names_read(statement):
                names |= hidden_code.names_assigned(statement) | hidden_code.names_mutated(
                    statement
                )
                follows = True
            else:
                names -= hidden_code.always_assigned(statement)
        yield follows


def _calls(cell: Any, name: str) -> bool:
    """Whether a cell calls this function of `altq.notebook`."""
    nodes = (node for statement in statements(cell.source) for node in ast.walk(statement))
    called = {ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)}
    return bool(called & {name, f"notebook.{name}", f"altq.notebook.{name}"})


def _is_hidden(cell: Any) -> bool:
    return bool(removed_parts(cell) & {"cell", "input"})


def _is_public(cell: Any) -> bool:
    """The values that `altq build` injects are on the page in any case."""
    return cell.cell_type == "code" and bool({PUBLIC, injected_cell.TAG} & set(tags(cell)))
