"""The pages of a built site as one HTML document, for printing."""

import posixpath
from html import escape
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup, SoupStrainer, Tag

from ..third_party.fonts import STYLE_SHEET
from .front_matter import front_matter
from .page_references import element, gather_solutions

ONLINE_ONLY = (
    "script, .headerlink, .altq-note, .altq-without-scripts, .altq-colab, .online, "
    ".cell:not(.tag_print) details.hide, details.hide > summary, details.hide.above-input, "
    '.toctree-wrapper, source, p:has(> a[href="#slides"])'
)
#: An edition's own style replaces all of print.css from this text on.
REPLACEABLE_STYLE_START = "/* The look."


def join(site: Path, pages: list[str], root: Path) -> BeautifulSoup:
    """Return one HTML document: the title page, the contents, every page and the solutions."""
    articles, maths = [], {}
    for page in pages:
        source = (site / f"{page}.html").read_text("utf-8")
        soup = BeautifulSoup(source, "html.parser", parse_only=SoupStrainer(["article", "script"]))
        maths.update(dict.fromkeys(_mathjax(soup, page)))
        articles.append(_article(soup, page))
    articles += gather_solutions(articles)
    for article in articles:
        _drop_empty(article)
    title, first_pages = front_matter(root, articles)
    document = BeautifulSoup(
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
        f'<link rel="stylesheet" href="_static/{STYLE_SHEET}">'
        f'<link rel="stylesheet" href="_static/pygments.css">{_styles(site)}{"".join(maths)}'
        f'<body class="mathjax_ignore" data-theme="light">{first_pages}</body></html>',
        "html.parser",
    )
    document.select("body")[0].extend(articles)
    return document


def _styles(site: Path) -> str:
    style = Path(__file__).with_name("print.css").read_text("utf-8")
    if (own := site / "_static" / "print" / "book.css").exists():
        sheets = [
            style[: style.index(REPLACEABLE_STYLE_START)],
            own.read_text("utf-8-sig", "replace"),
        ]
    else:
        sheets = [style]
    return "".join(f"<style>{sheet}</style>" for sheet in sheets)


def _mathjax(soup: BeautifulSoup, page: str) -> list[str]:
    scripts = [x for x in soup.select("script:not([type])") if "mathjax" in str(x).lower()]
    for script in scripts:
        if script.has_attr("src") and not urlsplit(str(script["src"])).netloc:
            script["src"] = _resolve(page, str(script["src"]))
    return list(map(str, scripts))


def _article(soup: BeautifulSoup, page: str) -> Tag:
    """A page's content, with its ids and links made unique within the whole book."""
    article = soup.select("article.bd-article", limit=1)[0]
    for node in article.select(ONLINE_ONLY):
        node.decompose()
    for node in article.select('a[href^="#set?"]'):  # paper has no controls to set
        node.unwrap()
    if not article.h1:
        article.insert(0, element(f"<h1>{escape(posixpath.basename(page))}</h1>"))
    for node in article.select("h1 + p.subtitle"):  # so the contents and the bookmarks have it
        node.name = "small"
        article.select("h1")[0].extend(["\xa0", node])  # a bookmark would lose a plain space
    for node in article.select("details.hide"):  # results that the tag `print` keeps
        node.unwrap()
    for node in article.find_all("details"):
        node["open"] = ""
    for node in article.find_all(id=True):
        node["id"] = f"{page}:{node['id']}"
    article["id"] = page
    for node in article.select("a[href], img[src]"):
        key = "href" if node.name == "a" else "src"
        address = urlsplit(str(node[key]))
        if address.scheme:
            continue
        target = _resolve(page, address.path).removesuffix(".html") if address.path else quote(page)
        node[key] = target if key == "src" else f"#{target}:{address.fragment}".rstrip(":")
    return article


def _resolve(page: str, path: str) -> str:
    """An address on a page, as seen from the top of the site."""
    return quote(posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(path))))


def _drop_empty(article: Tag) -> None:
    """Remove cells and sections that held only an explorer, folded code or solutions.

    Chromium would keep a heading with such a cell, and not with the text that follows.
    """
    for node in reversed(article.select(".cell, .cell_output, .output, section:has(> h2, > h3)")):
        title = node.select_one(":scope > :is(h2, h3)") if node.name == "section" else None
        bare = node.get_text().strip() == (title.get_text().strip() if title else "")
        if bare and not node.find(["img", "svg", "h1"]):
            node.decompose()
