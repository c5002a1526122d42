"""Have a search for a term or a symbol lead first to its place in the glossary.

The symbols are those of any table on a page with a `glossary`, in the first cell of a row. Code in
that row gives their other names. `site/static/search_results.js` looks them up.
"""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from ..pages.page_scripts import add_json
from .glossary_links import TERMS, forms
from .plain_maths import as_text

SYMBOLS = "altq_symbols"  # in a page's metadata, as the terms are


def find_symbols(app: Sphinx, doctree: nodes.document) -> None:
    """Give each symbol's row an id, and record its symbols and all the names that they have."""
    metadata = app.env.metadata[app.env.docname]
    found = metadata[SYMBOLS] = {}
    for row in doctree.findall(nodes.row) if metadata[TERMS] else ():
        if symbols := [x.astext() for x in row.children[0].findall(nodes.math)]:
            plain = [re.sub(r"\(.*|\\overline|\\text", "", x) for x in symbols]
            names = [
                *plain,
                *map(as_text, plain),
                *(x.astext() for x in row.findall(nodes.literal)),
            ]
            name = "symbol-" + "-".join(re.findall(r"[^\W_]+", symbols[0]))
            row["ids"].append(anchor := f"{name}-{len(found)}" if name in found else name)
            found[anchor] = (", ".join(map(as_text, symbols)), names)


def add_to_search(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Give the page of the search each entry: its page, id and title, and what finds it."""
    if page != "search":
        return
    entries = []
    for other, metadata in sorted(app.env.metadata.items()):
        for term, (anchor, _) in metadata.get(TERMS, {}).items():
            entries.append({"page": other, "id": anchor, "title": term, "pattern": forms(term)})
        for anchor, (title, names) in metadata.get(SYMBOLS, {}).items():
            entries.append({"page": other, "id": anchor, "title": title, "names": names})
    add_json(app, "altq-glossary", entries)
