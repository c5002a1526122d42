"""Make the PDF's title page and contents from the edition's configuration and pages."""

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from html import escape
from pathlib import Path
from typing import Any

from bs4 import Tag
from pybtex.database.input.bibtex import Parser
from pybtex.richtext import Text

from altq.core.formatting import listed

from ...editions.config import load_yaml
from .page_references import heading, reference

PAPER = "paper"  # the key, in the edition's bibliography, of the paper that it accompanies
INDEPENDENT = re.compile(r"\bindependent(ly)? of\b.*\bauthors\b")


def front_matter(root: Path, articles: list[Tag]) -> tuple[str, str]:
    """The book's title as text, and the pages before its first chapter as HTML."""
    config = load_yaml(root / "_config.yml")
    opening = articles[0].select("h1")[0].get_text()
    title, author = str(config.get("title") or opening), str(config.get("author") or "")
    lines = {"book-title": escape(title)}
    if opening != title:
        lines["book-subtitle"] = heading(articles[0])
    lines |= _paper(root, config)
    if author:
        lines["book-author"] = f"By {escape(author)}"
    if not INDEPENDENT.search(author):
        lines["book-independence"] = escape(_independence(articles[0]))
    page = "".join(f'<p class="{kind}">{line}</p>' for kind, line in lines.items() if line)
    return title, f'<header class="title-page">{page}</header>{_contents(root, articles)}'


def _paper(root: Path, config: dict[str, Any]) -> dict[str, str]:
    """The lines that name the paper, if the bibliography has it."""
    files = config.get("bibtex_bibfiles") or []
    paths = [root / name for name in ([files] if isinstance(files, str) else files)]
    entry = Parser(encoding="utf-8-sig").parse_files(map(str, paths)).entries.get(PAPER)
    if entry is None:
        return {}
    names = [
        " ".join(x.bibtex_first_names + x.prelast_names + x.last_names + x.lineage_names)
        for x in entry.persons.get("author", [])
    ]
    authors = listed(names)
    return {
        "book-companion": "A companion to the paper",
        "paper-title": _from_latex(entry.fields.get("title", "")),
        "paper-authors": authors and f"by {_from_latex(authors)}",
    }


def _from_latex(words: str) -> str:
    return escape(str(Text.from_latex(re.sub(r"\\?%", r"\\%", words))))


def _independence(article: Tag) -> str:
    """The sentence in which the first page says that the paper's authors did not write it."""
    sentences = (x for p in article.select("p") for x in re.split(r"(?<=[.?!])\s", p.get_text()))
    return next(filter(INDEPENDENT.search, sentences), "")


def _contents(root: Path, articles: list[Tag]) -> str:
    places = list(_places(load_yaml(root / "_toc.yml")))
    lines, current = [], ""
    for article in articles:
        page = str(article["id"])
        listed = (x[1:] for x in places if x[0] == page or fnmatchcase(page, x[0]))
        part, depth = next(listed, ("", 0))
        if part and part != current:
            lines.append(f'<p class="part">{escape(part)}</p>')
        kind = "entry" if part or not current else "entry after-part"
        link = reference(article, kind, heading(article))
        link["style"] = f"margin-left: {1.5 * depth}em"
        lines.append(str(link))
        current = part
    return f'<nav class="contents"><h1>Contents</h1>{"".join(lines)}</nav>'


def _places(item: Any, part: str = "", depth: int = 0) -> Iterator[tuple[str, str, int]]:
    """Each page or pattern in a table of contents, with its part's caption and its depth."""
    if isinstance(item, dict):
        if name := item.get("file") or item.get("glob"):
            yield re.sub(r"\.(ipynb|md)$", "", str(name)), part, depth
            depth += 1
        elif not depth:
            part = str(item.get("caption") or (item.get("options") or {}).get("caption") or part)
        item = list(item.values())
    if isinstance(item, list):
        for child in item:
            yield from _places(child, part, depth)
