"""Write a notebook's blocks as an .ipynb file that reads well in plain JupyterLab and Colab."""

import ast
from collections.abc import Mapping, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from ..inputs import injected_cell
from ..inputs.parameters_cell import assignments, with_values, without_assignments
from .blocks import MYST, Block, split_blocks
from .myst_to_markdown import to_plain_markdown

FOLDED = "jp-MarkdownHeadingCollapsed"


def plain_blocks(document: Any, folder: Path) -> list[Block]:
    """Convert a whole notebook to blocks of plain Markdown, with its injected values merged in."""
    return to_plain_markdown(split_blocks(_merge_injected_cell(document.cells)), folder)


def write(path: Path, found: Sequence[Block], metadata: Any, fold: bool = True) -> None:
    """Write blocks of plain Markdown as a notebook, with exercises and solutions under headings.

    With `fold`, each solution's heading starts collapsed.
    """
    cells = _notebook_cells(found, fold)
    metadata = {key: x for key, x in metadata.items() if key != "papermill"}
    for number, cell in enumerate(cells, 1):
        cell.id = f"cell-{number}"
        for stamp in ("papermill", "execution"):
            cell.metadata.pop(stamp, None)
        if cell.metadata.get(FOLDED):  # Colab has its own way to say it
            cell.metadata["id"] = cell.id
    if folded := [cell.id for cell in cells if cell.metadata.get(FOLDED)]:
        metadata["colab"] = {**metadata.get("colab", {}), "collapsed_sections": folded}
    document = new_notebook(metadata=metadata)
    document.cells = cells
    path.write_text(nbformat.v4.writes(document) + "\n", encoding="utf-8", errors="replace")


def _merge_injected_cell(cells: Sequence[Any]) -> list[Any]:
    """Return the cells with the injected values written into the `parameters` cell.

    Whatever else the injected cell holds stays below it.
    """
    tagged = {tag: cell for cell in cells for tag in cell.metadata.get("tags", [])}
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
    rest.source = injected_cell.cell_source(kept := without_assignments(given.source, declared), {})
    changed = [merged if x is defaults else rest if x is given else x for x in cells]
    return [cell for cell in changed if kept or cell is not rest]


def _notebook_cells(found: Sequence[Block], fold: bool) -> list[Any]:
    """Turn blocks into notebook cells, with a heading for each exercise and solution.

    A viewer folds all that stands under a heading, up to the next one of its rank. So what follows
    a folded solution gets the heading "Continued", unless it starts with one that ends the fold.
    """
    cells: list[Any] = []
    level, inside, open_fold = 1, False, False
    for before, block in zip([None, *found], found, strict=False):
        rank = "#" * min(level + 1, 5)
        if block.kind == "exercise":
            cells.append(new_markdown_cell(f"{rank} {block.title}"))
        elif block.kind == "solution":
            cells.append(new_markdown_cell(f"{rank}# Solution", metadata={FOLDED: fold}))
        elif block.kind in ("text", "html", "cell"):
            headings = _headings(block.source)
            if open_fold and not inside and not 0 < headings.get(0, 0) <= len(rank) + 1:
                cells.append(new_markdown_cell(f"{rank}# Continued"))
            if block.kind == "cell":
                cells.append(deepcopy(block.node))
            elif inside:
                cells.append(new_markdown_cell(_headings_to_bold(block.source, headings)))
            elif before and before.kind == "exercise":
                cells[-1].source += f"\n\n{block.source}"
            else:
                cells.append(new_markdown_cell(block.source))
            if headings and not inside:
                level = [*headings.values()][-1]
        inside = block.kind == "solution" or (inside and block.kind != "solution-end")
        open_fold = fold and (block.kind == "solution-end" or open_fold and "end" in block.kind)
    return cells


def _headings(text: str) -> dict[int, int]:
    """The level of each heading, by its line."""
    tokens = MYST.parse(text)
    return {x.map[0]: int(x.tag[1]) for x in tokens if x.type == "heading_open" and x.map}


def _headings_to_bold(text: str, headings: Mapping[int, int]) -> str:
    """Turn the text's headings into bold lines, since a heading would end a solution's fold."""
    lines = text.split("\n")
    for line in headings:
        lines[line] = f"**{lines[line].strip('# ')}**\n"
    return "\n".join(lines)
