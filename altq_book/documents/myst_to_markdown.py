"""Convert MyST to the plain Markdown that JupyterLab, Colab and `html_export` can all show."""

import base64
import mimetypes
import os
import re
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from .blocks import MYST, WIDGET, Block, Directive, directive, removed_parts, visible

INVISIBLE_TOKENS = ("myst_line_comment", "myst_target", "myst_block_break")
WARNINGS = {"warning", "caution", "danger", "attention"}
INLINE = re.compile(
    r"\\.|(?:\{(?P<role>[\w:-]+)\})?(?P<ticks>`+)(?P<code>.+?)(?P=ticks)"
    r"|\$\$(?P<display>.+?)\$\$(?: *\([\w:.-]+\)(?= *(?:\n|$)))?|\$[^$\n]+\$"
    r"|(?P<comment><!--.*?-->)|<img\b[^>]*?\bsrc=[\"'](?P<src>[^\"']+)[^>]*>"
    r"|(?P<image>!?)\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]\((?P<address><[^>]*>|[^\s)]*)[^)\n]*\)",
    re.DOTALL,
)


def to_plain_markdown(found: Sequence[Block], folder: Path, numbered: bool = False) -> list[Block]:
    """Convert the blocks that the book shows to plain Markdown, and drop the rest.

    An exercise's title becomes the text of its heading.

    Images are taken from `folder` into the text. With `numbered`, exercises are Problem 1, 2, ...
    """
    kept = [x for x in visible(found) if x.kind != "fence" and not _is_removed(x)]
    count, names = 0, {}
    for i, block in enumerate(kept):
        if block.kind == "exercise":
            if numbered and "nonumber" not in block.options:
                name = f"Problem {(count := count + 1)}"
            else:
                name = "Exercise"
            names[block.options.get("label", "")] = name if count else block.title or name
            kept[i] = replace(block, title=f"{name}: {block.title}" if block.title else name)
    for i, block in enumerate(kept):
        converter = _Converter(folder, names, getattr(block.node, "attachments", {}))
        if block.kind == "text":
            kept[i] = replace(block, source=converter.blocks(block.source).strip("\n"))
        elif block.kind == "exercise":
            kept[i] = replace(block, title=converter.inline(block.title))
        elif block.kind == "cell":
            kept[i] = replace(block, node=converter.cell(block.node))
    return [block for block in kept if block.kind != "text" or block.source.strip()]


def escape_markdown(text: str) -> str:
    """Escape text so that Markdown shows it as it is, on one line."""
    return re.sub(r"[\\`*_\[\]<>${}&!~|:#]", r"\\\g<0>", " ".join(text.split()))


def under_title(source: str, markdown: str) -> str:
    """Insert `markdown` below the title in a cell's `source`, or on top if it has no title."""
    title = re.match(r"\s*(\(.*\)=\s*)?# .*", source)
    end = title.end() if title else 0
    return f"{source[:end]}\n\n{markdown}\n\n{source[end:].lstrip(chr(10))}".lstrip()


def _is_removed(block: Block) -> bool:
    return block.kind in ("text", "exercise", "exercise-end") and "cell" in removed_parts(
        block.node
    )


class _Converter:
    def __init__(self, folder: Path, names: Mapping[str, str], attached: Mapping[str, Any]) -> None:
        self.folder, self.names, self.attached = folder, names, attached

    def cell(self, cell: Any) -> Any:
        """Return a copy of a cell with its Markdown outputs converted: they may be MyST too."""
        cell = deepcopy(cell)
        for output in cell.get("outputs", []):
            if "text/markdown" in output.get("data", {}):
                output.data["text/markdown"] = self.blocks(output.data["text/markdown"])
            if WIDGET in output.get("data", {}):  # what shows until the notebook is trusted
                output.data["text/plain"] = "Run the notebook to get the controls."
        return cell

    def blocks(self, text: str) -> str:
        lines, parts, done = text.split("\n"), [], 0
        for token in MYST.parse(text):
            if not token.map or token.type not in (
                *INVISIBLE_TOKENS,
                "fence",
                "colon_fence",
                "code_block",
            ):
                continue
            start, end = token.map
            parts.append(self.inline("\n".join(lines[done:start])))
            done = end
            if found := directive(token):
                block = self._directive(found)
            elif token.type == "colon_fence":
                block = self.blocks(token.content)
            else:
                parts += [] if token.type in INVISIBLE_TOKENS else lines[start:end]
                continue
            first = lines[start].partition(token.markup)[0]  # in a list or a quotation
            later = re.sub(r"[^>]", " ", first)
            parts += [first + block.strip("\n").replace("\n", "\n" + later), later]
        return "\n".join([*parts, self.inline("\n".join(lines[done:]))]).strip("\n")

    def inline(self, text: str) -> str:
        return INLINE.sub(self._span, text)

    def _directive(self, found: Directive) -> str:
        name, argument, options, body = found[:4]
        if name in ("code", "code-block", "code-cell", "sourcecode", "eval-rst", "raw"):
            return f"{options.get('caption', '')}\n\n````{argument}\n{body.strip(chr(10))}\n````"
        if name == "math":
            return f"$${' '.join(f'{argument} {body}'.split())}$$"
        if name in ("image", "figure"):
            return f"{self._image(options.get('alt', ''), argument)}\n\n{self.blocks(body)}"
        if name.endswith("-end"):
            return ""
        kind = name.removesuffix("-start").rpartition(":")[2].capitalize()
        if name in ("admonition", "dropdown"):
            kind = "Warning" if WARNINGS & set(options.get("class", "").split()) else ""
        title = ": ".join(filter(None, [kind, self.inline(argument)])) or "Note"
        return re.sub(r"(?m)^", "> ", f"**{title}**\n\n{self.blocks(body)}".strip())

    def _span(self, span: re.Match[str]) -> str:
        if span["role"]:
            return self._role(span["role"], span["code"])
        if span["display"]:  # on one line, since Jupyter would keep a quotation's > in it
            return "$$" + " ".join(re.sub(r"(?<!\\)%.*", "", span["display"]).split()) + "$$"
        if span["src"]:
            return self._image("", span["src"])
        if span["image"]:
            return self._image(span["text"], span["address"].strip("<>"))
        if span["address"] is not None and not re.match(r"<?(https?|mailto):", span["address"]):
            # The book's other pages are not beside this one.
            target = span["address"].lstrip("#")
            return self.inline(span["text"]) or self.names.get(target, target)
        return "" if span["comment"] else span[0]

    def _role(self, role: str, content: str) -> str:
        if role == "math":
            return f"${content}$"
        if role.startswith("cite"):
            return f"[{content}]"
        words, _, target = content.removesuffix(">").partition(" <")
        if role == "numref" or not target:
            return self.names.get(target or words, words)
        return words

    def _image(self, text: str, address: str) -> str:
        kind = mimetypes.guess_type(address)[0] or ""
        path = self.folder / unquote(address)
        if attached := self.attached.get(unquote(address.removeprefix("attachment:"))):
            kind, data = next(iter(attached.items()))
            address = f"data:{kind};base64,{''.join(data.split())}"
        elif kind.startswith("image/") and os.path.isfile(path):
            address = f"data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"
        return f"![{text}]({address})"
