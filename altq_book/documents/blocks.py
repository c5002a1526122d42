"""A notebook as a flat list of blocks, in which each exercise and solution has a start and an end.

In a plain notebook, an exercise or a solution starts at a heading whose cell has that tag. It is
the section under the heading, as JupyterLab would fold it.

An edition may write them in MyST instead. There `{exercise}` and `{solution}` hold their content in
a fence, and their `-start` and `-end` forms hold it between two.

Joined again, the blocks of a cell give back its text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from typing import Any

from .cell_tags import LABEL, removed_parts, shown_outputs, tags
from .markdown_text import block_tokens, directive, headings

WIDGET = "application/vnd.jupyter.widget-view+json"
EXERCISES = re.compile(r"(exercise|solution)(-start|-end)?")


@dataclass(frozen=True)
class Block:
    """A part of a notebook.

    In Markdown its kind is "text", "exercise", "exercise-end", "solution", "solution-end", or
    "fence" for the line that closes a MyST `-start`. A code or raw cell is a "cell", or else is
    split into its "hidden" code and each "output".
    """

    kind: str
    number: int  # of its cell, from 1
    source: str = ""  # the Markdown
    node: Any = None  # the cell or the output that it comes from
    title: str = ""  # an exercise's title, or the label of the exercise that a solution solves
    options: dict[str, str] = field(default_factory=dict)
    tagged: bool = False  # whether a tag made this start or end. Such an end has no source or node


def split_blocks(
    cells: Sequence[Any], outputs: bool = False, page: str = "exercise"
) -> list[Block]:
    """Split a notebook's cells into a flat list of blocks.

    With `outputs`, a cell whose code is hidden becomes one block for the code and others for what
    it shows, so that its output can be treated like any prose. A tagged exercise that has no label
    gets one from `page` and its title.
    """
    found: list[Block] = []
    for number, cell in enumerate(cells, 1):
        if cell.cell_type == "markdown":
            found += _myst(re.sub(r"\r\n?", "\n", cell.source), number, cell)
        elif outputs and cell.cell_type == "code" and removed_parts(cell) & {"cell", "input"}:
            found.append(Block("hidden", number, node=cell))
            for output in shown_outputs(cell):
                if "text/markdown" in output.get("data", {}):
                    found += _myst(output.data["text/markdown"] + "\n", number, output)
                else:
                    found.append(Block("output", number, node=output))
        else:
            found.append(Block("cell", number, node=cell))
    plain = any({"exercise", "solution"} & set(tags(cell)) for cell in cells)
    return list(_tagged_sections(found, page)) if plain else found


def visible(found: Sequence[Block]) -> list[Block]:
    """Return the blocks without any exercise or solution that has the option `hidden`."""
    kept, end = [], ""
    for block in found:
        if not end and "hidden" in block.options:
            end = f"{block.kind}-end"
        if not end:
            kept.append(block)
        elif block.kind == end:
            end = ""
    return kept


def code_cells(cells: Sequence[Any]) -> Iterator[tuple[int, Any, str]]:
    """Yield each code cell with its index, and whether it is in the "text", an "exercise" or a
    "solution"."""
    inside = ["text"]
    for block in split_blocks(cells):
        if block.kind in ("exercise", "solution"):
            inside.append(block.kind)
        elif block.kind.endswith("-end") and inside[1:]:
            inside.pop()
        elif block.kind == "cell" and block.node.cell_type == "code":
            yield block.number - 1, block.node, inside[-1]


def _tagged_sections(found: Sequence[Block], page: str) -> Iterator[Block]:
    """Add the starts and ends of the exercises and solutions that are marked by tags.

    Either ends where the next starts, or at a heading of the exercise's rank or above. So a lesser
    heading inside a solution does not bring the rest of it into the open.
    """
    opened, rank, label, in_myst = "", 0, "", 0
    for block in chain.from_iterable(map(_split_at_headings, found)):
        level = headings(block.source).get(0, 0) if _is_written_text(block) and not in_myst else 0
        kind = _tagged_kind(block, label) if level else ""
        if kind == opened == "solution" and level > rank:
            kind = ""  # a further cell of the same solution
        if opened and (kind or 0 < level <= rank or block.kind == "exercise"):
            yield Block(f"{opened}-end", block.number, tagged=True)
            opened = ""
        in_myst += (block.kind in ("exercise", "solution")) - block.kind.endswith("-end")
        if kind:
            opened, rank = kind, level if kind == "exercise" else min(rank or level, level)
        for part in _section_start(block, kind, label, page) if kind else [block]:
            label = part.options.get("label", "") if part.kind == "exercise" else label
            yield part
    if opened:
        yield Block(f"{opened}-end", found[-1].number + 1, tagged=True)


def _is_written_text(block: Block) -> bool:
    """Whether this is text that the book shows, from a Markdown cell and not from an output."""
    written = block.kind == "text" and "cell_type" in block.node
    return written and "cell" not in removed_parts(block.node)


def _split_at_headings(block: Block) -> Iterator[Block]:
    if not _is_written_text(block):
        yield block
        return
    lines = re.findall(r".*\n", block.source)
    for start, end in pairwise(sorted({0, *headings(block.source), len(lines)})):
        yield replace(block, source="".join(lines[start:end]))


def _tagged_kind(block: Block, label: str) -> str:
    """What starts at this heading: "exercise", "solution" if an exercise came before, or ""."""
    if not block.node.source.lstrip().startswith(block.source.partition("\n")[0].strip()):
        return ""  # the tags speak only of the heading that opens the cell
    kinds = ("solution", "exercise") if label else ("exercise",)
    return next((kind for kind in kinds if kind in tags(block.node)), "")


def _section_start(block: Block, kind: str, label: str, page: str) -> list[Block]:
    """Split a tagged heading from any text below it. `label` is that of the latest exercise."""
    heading, _, rest = block.source.partition("\n")
    start = replace(block, kind=kind, source=heading + "\n", title=label, tagged=True)
    if kind == "exercise":
        title = re.sub(r"(?i)^(exercise|problem)( [\d.]*\d)?([:.] +|$)", "", heading.strip(" #"))
        own = (tag.removeprefix(LABEL).strip() for tag in tags(block.node) if tag.startswith(LABEL))
        default = "-".join(re.findall(r"\w+", f"{page} {title or block.number}".lower()))
        start = replace(start, title=title, options={"label": next(own, "") or default})
    return [start, replace(block, source=rest)] if rest else [start]


def _myst(text: str, number: int, node: Any) -> Iterator[Block]:
    lines, done = text.split("\n"), 0

    def between(start: int, end: int) -> str:
        return "".join(line + "\n" for line in lines[start:end])

    for token in block_tokens(text):
        found = directive(token)
        if token.level or not (token.map and found and (form := EXERCISES.fullmatch(found.name))):
            continue
        (start, end), kind = token.map, form[1]
        if start > done:
            yield Block("text", number, between(done, start), node)
        body, close, done = start + found.head, end - found.closed, end
        if form[2] != "-end":
            yield Block(kind, number, between(start, body), node, found.argument, found.options)
            yield from _myst("\n".join(lines[body:close]), number, node)
        if form[2] == "-start":
            yield Block("fence", number, between(close, end), node)
        else:
            edge = between(start if form[2] else close, end)
            yield Block(f"{kind}-end", number, edge, node)
    if done < len(lines):
        yield Block("text", number, between(done, len(lines)), node)
