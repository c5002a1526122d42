"""Make a notebook's blocks stand alone, for a copy that has none of the book's files beside it.

Images are taken into the text, a link to another page becomes its words, and what the book does not
show is dropped.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .blocks import WIDGET, Block, split_blocks, visible
from .cell_tags import removed_parts
from .images import embedded, with_attachments
from .markdown_text import anchor, change_prose, heading_texts
from .merge_injected_cell import merge_injected_cell
from .myst_to_markdown import without_myst

INLINE = re.compile(
    r"\\.|(?P<ticks>`+).+?(?P=ticks)"
    r"|\$\$(?P<display>.+?)\$\$(?: *\([\w:.-]+\)(?= *(?:\n|$)))?|\$[^$\n]+\$"
    r"|(?P<comment><!--.*?-->)|<img\b[^>]*?\bsrc=[\"'](?P<src>[^\"']+)[^>]*>"
    r"|(?P<image>!?)\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]\((?P<address><[^>]*>|[^\s)]*)[^)\n]*\)",
    re.DOTALL,
)
ONLINE = re.compile(r'(?s)<span class="online">.*?</span>')


def copy_blocks(cells: Sequence[Any], folder: Path) -> list[Block]:
    """Return a whole notebook as blocks that stand alone, with its injected values merged in."""
    return standalone(split_blocks(merge_injected_cell(cells)), folder)


def standalone(found: Sequence[Block], folder: Path, graded: bool = False) -> list[Block]:
    """Return the blocks that the book shows, as plain Markdown that needs no other file.

    Images are looked for in `folder`. An exercise's title becomes the whole text of its heading.
    In a `graded` set that starts with Problem 1, Problem 2 and so on, and the words that are marked
    for the site alone are left out.
    """
    kept = [x for x in visible(found) if x.kind != "fence" and not _is_removed(x)]
    count, names = 0, {}
    for i, block in enumerate(kept):
        if block.kind == "exercise":
            if graded and "nonumber" not in block.options:
                name = f"Problem {(count := count + 1)}"
            else:
                name = "Exercise"
            names[block.options.get("label", "")] = name if count else block.title or name
            kept[i] = replace(block, title=f"{name}: {block.title}" if block.title else name)
    titles = (
        y for x in kept for y in ([x.title] if x.kind == "exercise" else heading_texts(x.source))
    )
    converter = _Converter(folder, names, set(map(anchor, titles)), graded)
    for i, block in enumerate(kept):
        if block.kind == "text":
            kept[i] = replace(
                block, source=converter.text(with_attachments(block.source, block.node))
            )
        elif block.kind == "exercise":
            kept[i] = replace(block, title=converter.text(block.title))
        elif block.kind == "cell":
            kept[i] = replace(block, node=converter.cell(block.node))
    return [block for block in kept if block.kind != "text" or block.source.strip()]


def _is_removed(block: Block) -> bool:
    written = block.kind in ("text", "exercise", "exercise-end") and not block.tagged
    return written and "cell" in removed_parts(block.node)


@dataclass
class _Converter:
    folder: Path
    names: Mapping[str, str]  # the words for each exercise's label
    anchors: Collection[str]  # of the page's headings
    graded: bool

    def cell(self, cell: Any) -> Any:
        """Return a copy of a code cell with its Markdown outputs converted."""
        cell = deepcopy(cell)
        for output in cell.get("outputs", []):
            if "text/markdown" in output.get("data", {}):
                output.data["text/markdown"] = self.text(output.data["text/markdown"])
            if WIDGET in output.get("data", {}):  # what shows until the notebook is trusted
                output.data["text/plain"] = "Run the notebook to get the controls."
        return cell

    def text(self, text: str) -> str:
        text = ONLINE.sub("", text) if self.graded else text
        return change_prose(without_myst(text, self.names), lambda x: INLINE.sub(self._span, x))

    def _span(self, span: re.Match[str]) -> str:
        if tex := span["display"]:  # on one line, since Jupyter would keep a quotation's > in it
            if span.string[: span.start()].rpartition("\n")[2].lstrip().startswith(">"):
                tex = re.sub(r"\n[ >]*", "\n", tex)
            return "$$" + " ".join(re.sub(r"(?<!\\)%.*", "", tex).split()) + "$$"
        if span["src"] or span["image"]:
            address = embedded(span["src"] or span["address"].strip("<>"), self.folder)
            return f"![{span['text'] or ''}]({address})"
        if (span["address"] or "").startswith(("#", "<#")) and anchor(
            span["address"]
        ) in self.anchors:
            return span[0]
        if span["address"] is not None and not re.match(r"<?(https?|mailto):", span["address"]):
            # The book's other pages are not beside this one.
            target = span["address"].lstrip("#")
            return self.text(span["text"]) or self.names.get(target, target)
        return "" if span["comment"] else span[0]
