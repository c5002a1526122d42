"""The page of licences covers all that the site carries."""

from fnmatch import fnmatch

from bs4 import BeautifulSoup

from altq_book.results.folders import files
from altq_book.site.licences import PARTS


def test_every_static_file_belongs_to_a_listed_part(site):
    names = files(site / "_static")
    patterns = [pattern for part in PARTS for pattern in part.get("files", [])]
    assert not [name for name in names if not any(fnmatch(name, x) for x in patterns)]
    assert not [x for x in patterns if not any(fnmatch(name, x) for name in names)]


def test_every_page_links_to_it(site):
    for path in [*site.glob("notebooks/*.html"), *site.glob("book/*.html")]:
        assert '<a href="../site-licences.html">' in path.read_text("utf-8")


def test_it_has_sources_notices_and_whole_licences(site):
    page = BeautifulSoup((site / "site-licences.html").read_bytes(), "html.parser").article
    sources = [link["href"] for link in page.select("td a")]
    assert len(sources) == len(PARTS)
    assert all(x.startswith("https://") or (site / x).is_file() for x in sources)
    assert all(len(text.text) > 100 for text in page.select("details pre"))
    for phrase in ("Mozilla Public License Version 2.0", "Apache License", "SIL OPEN FONT"):
        assert phrase in page.text
