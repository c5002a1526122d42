"""The built book, as files."""

import base64
import json
import re
import zipfile
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import nbformat
import numpy as np
import pytest
from printed import html, words
from rerunning import GRADED
from support import ROOT

from altq_book.editions.config import pages
from altq_book.execution import find_notebooks

NOTEBOOKS = find_notebooks.notebooks(ROOT)
PAGES = pages(ROOT)
SOLVED = ("the floor of", "worse than never having come", "Throughput is μ times the rest")
SOLVED += ("Free choice only ensures", "kept = [x.surplus", "With so much spare capacity")
# Pages whose pictures are described by what they show, where the others list axes and curves.
FINDINGS = {"appendix", "control", "design", "neighbours", "primer", "signals", "simulation"}
FINDINGS |= {"section-1", "section-2", "section-3", "section-4", "related", "robustness", "tour"}
SMALL_WORDS = {"the", "and", "that", "from", "its", "not", "while", "over", "with", "for"}
PLACEHOLDER = r"(?i)\.(png|svg|jpe?g|pdf)\b|\b(todo|tbd|lorem|placeholder|alt text|none)\b|[{}<>]"


@cache
def pictures(site, page):
    """Each picture's alt text, caption and address."""
    return [
        (image["alt"], words(image.find_parent("figure").figcaption), image["src"])
        for image in html(site / f"{page}.html").article.select("img")
    ]


@cache
def ids(path):
    return set(re.findall(' id="([^"]*)"', path.read_text("utf-8")))


def lettering(address, *groups):
    """The text in these groups of an SVG. Matplotlib draws it as paths, after a comment."""
    parser = ElementTree.XMLParser(target=ElementTree.TreeBuilder(insert_comments=True))
    svg = ElementTree.fromstring(base64.b64decode(address.partition(",")[2]), parser)
    return [
        re.sub(r"\$_\\mathrm\{(\w+)\}\$", r"\1", node.text.strip())
        for group in svg.iterfind(".//{*}g[@id]")
        if group.get("id").startswith(groups)
        for node in group.iterfind("*/*")
        if node.tag is ElementTree.Comment
    ]


def terms(text):
    found = set(re.findall("[a-z]{3,}", text.lower())) - SMALL_WORDS
    return {word.removesuffix("s") for word in found}


def values(text):
    """Each "λ = 0.8", as a pair."""
    return set(re.findall(r"(\w+) = (−?\d+(?:\.\d+)?)", text))


def search_index(site):
    """The pages on which the search finds each term."""
    index = json.loads((site / "searchindex.js").read_text("utf-8")[len("Search.setIndex(") : -1])
    return {
        term: {index["docnames"][i] for i in np.atleast_1d(found)}
        for term, found in index["terms"].items()
    }


@pytest.mark.parametrize("page", PAGES)
def test_alt_text_describes_its_own_picture(site, page):
    for alt, caption, address in pictures(site, page):
        assert len(alt) > 40 and not re.search(PLACEHOLDER, alt)
        assert alt == caption
        axes, legend = lettering(address, "matplotlib.axis"), lettering(address, "legend")
        drawn = " ; ".join(lettering(address, "matplotlib.axis", "legend", "axes"))
        assert terms(drawn) & terms(alt), f"{alt!r} names nothing in its picture: {drawn}"
        named = {name for name, _ in values(alt)}
        assert {x for x in values(drawn) if x[0] in named} <= values(alt)
        if Path(page).name not in FINDINGS:
            for label in axes:
                assert terms(label) <= terms(alt), f"{alt!r} does not name the axis {label!r}"
            assert values(" ; ".join(legend)) <= values(alt), "a curve is not named"


def test_different_pictures_have_different_alt_text(site):
    described = {}
    for page in PAGES:
        for alt, _, address in pictures(site, page):
            described.setdefault(alt, {})[address] = Path(page).name
    shared = [sorted(found.values()) for found in described.values() if len(found) > 1]
    # Only the welcome's has lines for the two classic queues, which no description mentions.
    assert shared in ([], [["laboratory", "welcome"]])


@pytest.mark.parametrize("page", PAGES)
def test_a_page_has_working_links_and_no_raw_markup(site, page):
    path = site / f"{page}.html"
    article = html(path).article
    for link in article.select("a[href]"):
        target, _, anchor = link["href"].partition("#")
        if not target.startswith(("http", "data:")) and not re.match(r"set\?|slides$", anchor):
            found = ids((path.parent / (target or path.name)).resolve())
            assert not anchor or anchor in found
    for code in article.select("pre, code, script, .math, .sig"):
        code.decompose()
    assert not re.search(r":::|\$|\*\*|np\.float|\bnan\b", article.get_text())


def test_the_book_has_its_figures_exercises_and_search(site):
    text = "".join((site / f"{page}.html").read_text("utf-8") for page in PAGES)
    figures = [
        (int(found[1]), Path(page).name)
        for page in PAGES
        for alt, *_ in pictures(site, page)
        if (found := re.match(r"Figure (\d+)\. ", alt))
    ]
    assert figures == [(n, "section-3" if n < 3 else f"figure-{n}") for n in range(1, 9)]
    exercises = len(re.findall('class="exercise admonition', text))
    withheld = sum(NOTEBOOKS[x].read_text("utf-8").count('"exercise"') for x in GRADED)
    assert len(re.findall('class="solution dropdown admonition', text)) + withheld == exercises
    index = search_index(site)
    assert "notebooks/section-3" in index["pasta"]
    assert set(PAGES) <= set().union(*index.values())
    assert "mybinder" not in text and "altq-changed" not in text


def test_no_file_of_the_site_has_a_solution_of_the_problem_sets(site):
    source = "".join(NOTEBOOKS[name].read_text("utf-8") for name in GRADED)
    assert all(phrase in source for phrase in SOLVED)
    for path in filter(Path.is_file, site.rglob("*")):
        contents = [path.read_bytes()]
        if path.name.startswith("altq") and zipfile.is_zipfile(path):
            contents = list(map(zipfile.ZipFile(path).read, zipfile.ZipFile(path).namelist()))
        assert not [x for x in SOLVED for content in contents if x.encode() in content], path
    indexed = {term for term, on in search_index(site).items() if "notebooks/problem-set" in on}
    assert "technician" in indexed and not indexed & {"floor", "wors", "mark"}
    download = (site / "_sources/notebooks/problem-set.ipynb").read_text("utf-8")
    assert "Problem 4 (The equilibrium)" in words(html(site / "notebooks/problem-set.html"))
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
    assert len(headings) == source.count('"exercise"')
    assert len(folded) == (0 if name in GRADED else len(headings))
    assert folded == download.metadata.get("colab", {}).get("collapsed_sections", [])
    assert any(cell.cell_type == "code" for cell in download.cells)
    assert "VBox(children" not in str(download.cells)
    if name not in GRADED:
        written = nbformat.read(NOTEBOOKS[name], 4).cells
        assert list(map(without_links, download.cells)) == list(map(without_links, written))


def without_links(cell):
    """A cell's tags and words. A download cannot link to the pages that are not beside it."""
    text = re.sub(r"\[([^\[\]]*)\]\((#|[\w./-]+\.(ipynb|md))[^)]*\)", r"\1", cell.source)
    return cell.metadata.get("tags", []), text.split()
