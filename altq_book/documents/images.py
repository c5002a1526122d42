"""Write the images that a Markdown cell shows into its text, as data URLs."""

import base64
import mimetypes
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from .markdown_text import change_prose

CODE_OR_IMAGE = re.compile(r"""(`+).+?\1|(<img\b[^>]*?\bsrc=["'])([^"']+)""")
#: MyST takes a data URL for an SVG only from an HTML tag.
SVG = re.compile(r"""!\[([^]"]*)\]\((data:image/svg[^\s)]*)[^)]*\)""")


def embed_images(cells: Sequence[Any], folder: Path) -> None:
    """Embed the images that Sphinx would not find: those pasted in, and those of HTML tags."""

    def tag(found: re.Match[str]) -> str:
        return found[2] + embedded(found[3], folder) if found[2] else found[0]

    for cell in (x for x in cells if x.cell_type == "markdown"):
        if "<img" in cell.source:
            cell.source = change_prose(cell.source, lambda text: CODE_OR_IMAGE.sub(tag, text))
        cell.source = SVG.sub(r'<img alt="\1" src="\2">', with_attachments(cell.source, cell))
        cell.pop("attachments", None)


def with_attachments(text: str, cell: Any) -> str:
    """Return a text with the images that were pasted into its cell."""
    attached = getattr(cell, "attachments", {})
    for name in sorted(attached, key=len, reverse=True):  # one name may start another
        spellings = "".join(f"(?:{re.escape(c)}|{re.escape(quote(c))})" for c in name)
        for kind, data in attached[name].items():
            text = re.sub(
                f"attachment:{spellings}", f"data:{kind};base64,{''.join(data.split())}", text
            )
    return text


def embedded(address: str, folder: Path) -> str:
    """Return the image at this address as a data URL, if it is a file. Other addresses stay."""
    kind, path = mimetypes.guess_type(address)[0] or "", folder / unquote(address)
    if kind.startswith("image/") and os.path.isfile(path):
        return f"data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"
    return address
