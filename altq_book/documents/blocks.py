"""A notebook as a flat list of blocks, whichever form of sphinx-exercise it uses.

`{exercise}` and `{solution}` hold their content in a fence, and their `-start` and `-end` forms
hold it between two. Either becomes a block for the start, the content's blocks, and a block for
the end. Joined again, the blocks of a cell give back its text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin

MYST = MarkdownIt("commonmark").use(colon_fence_plugin).use(dollarmath_plugin)
MYST.use(myst_block_plugin)
OPTIONS = re.compile(r"\s*---+\n(?s:.*?)\n---+\n|\s*(?: *:[\w-]+:(?: .*)?\n)+")
WIDGET = "application/vnd.jupyter.widget-view+json"
EXERCISES = re.compile(r"(exercise|solution)(-start|-end)?")


@dataclass(frozen=True)
class Block:
    """A part of a notebook.

    In MyST its kind is "text", "exercise", "exercise-end", "solution", "solution-end", or "fence"
    for the line that closes a `-start`. A code or raw cell is a "cell", or else is split into its
    "hidden" code and each "output".
    """

    kind: str
    number: int  # of its cell, from 1
    source: str = ""  # the MyST
    node: Any = None  # the cell or the output that it comes from
    title: str = ""
    options: dict[str, str] = field(default_factory=dict)


class Directive(NamedTuple):
    """A MyST directive: a fenced block with a name in braces, such as {exercise}."""

    name: str
    argument: str
    options: dict[str, str]
    body: str
    head: int  # how many lines come before the body
    closed: bool


def split_blocks(cells: Sequence[Any], outputs: bool = False) -> list[Block]:
    """Split a notebook's cells into a flat list of blocks.

    With `outputs`, a cell whose code is hidden becomes one block for the code and others for what
    it shows, so that its output can be treated like any prose.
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
    return found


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


def removed_parts(cell: Any) -> set[str]:
    """What the book leaves out of a cell: "cell", "input", "output", "stdout" or "stderr"."""
    tags = [tag.replace("_", "-") for tag in cell.metadata.get("tags", [])]
    own = cell.metadata.get("mystnb", {})
    names = {"remove_code_source": "input", "remove_code_outputs": "output"}
    found = {tag.removeprefix("remove-") for tag in tags if tag.startswith("remove-")}
    return found | {what for option, what in names.items() if own.get(option)}


def shown_outputs(cell: Any) -> list[Any]:
    """The outputs of a cell that the book shows."""
    if (removed := removed_parts(cell)) & {"cell", "output"}:
        return []
    return [output for output in cell.get("outputs", []) if output.get("name") not in removed]


def directive(token: Token) -> Directive | None:
    """Parse a Markdown token as a MyST directive, or return None if it is not one."""
    named = re.match(r"\s*\{([^{}\s]+)\}(.*)", token.info)
    if token.type not in ("fence", "colon_fence") or not named:
        return None
    content = token.content.removesuffix("\n") + "\n" if token.content else ""
    block = found[0] if (found := OPTIONS.match(content)) else ""
    options = {k: x.strip(" \"'") for k, x in re.findall(r"(?m)^ *:?([\w-]+):(.*)", block)}
    body, head = content[len(block) :], 1 + block.count("\n")
    return Directive(named[1].lower(), named[2].strip(), options, body, head, is_closed(token))


def is_closed(fence: Token) -> bool:
    """Whether a fence has its closing line, and does not just run to the end of the text."""
    start, end = fence.map or (0, 0)
    inside = fence.content.removesuffix("\n").count("\n") + 1 if fence.content else 0
    return end - start > inside + 1


def _myst(text: str, number: int, node: Any) -> Iterator[Block]:
    lines, done = text.split("\n"), 0

    def between(start: int, end: int) -> str:
        return "".join(line + "\n" for line in lines[start:end])

    for token in MYST.parse(text):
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
