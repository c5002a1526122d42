"""The built book as one PDF: its pages joined into one document, which Chromium prints."""

import html
import os
import posixpath
import shutil
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

from bs4 import BeautifulSoup, Tag

from .. import Failure

NAME = "altq.pdf"
BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "chrome", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --no-pdf-header-footer "
    "--generate-pdf-document-outline --virtual-time-budget=120000"
)
ONLINE_ONLY = "script, .headerlink, .altq-note, .altq-colab, details.hide, .toctree-wrapper, source"


def find_browser() -> str:
    """The browser named by ALTQ_CHROMIUM, or the first one installed."""
    chosen = os.environ.get("ALTQ_CHROMIUM")
    for name in [chosen] if chosen else BROWSERS:
        if path := shutil.which(name):
            return path
    raise Failure(
        "a PDF needs Chromium, Chrome or Edge, and none was found. On Debian, run "
        "'sudo apt-get install chromium'; elsewhere install one and set ALTQ_CHROMIUM to its path"
    )


def write(browser: str, site: Path, pages: list[str]) -> None:
    """Print the pages of a built site into NAME in that site."""
    joined = site / "altq-print.html"
    joined.write_text(join(site, pages), encoding="utf-8")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [browser, *FLAGS.split(), f"--user-data-dir={profile}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # Chromium will not start as root without it
        command += [f"--print-to-pdf={site / NAME}", joined.as_uri()]
        result = subprocess.run(command, capture_output=True)
    joined.unlink()
    if not (site / NAME).exists():
        raise Failure(f"{browser} printed no PDF: {result.stderr.decode(errors='replace')[-500:]}")


def join(site: Path, pages: list[str]) -> str:
    """One HTML document: a title page with the contents, and then every page's article."""
    soups = [BeautifulSoup((site / f"{page}.html").read_bytes(), "html.parser") for page in pages]
    articles = [_article(soup, page) for soup, page in zip(soups, pages, strict=True)]
    titles = [
        heading.get_text() for article in articles for heading in article.select("h1", limit=1)
    ]
    contents = "".join(
        f'<li><a href="#{page}">{html.escape(title)}</a></li>'
        for page, title in zip(pages, titles, strict=True)
    )
    maths = {
        str(script).replace('src="../', 'src="'): None
        for soup in soups
        for script in soup.select("script")
        if "mathjax" in str(script).lower() and script.get("type") is None
    }
    title = html.escape(titles[0])
    own = site / "_static" / "print" / "book.css"
    style = own if own.exists() else Path(__file__).with_name("static") / "print.css"
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        '<link rel="stylesheet" href="_static/pygments.css">'
        f"<style>{style.read_text('utf-8')}</style>{''.join(maths)}"
        f'<body data-theme="light"><nav><p class="book-title">{title}</p><ol>{contents}</ol></nav>'
        f"{''.join(map(str, articles))}</body></html>"
    )


def _article(soup: BeautifulSoup, page: str) -> Tag:
    """A page's content, with its ids and links made unique within the whole book."""
    article = soup.select("article.bd-article")[0]
    for node in article.select(ONLINE_ONLY):
        node.decompose()
    for section in article.select("section:has(> h2):not(:has(img))"):
        if section.get_text().strip() == section.select("h2")[0].get_text().strip():
            section.decompose()  # it held only an explorer
    for node in article.select("[id]"):
        node["id"] = f"{page}:{node['id']}"
    article["id"] = page

    def resolve(path: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(page), path))

    for node in article.select("a[href], img[src]"):
        key = "href" if node.name == "a" else "src"
        address = urlsplit(str(node[key]))
        if address.scheme:
            continue
        target = resolve(address.path).removesuffix(".html") if address.path else page
        node[key] = target if key == "src" else f"#{target}:{address.fragment}".rstrip(":")
    return article
