"""Link the first use of each term in a chapter to its entry in the glossary.

The terms are those of any `glossary` directive in the book. A link has the first sentence of the
definition as its tooltip.
"""

import re
from collections.abc import Iterator

from bs4 import BeautifulSoup
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from .link_words import link, replace_in_prose
from .plain_maths import as_text

TERMS = "altq_terms"  # in a page's metadata, which Sphinx keeps from reading to writing


def find_terms(app: Sphinx, doctree: nodes.document) -> None:
    """Record each term that a page defines, with the id and the first sentence of its entry."""
    found = app.env.metadata[app.env.docname][TERMS] = {}
    for glossary in doctree.findall(addnodes.glossary):
        for entry in glossary.findall(nodes.definition_list_item):
            terms = [x for x in entry.children if isinstance(x, nodes.term)]
            words = "".join(
                as_text(text) if isinstance(text.parent, nodes.math) else text
                for text in entry.children[-1].findall(nodes.Text)
            )
            sentence = re.split(r"(?<=\.)\s", " ".join(words.split()))[0]
            found |= {term.astext(): (terms[0]["ids"][0], sentence) for term in terms}


def link_terms(app: Sphinx, page: str, soup: BeautifulSoup) -> None:
    """Link each entry once. What a cell computes is left alone, since a rerun replaces it."""
    entries = {
        term: (f"{app.builder.get_relative_uri(page, other)}#{anchor}", sentence)
        for other in sorted(app.env.found_docs - {page})
        for term, (anchor, sentence) in app.env.metadata[other].get(TERMS, {}).items()
    }
    if not entries:
        return
    terms, seen = sorted(entries, key=len, reverse=True), set()  # the longest has the first claim
    pattern = "|".join(f"({forms(term)})" for term in terms)

    def linked(use: re.Match[str]) -> Iterator[object]:
        address, sentence = entries[terms[(use.lastindex or 0) - 1]]
        tag = link(soup, use[0], address, "altq-term")
        tag["title"] = sentence
        yield use[0] if address in seen else tag
        seen.add(address)

    whole_words = re.compile(rf"(?<![\w-])(?:{pattern})(?![\w-])", re.IGNORECASE)
    replace_in_prose(soup, whole_words, linked, skip=".cell, .solution, th")


def forms(term: str) -> str:
    """Return a pattern for a term and its plural. A term in -ing also stands for its verb.

    >>> re.findall(forms("reneging") + r"\\b", "renege, reneges, reneged or reneging")
    ['renege', 'reneges', 'reneged', 'reneging']
    """
    if term.endswith("ing") and " " not in term:
        return re.escape(term.removesuffix("ing")) + "(?:ing|ed|e?s|e)?"
    if term.endswith("um"):
        return re.escape(term.removesuffix("um")) + "(?:um|a)"
    return re.escape(term).replace("'", "['’]") + "s?"
