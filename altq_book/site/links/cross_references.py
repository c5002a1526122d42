"""Link every mention of a numbered theorem, equation, figure, table or section to what it names.

Authors write plain words, such as "Figures 3 to 8" or "(2.4)", which read well in Jupyter too.
"""

import re
from collections.abc import Iterator

from bs4 import BeautifulSoup
from docutils import nodes
from sphinx.application import Sphinx

from .link_words import link, replace_in_prose

KINDS = "Theorem|Proposition|Lemma|Corollary|Figure|Table|Section"
NUMBER = r"\d+(?:\.\d+)?(?!\.?\d)"
#: rerun/static/cross_references.js gets this pattern too, so it must also be valid JavaScript.
MENTION = rf"\b({KINDS})(?:\s{NUMBER}|s\s{NUMBER}(?:(?:,|,? and| or| to)\s{NUMBER})*)|\({NUMBER}\)"
TITLE = re.compile(rf"({KINDS}) {NUMBER}(?=$|[:.]| \()")
CAPTION = re.compile(rf"<figcaption><strong>((?:Figure|Table) {NUMBER})\.")
OWN_NUMBER = '.subtitle, .cell[id^="figure-"] figcaption > strong, .cell[id^="table-"] strong'
TARGETS = "altq_targets"  # in a page's metadata, which Sphinx keeps from reading to writing


def find_targets(app: Sphinx, doctree: nodes.document) -> None:
    """Give an id to each numbered thing on a page, and record it under its name."""
    found = app.env.metadata[app.env.docname][TARGETS] = {}
    for name, node in _numbered(doctree):
        if name not in found:
            if not node["ids"]:
                words = f"equation {name}" if name.startswith("(") else name
                node["ids"].append(nodes.make_id(words))
                doctree.ids.setdefault(node["ids"][0], node)
            found[name] = node["ids"][0]


def _numbered(doctree: nodes.document) -> Iterator[tuple[str, nodes.Element]]:
    """Yield each name with its node. A heading comes last, after the figure that it announces."""
    for box in doctree.findall(nodes.admonition):
        if box.children and (title := TITLE.match(box[0].astext())):
            yield title[0], box
    for formula in doctree.findall(nodes.math_block):
        for number in re.findall(rf"\\tag\{{({NUMBER})\}}", formula.astext()):
            yield f"({number})", formula
    # A cell keeps its place in the page when a rerun replaces its output.
    for cell in doctree.findall(nodes.container):
        if cell.get("nb_element") == "cell_code":
            captions = [x for raw in cell.findall(nodes.raw) for x in CAPTION.findall(raw.astext())]
            bold = [x.astext()[:-1] for x in cell.findall(nodes.strong) if x.astext().endswith(".")]
            yield from ((name, cell) for name in captions + bold if TITLE.fullmatch(name))
    for heading in doctree.findall(nodes.title):
        if isinstance(heading.parent, nodes.section) and (title := TITLE.match(heading.astext())):
            yield title[0], heading.parent


def addresses(app: Sphinx, page: str) -> dict[str, str]:
    """Return the address of each target as seen from a page, by its name.

    Of several with one name, the page's own is taken, or else the first in the book. A number
    without a point, such as (1), names an equation only on its own page.
    """
    found = {}
    for name, place in app.config.altq_references.items():
        other, _, anchor = place.partition("#")
        if other in app.env.found_docs:  # an edition may have dropped it
            found[name] = f"{app.builder.get_relative_uri(page, other)}#{anchor}"
    for other in [*reversed(app.builder.relations), page]:  # type: ignore[attr-defined]
        for name, anchor in app.env.metadata[other].get(TARGETS, {}).items():
            if other == page or not re.fullmatch(r"\(\d+\)", name):
                found[name] = f"{app.builder.get_relative_uri(page, other)}#{anchor}"
    return found


def link_mentions(soup: BeautifulSoup, known: dict[str, str]) -> None:
    """Make a link of each mention that has an address in `known`."""

    def linked(mention: re.Match[str]) -> Iterator[object]:
        # The first link takes in the word before its number. Any later one is a number alone.
        pieces = re.split(rf"((?:^\D+)?{NUMBER}\)?)", mention[0])
        for i, piece in enumerate(pieces):
            name = f"{mention[1]} {piece.split()[-1]}" if i % 2 and mention[1] else piece
            yield link(soup, piece, known[name], "altq-mention") if name in known else piece

    replace_in_prose(soup, re.compile(MENTION), linked, skip=OWN_NUMBER)
