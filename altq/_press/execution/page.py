"""An executed notebook as one HTML file that needs no script, no network and no other file."""

import html
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import nbformat
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

STYLE = """
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.55 system-ui, sans-serif }
pre, aside { padding: 0.6rem 1rem; background: #f3f4f6; overflow-x: auto }
aside { margin: 1rem 0; border-left: 4px solid #0072b2 }
aside.warning { border-color: #d55e00 }
table { border-collapse: collapse; margin: 1rem 0 }
th, td { padding: 0.2rem 0.7rem; border-bottom: 1px solid #d5d9df }
figure { margin: 1rem 0 } img { max-width: 100% } figcaption { font-size: 0.9em; color: #444 }
math[display=block] { margin: 0.8rem 0 } .altq-note { display: none }
"""


def write(notebook: Path) -> None:
    """Write the page beside the notebook."""
    cells = nbformat.read(notebook, 4).cells
    body = "\n".join(map(_cell, cells))
    heading = re.search(r"<h1>(.*?)</h1>", body)
    title = re.sub(r"<.*?>", "", heading[1]) if heading else html.escape(notebook.stem)
    notebook.with_suffix(".html").write_text(
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title}</title><style>{STYLE}</style>\n<main>{body}</main></html>\n",
        encoding="utf-8",
        errors="replace",
    )


def _cell(cell: Any) -> str:
    if cell.cell_type == "markdown":
        return MARKDOWN.render(cell.source)
    tags = set(cell.metadata.get("tags", []))
    if cell.cell_type != "code" or "remove-cell" in tags:
        return ""
    code = f"<pre>{html.escape(cell.source)}</pre>"
    if "hide-input" in tags:
        code = f"<details><summary>Code</summary>{code}</details>"
    return code * ("remove-input" not in tags) + "".join(map(_output, cell.outputs))


def _output(output: Any) -> str:
    data = output.get("data", {"text/plain": output.get("text", "")})
    if "application/vnd.jupyter.widget-view+json" in data:
        return ""
    if "text/html" in data:
        return data["text/html"]
    if "text/markdown" in data:
        return MARKDOWN.render(data["text/markdown"])
    plain = html.escape(data.get("text/plain", ""))
    if "image/png" in data:
        return f'<img alt="{plain}" src="data:image/png;base64,{data["image/png"].strip()}">'
    return f"<pre>{plain}</pre>"


def _maths(tex: str, options: Mapping[str, Any]) -> str:
    tex = re.sub(r"\\tag\{(.*?)\}", r"\\qquad\\text{(\1)}", tex).replace("{aligned}", "{align*}")
    tex = tex.replace(r"\mathcal U", "𝒰")  # browsers ignore MathML's script variant
    try:
        return convert(tex, display="block" if options["display_mode"] else "inline")
    except Exception:  # the converter has many error types, and TeX source is still readable
        return f"<code>{html.escape(tex)}</code>"


def _directive(renderer: Any, tokens: Sequence[Token], i: int, *_: Any) -> str:
    """A MyST directive as a box with a title. A solution is folded."""
    kind, _space, title = tokens[i].info.strip().partition(" ")
    if kind in ("{solution-start}", "{solution-end}"):
        return "<details><summary>Solution</summary>" if "start" in kind else "</details>"
    name = {"{exercise}": "Exercise: ", "{admonition}": ""}.get(
        kind, kind.strip("{}").title() + " "
    )
    body = MARKDOWN.render(re.sub(r"\A(:[\w-]+:.*\n)*", "", tokens[i].content))
    style = ' class="warning"' if "altq-changed" in tokens[i].content else ""
    return f"<aside{style}><strong>{MARKDOWN.renderInline(name + title)}</strong>{body}</aside>"


def _link(renderer: Any, tokens: Sequence[Token], i: int, *_: Any) -> str:
    """The book's other pages are not beside this one, so a link to one is left as its text."""
    address = str(tokens[i].attrGet("href"))
    return f'<a href="{html.escape(address)}">' if address.startswith("http") else "<a>"


MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
MARKDOWN.use(colon_fence_plugin).use(dollarmath_plugin, renderer=_maths, double_inline=True)
MARKDOWN.add_render_rule("colon_fence", _directive)
MARKDOWN.add_render_rule("link_open", _link)
