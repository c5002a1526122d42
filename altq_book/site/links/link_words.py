"""Turn words of a page's running text into links, and leave its code, formulas and titles alone."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from bs4 import BeautifulSoup, NavigableString, Tag

NOT_PROSE = (
    "a, code, pre, script, style, textarea, button, summary, svg, h1, h2, h3, h4, h5, h6, dt, "
    ".math, .admonition-title, .citation"
)


def link(soup: BeautifulSoup, text: str, address: str, kind: str) -> Tag:
    """Return a link within the book, which has the class `kind`."""
    tag = soup.new_tag("a", attrs={"class": f"reference internal {kind}", "href": address})
    tag.string = text
    return tag


def replace_in_prose(
    soup: BeautifulSoup,
    pattern: re.Pattern[str],
    replace: Callable[[re.Match[str]], Iterable[Any]],
    skip: str,
) -> None:
    """Put what `replace` gives in the place of each match. `skip` selects more to leave alone."""
    skipped = set(map(id, soup.select(f"{NOT_PROSE}, {skip}")))
    for text in soup.find_all(string=pattern):
        if type(text) is NavigableString and skipped.isdisjoint(map(id, text.parents)):
            pieces, done = [], 0
            for match in pattern.finditer(text):
                pieces += [text[done : match.start()], *replace(match)]
                done = match.end()
            text.replace_with(*filter(None, [*pieces, text[done:]]))
