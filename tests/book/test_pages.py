"""The built book, as files, in a browser and in print."""

import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import nbformat
import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from browsing import LIVE, move_every_control
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from support import ROOT

from altq._press.editions.sources import pages
from altq._press.execution import catalogue
from altq._press.site import pdf

NOTEBOOKS = catalogue.notebooks(ROOT)
PAGES = pages(ROOT)
SOLVED = ("is the floor of", "worse than never having come", "Throughput is μ times the rest")
UNFOLD = """
document.querySelectorAll("article .toggle-hidden")
  .forEach((n) => n.classList.remove("toggle-hidden"));
document.querySelectorAll("article details").forEach((n) => (n.open = true));
"""
# Two frames for the charts to follow a new width, and then the end of the theme's transitions.
COME_TO_REST = """async () => {
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
  while (document.getAnimations().length) document.getAnimations().forEach((a) => a.finish());
}"""


@pytest.mark.parametrize("page", PAGES)
def test_a_page_has_alt_text_working_links_and_no_raw_markup(site, page):
    path = site / f"{page}.html"
    article = BeautifulSoup(path.read_bytes(), "html.parser").select_one("article")
    assert all(len(image["alt"]) > 40 for image in article.select("img"))
    for link in article.select("a[href]"):
        target, _, anchor = link["href"].partition("#")
        if not target.startswith("http"):
            text = (path.parent / (target or path.name)).read_text("utf-8")
            assert not anchor or f'id="{anchor}"' in text
    for code in article.select("pre, code, script, .math, .sig"):
        code.decompose()
    assert not re.search(r":::|\$|\*\*|np\.float|\bnan\b", article.get_text())


def test_the_book_has_its_figures_exercises_and_search(site):
    text = "".join((site / f"{page}.html").read_text("utf-8") for page in PAGES)
    assert all(f'alt="Figure {n}. ' in text for n in range(1, 9))
    exercises = len(re.findall('class="exercise admonition', text))
    withheld = 5  # those of the problem set
    assert (
        len(re.findall('class="solution dropdown admonition', text)) + withheld == exercises >= 30
    )
    assert '"pasta"' in (site / "searchindex.js").read_text("utf-8")
    assert "mybinder" not in text and "altq-changed" not in text


def test_no_file_of_the_site_has_a_solution_of_the_problem_set(site):
    source = NOTEBOOKS["problem-set"].read_text("utf-8")
    assert all(phrase in source for phrase in SOLVED)
    for path in filter(Path.is_file, site.rglob("*")):
        contents = [path.read_bytes()]
        if path.name.startswith("altq") and zipfile.is_zipfile(path):
            contents = list(map(zipfile.ZipFile(path).read, zipfile.ZipFile(path).namelist()))
        assert not [x for x in SOLVED for content in contents if x.encode() in content], path
    index = json.loads((site / "searchindex.js").read_text("utf-8")[len("Search.setIndex(") : -1])
    page = index["docnames"].index("notebooks/problem-set")
    terms = {term for term, found in index["terms"].items() if page in np.atleast_1d(found)}
    assert "technician" in terms and not terms & {"floor", "wors", "mark"}
    download = (site / "_sources/notebooks/problem-set.ipynb").read_text("utf-8")
    assert "## Problem 5: The best share" in download and "import problems" not in download


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_download_is_a_plain_notebook_with_its_solutions_folded(site, name):
    download = nbformat.read(site / f"_sources/notebooks/{name}.ipynb", 4)
    nbformat.validate(download)
    source = NOTEBOOKS[name].read_text("utf-8")
    prose = [cell for cell in download.cells if cell.cell_type == "markdown"]
    assert not re.search(r":::|\{[\w:]+\}`|\.ipynb\)", "".join(cell.source for cell in prose))
    headings = [cell for cell in prose if re.match(r"#+ (Exercise|Problem \d): ", cell.source)]
    folded = [cell.id for cell in prose if cell.metadata.get("jp-MarkdownHeadingCollapsed")]
    assert len(headings) == source.count("{exercise}")
    assert len(folded) == (0 if name == "problem-set" else len(headings))
    assert folded == download.metadata.get("colab", {}).get("collapsed_sections", [])
    assert any(cell.cell_type == "code" for cell in download.cells)
    assert "VBox(children" not in str(download.cells)


def test_the_pdf_has_every_page_and_no_residue(site, chromium, folder):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext was not found, so the PDF was not read")
    copy = shutil.copytree(site, folder / "site")
    pdf.write(chromium, copy, PAGES)
    text = subprocess.check_output(["pdftotext", copy / pdf.NAME, "-"], encoding="utf-8")
    words = " ".join(text.split())
    assert all(words.count(catalogue.load(path).title) >= 2 for path in NOTEBOOKS.values())
    assert all(f"Figure {n}. " in words for n in range(1, 9))
    assert "joins behind nine others" in words and not any(x in words for x in SOLVED)
    assert not re.search(
        r"VBox|\\frac|\\mu|controls appear here|Show the code|Try it|Alias for field", words
    )


def assert_accessible_and_fitting(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    page.evaluate(COME_TO_REST)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    options = {"preload": False, "resultTypes": ["violations"]}
    found = Axe().run(page, context="article", options=options).response["violations"]
    serious = [
        (v["id"], n["html"][:150], n["failureSummary"][:250])
        for v in found
        if v["impact"] in ("serious", "critical")
        for n in v["nodes"][:2]
    ]
    assert not serious


@pytest.mark.parametrize("name", [*PAGES, "./site-licences"])
def test_a_page_is_accessible_fits_loads_what_it_needs_and_has_every_control_alive(visit, name):
    """All in one visit, because loading a page costs as much as checking it."""
    live = name.partition("/")[2] in LIVE
    page = visit(name, live=live, scheme="dark", width=375)
    page.evaluate("window.MathJax?.startup?.promise")
    page.evaluate(UNFOLD)
    assert not page.locator("mjx-merror").count()
    assert_accessible_and_fitting(page, "dark", 375)
    assert_accessible_and_fitting(page, "light", 1280)
    assert any("/live/" in url for url in page.requested) == live
    assert not any("pyodide" in url for url in page.requested)
    if live:
        expect(page.locator(".altq-panel").first).to_be_visible()
        move_every_control(page)
        assert any("pyodide" in url for url in page.requested)


def test_search_finds_a_page(visit):
    page = visit("./search", "?q=hysteresis", live=False)
    expect(page.locator("#search-results")).to_contain_text("Switching that depends on the queue")
