"""The built book, as files."""

import json
import re
import zipfile
from pathlib import Path

import nbformat
import numpy as np
import pytest
from bs4 import BeautifulSoup
from support import ROOT

from altq_book.editions.config import pages
from altq_book.execution import find_notebooks

NOTEBOOKS = find_notebooks.notebooks(ROOT)
PAGES = pages(ROOT)
SOLVED = ("is the floor of", "worse than never having come", "Throughput is μ times the rest")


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
    assert len(headings) == len(re.findall(r"\{exercise(-start)?\}", source))
    assert len(folded) == (0 if name == "problem-set" else len(headings))
    assert folded == download.metadata.get("colab", {}).get("collapsed_sections", [])
    assert any(cell.cell_type == "code" for cell in download.cells)
    assert "VBox(children" not in str(download.cells)
