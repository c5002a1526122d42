"""Turn Markdown into the elements that Sphinx would make of it, as data and never as markup.

An element is a list of its tag, its attributes and its children. Text is a string.
"""

import re
from collections.abc import Iterator
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

PARSER = MarkdownIt("commonmark", {"html": False, "typographer": True})
PARSER.enable(["table", "smartquotes"]).use(dollarmath_plugin)
MATHS = {"class": "math notranslate nohighlight"}
PAGE = re.compile(r"(?P<page>[\w./-]+)\.(?:ipynb|md)(?P<heading>#.*)?")


def markdown_tree(text: str) -> list[Any]:
    """Return the elements for this Markdown.

    >>> markdown_tree("It is *not* <b>")
    [['p', {}, 'It is ', ['em', {}, 'not'], ' <b>']]
    """
    return list(_children(SyntaxTreeNode(PARSER.parse(text))))


def _children(parent: SyntaxTreeNode) -> Iterator[Any]:
    for node in parent.children:
        if node.type == "inline":
            yield from _children(node)
        elif element := _element(node):
            yield element


def _element(node: SyntaxTreeNode) -> Any:
    match node.type:
        case "text":
            return node.content
        case "softbreak":
            return "\n"
        case "code_inline":
            return ["code", {"class": "docutils literal notranslate"}, node.content]
        case "fence" | "code_block":
            return ["div", {"class": "highlight"}, ["pre", {"tabindex": 0}, node.content]]
        case "math_inline":
            return ["span", MATHS, f"\\({node.content}\\)"]
        case "math_block" | "math_block_label":
            return ["div", MATHS, f"\\[{node.content}\\]"]
        case "image":  # its file may not be in the site, so its description stands in
            return node.content
        case "link":
            return ["a", {"href": _address(str(node.attrs["href"]))}, *_children(node)]
        case "table":
            table = ["table", {"class": "table"}, *_children(node)]
            return ["div", {"class": "pst-scrollable-table-container", "tabindex": 0}, table]
        case "th" | "td":
            side = str(node.attrs.get("style", "left")).removeprefix("text-align:")
            return [node.tag, {"class": f"text-{side}"}, ["p", {}, *_children(node)]]
        case "bullet_list" | "ordered_list":
            return [node.tag, {**node.attrs, "class": "simple"}, *_children(node)]
    return [node.tag, {}, *_children(node)]


def _address(link: str) -> str:
    """A link to a notebook or a Markdown file leads to its page, and so does one to a heading."""
    if not (found := PAGE.fullmatch(link)):
        return link
    heading = "-".join(re.findall(r"[a-z0-9]+", (found["heading"] or "").lower()))
    return f"{found['page']}.html#{heading}".removesuffix("#")
