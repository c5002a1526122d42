"""Find the headings, the prose and the MyST directives in Markdown."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin

MYST = MarkdownIt("commonmark").use(colon_fence_plugin).use(dollarmath_plugin)
MYST.use(myst_block_plugin).disable("inline")  # only the blocks are looked at
OPTIONS = re.compile(r"\s*---+\n(?s:.*?)\n---+\n|\s*(?: *:[\w-]+:(?: .*)?\n)+")
SUBTITLE = re.compile(r'<p class="subtitle">.*</p>')


class Directive(NamedTuple):
    """A MyST directive: a fenced block with a name in braces, such as {exercise}."""

    name: str
    argument: str
    options: dict[str, str]
    body: str
    head: int  # how many lines come before the body
    closed: bool


@lru_cache(maxsize=1024)  # a text is looked at many times, and a class's handouts share most texts
def block_tokens(text: str) -> tuple[Token, ...]:
    """Parse Markdown into the tokens of its blocks. They are shared, and must not be changed."""
    return tuple(MYST.parse(text))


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


def headings(text: str) -> dict[int, int]:
    """The level of each heading that is written with #, by its line."""
    return {
        x.map[0]: len(x.markup)
        for x in block_tokens(text)
        if x.type == "heading_open" and x.map and not x.level and "#" in x.markup
    }


def heading_texts(text: str) -> list[str]:
    """The Markdown of each heading in a text."""
    return [
        x.content for before, x in pairwise(block_tokens(text)) if before.type == "heading_open"
    ]


def anchor(heading: str) -> str:
    """One form for a heading's text and for a link to it, as Jupyter or GitHub writes that.

    >>> anchor("Why *wait*, now?"), anchor("#Why-wait,-now?"), anchor("#%D0%9E%D1%87")
    ('why-wait-now', 'why-wait-now', 'оч')
    """
    text = unicodedata.normalize("NFC", unquote(heading)).lower().replace("-", " ")
    return "-".join("".join(c for c in text if unicodedata.category(c)[0] in "LMNZ").split())


def change_prose(text: str, change: Callable[[str], str]) -> str:
    """Apply `change` to each stretch of the text that is not a block of code."""
    lines, parts, done = text.split("\n"), [], 0
    for token in block_tokens(text):
        if token.map and token.type in ("fence", "code_block"):
            start, end = token.map
            parts += [change("\n".join(lines[done:start]))] if start > done else []
            parts += lines[start:end]
            done = end
    return "\n".join([*parts, change("\n".join(lines[done:]))]).strip("\n")


def split_title(source: str) -> tuple[str, str]:
    """Split a cell's text into the page's title, which is "" if it has none, and the rest.

    The title includes any subtitle below it.
    """
    title = re.match(rf"\s*(\(.*\)=\s*)?# .*(\s*{SUBTITLE.pattern})?", source)
    end = title.end() if title else 0
    return source[:end].lstrip(), source[end:].lstrip("\n")
