"""What helps a reader find her way: links in the text, the search, and the script of every page."""

from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from ..widgets.static_files import read_static
from .links import cross_references, glossary_links, glossary_search
from .links.plain_maths import as_text
from .pages import exercise_list
from .pages.page_scripts import add_json

SCRIPTS = (
    "widgets/dom.js",
    "widgets/exercises/storage.js",
    "widgets/exercises/saved_answers.js",
    "site/contents.js",
    "site/search_results.js",
    "site/keyboard.js",
    "site/choose_slides.js",
    "site/slides.js",
)
STYLES = ("site/contents.css", "site/slides.css")


def connect(app: Sphinx) -> None:
    """Add all this to a build."""
    # Where to send the mention of a number that no title, caption or formula in the book has.
    app.add_config_value("altq_references", {}, "html", types=[dict])
    app.add_js_file("navigation.js")
    app.add_css_file("navigation.css", priority=900)  # after the book's own
    app.connect("config-inited", skip_formulas_when_tabbing)
    app.connect("builder-inited", index_only_prose)
    app.connect("doctree-read", cross_references.find_targets)
    app.connect("doctree-read", glossary_links.find_terms)
    app.connect("doctree-read", glossary_search.find_symbols)
    app.connect("html-page-context", glossary_search.add_to_search)
    app.connect("html-page-context", add_links, priority=700)  # after those that edit it as text
    app.connect("build-finished", exercise_list.write)


def copy_script(static: Path) -> None:
    """Write the script and the style sheet of every page into a site's folder `_static`."""
    (static / "navigation.js").write_text(f"(() => {{\n{read_static(*SCRIPTS)}}})();\n", "utf-8")
    (static / "navigation.css").write_text(read_static(*STYLES), "utf-8")


def skip_formulas_when_tabbing(app: Sphinx, config: Config) -> None:
    """MathJax makes every formula a stop for the Tab key, unless it is told otherwise."""
    settings = config.mathjax3_config = config.mathjax3_config or {}
    for key in ("options", "menuOptions", "settings"):
        settings = settings.setdefault(key, {})
    settings.setdefault("inTabOrder", False)


def index_only_prose(app: Sphinx) -> None:
    """Keep blocks of code and formulas out of the search index. Sphinx 7 has no setting for it."""
    if not (index_page := getattr(app.builder, "index_page", None)):
        return

    def index_prose(page: str, doctree: nodes.document, title: str) -> None:
        prose = doctree.deepcopy()
        unwanted = nodes.literal_block | nodes.doctest_block | nodes.math | nodes.math_block
        for node in list(prose.findall(lambda node: isinstance(node, unwanted))):
            node.parent.remove(node)
        index_page(page, prose, title)

    app.builder.index_page = index_prose  # type: ignore[attr-defined]


def add_links(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Link a page's mentions and terms, and give each formula the text that the search shows."""
    if tree is None or "body" not in context:
        return
    soup, known = (
        BeautifulSoup(context["body"], "html.parser"),
        cross_references.addresses(app, page),
    )
    cross_references.link_mentions(soup, known)
    if str(app.env.doc2path(page)).endswith(".ipynb"):  # in a manual, "load" is another word
        glossary_links.link_terms(app, page, soup)
        add_json(app, "altq-references", {"pattern": cross_references.MENTION, "known": known})
    for formula in soup.select("span.math"):
        formula["data-text"] = as_text(formula.get_text().removeprefix(r"\(").removesuffix(r"\)"))
    for code in soup.select("pre, code"):
        code["translate"] = "no"  # or a browser would rewrite it
    context["body"] = str(soup)
