"""Turn the tagged cells of a plain notebook into the MyST directives that Sphinx renders."""

import re
from collections.abc import Sequence
from copy import deepcopy
from itertools import groupby
from typing import Any

from docutils import nodes
from myst_parser.mdit_to_docutils.base import default_slugify
from nbformat.v4 import new_markdown_cell
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from ...documents.blocks import Block, split_blocks
from ...documents.cell_tags import BANNER, BOXES, tags
from ...documents.markdown_text import anchor
from ...documents.page_top import as_page

ACTION = re.compile(r"set\?|slides$")
EXERCISE = re.compile(r"^(exercise|problem)-(\d+-)?")
BOX = re.compile(r"\s*\*\*(?:Warning: )?(?P<title>.+?)[.:]?\*\*[.:]?\s*(?P<body>(?s:.*))")


def with_directives(cells: Sequence[Any], name: str) -> list[Any]:
    """Return the cells of the notebook `name` as Sphinx must read them.

    Every cell keeps its place, so that Sphinx's messages count cells rightly. The cells that are
    given stay as they were.
    """
    page = deepcopy(as_page(cells))
    for cell in page:
        if cell.cell_type == "markdown" and set(tags(cell)) & set(BOXES):
            cell.source = _admonition(cell) or cell.source
    for number, parts in groupby(split_blocks(page, page=name), lambda block: block.number):
        if number > len(page):  # the last exercise or solution ends with the notebook
            page.append(new_markdown_cell())
        blocks = list(parts)
        if any(block.tagged for block in blocks):
            page[number - 1].source = "".join(map(_directive, blocks))
    return page


def fix_heading_links(app: Sphinx, doctree: nodes.document) -> None:
    """Let a link name another page's heading as Jupyter does, such as #Welfare-and-surplus."""
    for link in doctree.findall(pending_xref):
        if heading := link.get("reftargetid"):
            link["reftargetid"] = default_slugify(heading)


class SamePageLinks(SphinxTransform):
    """Resolve the links within a page that MyST does not know.

    They name a heading as Jupyter does or an id in HTML, or they set controls or start slides.
    """

    default_priority = 800  # before MyST resolves its links

    def apply(self, **_: Any) -> None:
        document, targets = self.document, {}
        for title in reversed(list(document.findall(nodes.title))):
            if title.parent["ids"]:  # an exercise has its author's words as a subtitle
                words = title.next_node(nodes.subtitle) or title
                targets[anchor(words.astext())] = title.parent["ids"][0]
        markup = " ".join(x.astext() for x in document.findall(nodes.raw))
        in_html = re.findall(r"""\b(?:id|name)=["']([^"']+)""", markup)
        labels = [name for name, explicit in document.nametypes.items() if explicit]
        for link in [x for x in document.findall(nodes.reference) if x.get("id_link")]:
            name = link["refuri"][1:]
            target = targets.get(anchor(name)) or targets.get(EXERCISE.sub("", anchor(name)))
            if ACTION.match(name) or name in in_html:
                link["id_link"], link["internal"] = False, True
            elif target and name not in (*labels, *getattr(document, "myst_slugs", ())):
                link["id_link"], link["refid"] = False, target
                del link["refuri"]


def _directive(block: Block) -> str:
    if not block.tagged:
        return block.source
    if block.kind == "exercise":
        return f":::{{exercise-start}} {block.title}\n:label: {block.options['label']}\n:::\n"
    if block.kind == "solution":
        return f":::{{solution-start}} {block.title}\n:class: dropdown\n:::\n"
    return f"\n:::{{{block.kind}}}\n:::\n\n"


def _admonition(cell: Any) -> str:
    """Return a cell with a tag of BOXES as an admonition, or "" if it has no title."""
    text = cell.source
    if text.lstrip().startswith(">"):
        text = re.sub(r"(?m)^ *> ?", "", text)
    if not (box := BOX.match(text)):
        return ""
    classes = " ".join(tag for tag in tags(cell) if tag in (*BOXES, BANNER))
    fence = max([*re.findall(":{3,}", text), "::"], key=len) + ":"
    return f"{fence}{{admonition}} {box['title']}\n:class: {classes}\n\n{box['body']}\n{fence}"
