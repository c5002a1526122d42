"""Make the PDF's title page and contents from the edition's configuration and pages."""

import re
from html import escape
from pathlib import Path
from typing import Any

from bs4 import Tag
from pybtex.database.input.bibtex import Parser
from pybtex.richtext import Text

from altq.core.formatting import listed

from ...editions.config import load_yaml, places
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
    lines, current, listed = [], "", places(root)
    for article in articles:
        part, depth = listed.get(str(article["id"]), ("", 0))
        if part and part != current:
            lines.append(f'<p class="part">{escape(part)}</p>')
        kind = "entry" if part or not current else "entry after-part"
        link = reference(article, kind, heading(article))
        link["style"] = f"margin-left: {1.5 * depth}em"
        lines.append(str(link))
        current = part
    return f'<nav class="contents"><h1>Contents</h1>{"".join(lines)}</nav>'
