"""Write a notebook's blocks as one HTML file that needs no network and no other file."""

import html
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markdown_it.common.normalize_url import normalizeLink
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .blocks import WIDGET, Block
from .cell_tags import removed_parts, shown_outputs
from .markdown_text import anchor

STYLE = Path(__file__).with_name("html_export.css").read_text(encoding="utf-8")
ALLOWED = ("#", "http:", "https:", "mailto:", "data:image/")  # how an address may start
LAYOUT_TAGS = re.compile(r"</?(?:div|span|center)\b[^>]*>")  # these are left out
HARMLESS_TAGS = re.compile(r"&lt;(/?(?:b|i|u|em|strong|sub|sup|br ?/?|p|details|summary))&gt;")


def write(path: Path, found: Sequence[Block], fold: bool = True) -> None:
    """Write blocks of plain Markdown as an HTML page. With `fold`, solutions start closed.

    A block of the kind "html" is copied as it is.
    """
    body = "\n".join(_block(block, fold) for block in found)
    body = re.sub(r"<blockquote(?=>\s*<p><strong>Warning)", '<blockquote class="warning"', body)
    body = re.sub(r"<(pre|code)\b", r'<\1 translate="no"', body)  # or a browser would rewrite it
    heading = re.search(r"<h1>(.*?)</h1>", body)
    title = re.sub(r"<.*?>", "", heading[1]) if heading else html.escape(path.stem)
    path.write_text(
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title}</title><style>\n{STYLE}</style>\n<main>{body}</main></html>\n",
        encoding="utf-8",
        errors="replace",
    )


def _block(block: Block, fold: bool) -> str:
    match block.kind:
        case "text":
            return _rendered(block.source)
        case "exercise":
            title = MARKDOWN.renderInline(block.title)
            return f'{_target(block.title)}<section class="exercise"><h2>{title}</h2>'
        case "exercise-end":
            return "</section>"
        case "solution":
            return f"<details{'' if fold else ' open'}><summary>Solution</summary>"
        case "solution-end":
            return "</details>"
        case "cell":
            return _cell(block.node)
    return block.source


def _cell(cell: Any) -> str:
    if cell.cell_type != "code" or "cell" in removed_parts(cell):
        return ""
    code = f"<pre>{html.escape(cell.source)}</pre>"
    if "input" in removed_parts(cell):
        code = ""
    elif "hide-input" in cell.metadata.get("tags", []):
        code = f"<details><summary>Code</summary>{code}</details>"
    return code + "".join(map(_output, shown_outputs(cell)))


def _output(output: Any) -> str:
    data = output.get("data", {"text/plain": output.get("text", "")})
    if WIDGET in data:
        return ""
    if "text/html" in data:
        return data["text/html"]
    if "text/markdown" in data:
        return _rendered(data["text/markdown"])
    plain = html.escape(data.get("text/plain", ""))
    if "image/png" in data:
        return f'<img alt="{plain}" src="data:image/png;base64,{data["image/png"].strip()}">'
    return f"<pre>{plain}</pre>"


@lru_cache(maxsize=256)  # a handout and its key share many texts, and so do a class's
def _rendered(markdown: str) -> str:
    return MARKDOWN.render(markdown)


def _maths(tex: str, options: Mapping[str, Any]) -> str:
    return _mathml(tex, "block" if options["display_mode"] else "inline")


@lru_cache(maxsize=4096)  # a class's handouts have the same formulas
def _mathml(tex: str, display: str) -> str:
    tex = re.sub(r"\\tag\{(.*?)\}", r"\\qquad\\text{(\1)}", tex).replace("{aligned}", "{align*}")
    tex = tex.replace(r"\mathcal U", "𝒰")  # browsers ignore MathML's script variant
    try:
        return convert(tex, display=display)
    except Exception:  # the converter has many error types, and TeX source is still readable
        return f"<code>{html.escape(tex)}</code>"


def _target(heading: str) -> str:
    """What stands before a heading, for a link to lead to."""
    return f'<span id="{anchor(heading)}"></span>'


def _heading(renderer: Any, tokens: Sequence[Token], i: int, *more: Any) -> str:
    return _target(tokens[i + 1].content) + renderer.renderToken(tokens, i, *more)


def _address(url: str) -> str:
    return f"#{anchor(url)}" if url.startswith("#") else normalizeLink(url)


def _escape_html(renderer: Any, tokens: Sequence[Token], i: int, *_: Any) -> str:
    """Escape the HTML in Markdown so that it shows as text, but for a few harmless tags."""
    return HARMLESS_TAGS.sub(r"<\1>", html.escape(LAYOUT_TAGS.sub("", tokens[i].content)))


MARKDOWN = MarkdownIt("commonmark").enable("table").disable("html_block")
MARKDOWN.use(dollarmath_plugin, renderer=_maths, double_inline=True)
MARKDOWN.add_render_rule("html_inline", _escape_html)
MARKDOWN.add_render_rule("heading_open", _heading)
MARKDOWN.normalizeLink = _address  # type: ignore[method-assign]
MARKDOWN.validateLink = lambda url: url.startswith(ALLOWED)  # type: ignore[method-assign]
