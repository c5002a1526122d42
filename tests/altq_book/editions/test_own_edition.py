"""An edition with its owner's images, data, logo, kernel and repository, built both ways."""

import json
import re
import shutil
import zipfile
from base64 import b64encode
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest
from browsing import Visitor
from bs4 import BeautifulSoup
from built_site import serving
from nbformat.v4 import new_markdown_cell
from support import (
    altq,
    cells_of,
    code,
    plain_build,
    replace_in,
    shorten,
    tagged,
    write_notebook,
    write_problems,
)

from altq_book.cli import main
from altq_book.editions.locate import STOCK, current_edition
from altq_book.results.folders import files

NAME = "Queues [2027] é"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><!-- {} --></svg>'
PIXEL = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUl"
    "EQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
TEXT = """![The shop](../images/shop.svg) ![Drawn by the code below](../images/drawn.svg)

{download}`The counts <../data/counts.csv>` {download}`The problems <problem-set.ipynb>`
{download}`Week 2 <week-2.ipynb>` {download}`A set that is no page <week-3.ipynb>`

Start with {ref}`three`."""
CODE = f"""from pathlib import Path
Path("../images/drawn.svg").write_text({SVG.format("drawn")!r})
sum(map(int, Path("../data/counts.csv").read_text().split()))"""
PROBLEMS = (
    ":::{exercise} One\n:label: one\nQUESTION-1 <!-- SECRET -->\n:::",
    new_markdown_cell("![](attachment:a.png)", attachments={"a.png": {"image/png": PIXEL}}),
    ":::{solution-start} one\n:::",
    code("import ipywidgets\nlater = 2\nipywidgets.Label('SECRET')"),
    ":::{solution-end}\n:::",
    code(
        'say(f":::{{exercise}} Two\\n:label: two\\nQUESTION-{later}\\n:::\\n"\n'
        '    ":::{solution} two\\nSECRET\\n:::")',
        "remove-input",
    ),
    "````{exercise} Three\n:label: three\nQUESTION-3\n```{solution} three\nSECRET\n```\n````",
    code("print('QUESTION-4')\nipywidgets.Label('A widget of the question')", "remove-input"),
    tagged("## Problem: Five\n\nQUESTION-5", "exercise"),
    tagged("> **Hint**\n>\n> QUESTION-6", "note"),
    tagged("### Solution\n\nSECRET", "solution"),
    code("print('SECRET')"),
)
#: A graded set under another name, which calls `marked` under another name too.
WEEK = (
    code("from altq.notebook import marked as for_credit", "remove-cell"),
    tagged("## Problem: Six\n\nQUESTION-7", "exercise"),
    tagged("### Solution\n\nSECRET", "solution"),
    code("for_credit('secret', lam)"),
)
#: A page as an author writes it in JupyterLab. Its cell of parameters has names of its own.
PLAIN = (
    tagged("# Plain\n\nEdit the values.", "instructions"),
    code("from altq.notebook import read"),
    code("lam = 8\nmu = 6\nR = 32\nC = 24\ntheta = 2\nzeta = 4\nB = 99\nlamda = 3", "parameters"),
    code("m = read(lam=lam, mu=mu, R=R, C=C, theta=theta, zeta=zeta).model\nm.B, B"),
    "## What's next?\n\n[Back](plain.ipynb#What's-next?)",
    tagged("> **Theorem 1**\n>\n> It holds.", "theorem"),
    tagged("### Exercise: Tea\n\nHow many?", "exercise"),
    tagged("#### Solution", "solution"),
    "Two.",
)
HEADINGS = ["Waiting times", "Время ожидания", "等待时间（分钟）", "प्रतीक्षा समय", "Why $n_e$, now?"]
IMAGES = """![one](attachment:image.png) <img src="attachment:image.png" width="40">

<center><img src="../images/logo%202.svg"></center>

![two](attachment:My%20queue.svg)"""
DRAWINGS = [b64encode(SVG.format(name).encode()).decode() for name in ("logo", "pasted")]
ATTACHED = {"image.png": {"image/png": PIXEL}, "My queue.svg": {"image/svg+xml": DRAWINGS[1]}}
#: A page with pasted images, links to its own headings and a computed parameter.
PASTED = (
    "# Pasted\n\n" + " ".join(f"[link](<#{x.replace(' ', '-')}>)" for x in HEADINGS),
    "[link](#Exercise:-Milk) [Anchor](#here) [Other](pasted.ipynb#等待时间（分钟）)",
    new_markdown_cell(IMAGES, attachments=ATTACHED),
    code("rho = 0.9\nlam = rho * 4", "parameters"),
    code("print('lam is', lam)"),
    *(f"{'#' * rank} {x}" for rank, x in zip((2, 2, 3, 4, 2), HEADINGS, strict=True)),
    '<a id="here"></a>',
    tagged("### Exercise: Milk\n\nHow much?", "exercise"),
)


def make(folder):
    book = folder / NAME
    altq("new", book)
    shorten(book, "mine", "plain", "pasted", "problem-set", "week-2")
    write_notebook(path := book / "notebooks/pasted.ipynb")
    as_colab = json.loads(path.read_text()) | {"nbformat_minor": 0, "cells": cells_of(*PASTED)}
    path.write_text(re.sub(r'"id": "\w+", ', "", json.dumps(as_colab)))
    write_notebook(path := book / "notebooks/plain.ipynb")
    document = nbformat.read(path, 4)
    document.cells = cells_of(*PLAIN)
    nbformat.write(document, path)
    write_problems(book / "notebooks/problem-set.ipynb", *PROBLEMS)
    for week in (2, 3):
        write_problems(book / f"notebooks/week-{week}.ipynb", *WEEK)
    write_notebook(book / "notebooks/mine.ipynb", CODE, text=TEXT, kernel="conda-env-course-py")
    own = {"images/shop.svg": SVG.format("shop"), "logo.svg": SVG.format("logo")}
    own["images/logo 2.svg"] = own["logo.svg"]
    for name, content in {**own, "data/counts.csv": "40000\n2017\n"}.items():
        (book / name).parent.mkdir(exist_ok=True)
        (book / name).write_text(content)
    replace_in(book / "_config.yml", "title: altq", "title: Mine\nlogo: logo.svg")
    replace_in(book / "_config.yml", 'url: ""', "url: git@github.com:Owner/course.git")

    assert "Warning" not in altq("build", cwd=book / "notebooks").stderr
    (book / "_build/html").rename(folder / "altq")
    (book / "images/drawn.svg").unlink()
    result = plain_build(book)
    assert result.returncode == 0 and "Warning" not in result.stderr, result.stderr
    shutil.copytree(book / "_build/html", folder / "plain")


@pytest.fixture
def built(once):
    return once("own-edition", make)


@pytest.fixture(params=["altq", "plain"])
def own_site(request, built):
    return built / request.param


def page_of(site):
    return BeautifulSoup((site / "notebooks/mine.html").read_bytes(), "html.parser")


@pytest.mark.slow
def test_both_builds_make_the_same_site(built):
    assert files(built / "altq") == files(built / "plain")
    ours, plain = (page_of(built / way).body for way in ("altq", "plain"))
    assert ours.prettify() == plain.prettify()


@pytest.mark.slow
def test_the_owners_files_reach_the_site(own_site):
    page, here = page_of(own_site), own_site / "notebooks"
    images = {(here / image["src"]).read_text() for image in page.select("article img, .logo img")}
    assert {SVG.format(name) for name in ("shop", "drawn", "logo")} <= images
    assert (here / page.select_one("a.download")["href"]).read_text() == "40000\n2017\n"
    assert "42017" in page.article.text
    assert "42017" in (own_site / "_sources/notebooks/mine.ipynb").read_text("utf-8")
    assert (own_site / ".nojekyll").exists()


@pytest.mark.slow
def test_a_plain_notebook_becomes_a_page_and_downloads_as_it_was_written(own_site):
    page = BeautifulSoup((own_site / "notebooks/plain.html").read_bytes(), "html.parser").article
    assert page.select_one(".theorem.admonition").text.split() == ["Theorem", "1", "It", "holds."]
    assert "How many?" in page.select_one(".exercise#plain-tea").text
    assert "Two." in page.select_one(".solution.dropdown").text
    assert page.select_one(page.find("a", string="Back")["href"]).h2.text.startswith("What")
    assert "(0.75, 99)" in page.text and not re.search("Edit the|Warning", page.text)
    download = nbformat.read(own_site / "_sources/notebooks/plain.ipynb", 4).cells
    written = [cell.source for cell in cells_of(*PLAIN)]
    assert [cell.source for cell in download] == [re.sub(r"\[(.*)\].*", r"\1", x) for x in written]
    assert [output.data["text/plain"] for output in download[3].outputs] == ["(0.75, 99)"]


def assert_images_and_links_work(page):
    sources = [x["src"].partition(";base64,")[2] for x in page.select("img")]
    assert sources == [PIXEL, PIXEL, *DRAWINGS]
    targets = [page.find(id=unquote(x["href"][1:])) for x in page.find_all("a", string="link")]
    found = [x.find_next(["h2", "h3", "h4", "p"]).text for x in targets]
    starts = [*HEADINGS[:4], "Why", "Exercise"]
    assert [x[: len(start)] for x, start in zip(found, starts, strict=True)] == starts


@pytest.mark.slow
def test_pasted_images_and_links_to_headings_work_on_the_site(own_site):
    page = BeautifulSoup((own_site / "notebooks/pasted.html").read_bytes(), "html.parser").article
    assert_images_and_links_work(page)
    assert page.select_one("img[width]")["width"] == "40"
    assert all(page.select_one(page.find("a", string=x)["href"]) for x in ("Anchor", "Other"))


@pytest.mark.slow
def test_they_work_on_the_page_of_a_run(built, tmp_path):
    said = altq("run", "pasted", "-p", "rho", "0.5", "--out", tmp_path, cwd=built / NAME).stderr
    page = BeautifulSoup((tmp_path / "pasted.html").read_bytes(), "html.parser")
    assert_images_and_links_work(page)
    assert "lam is 2.0" in page.text and "Warning" not in said


@pytest.mark.slow
def test_the_owners_problems_are_published_and_their_solutions_are_not(own_site):
    page = (own_site / "notebooks/problem-set.html").read_text("utf-8")
    downloads = [path.read_text("utf-8") for path in own_site.rglob("problem-set.ipynb")]
    assert len(downloads) == 2
    assert all(f"QUESTION-{n}" in text for n in range(1, 7) for text in (page, *downloads))
    assert all(PIXEL in text for text in (page, *downloads))
    assert "A widget of the question" in page and "mybinder" not in page
    ours = [name for name in files(own_site) if not name.startswith("_static")]
    assert not [name for name in ours if b"secret" in (own_site / name).read_bytes().lower()]


@pytest.mark.slow
def test_a_second_set_is_published_in_the_same_way(own_site):
    """The test above finds none of its solutions in any file."""
    page = (own_site / "notebooks/week-2.html").read_text("utf-8")
    downloads = [path.read_text("utf-8") for path in own_site.rglob("week-?.ipynb")]
    assert len(downloads) == 3 and all("QUESTION-7" in text for text in (page, *downloads))
    assert "mybinder" not in page and "Problem 1 " in page
    assert "Start with Problem 3." in page_of(own_site).text


@pytest.mark.slow
def test_a_set_that_marks_through_a_module_is_withheld_or_else_refused(folder):
    altq("new", ".")
    shorten(folder, "week-2")
    Path("notebooks/helper.py").write_text("from altq.notebook import marked as credit")
    cells = (code("import helper", "remove-cell"), *WEEK[1:3], code("helper.credit('a', 1)"))
    write_problems("notebooks/week-2.ipynb", *cells)
    result = plain_build()
    assert result.returncode and "week-2 would show a solution" in result.stderr
    assert not list(Path("_build/html").rglob("week-2*"))
    shutil.rmtree("_build")
    altq("build")
    published = [path.read_text("utf-8") for path in Path("_build/html").rglob("week-2*")]
    assert published and all("QUESTION-7" in x and "SECRET" not in x for x in published)


@pytest.mark.slow
def test_the_buttons_for_binder_and_colab(own_site):
    links = " ".join(a["href"] for a in page_of(own_site).select("a[href]"))
    assert "mybinder.org/v2/gh/Owner/course/main" in links
    assert "colab.research.google.com/github/Owner/course/blob/main/notebooks/mine.ipynb" in links


def test_the_colab_line_installs_the_sites_own_altq(built, profile):
    line = page_of(built / "altq").select_one(".altq-colab pre").text.strip()
    wheel = re.fullmatch(
        r'%pip install "altq\[colab\] @ https://owner.github.io/course/(.*)"', line
    )[1]
    assert "altq/notebook.py" in zipfile.ZipFile(built / "altq" / wheel).namelist()
    with serving(built / "altq") as address, Visitor(profile, address) as visitor:
        shown = visitor.open("mine", live=False).locator(".altq-colab pre").inner_text()
    assert shown.strip() == f'%pip install "altq[colab] @ {address}{wheel}"'


@pytest.mark.slow
@pytest.mark.parametrize("inside", [".", "notebooks", "book/_static", "_build/html/notebooks"])
def test_commands_find_the_edition_from_any_folder_in_it(built, monkeypatch, capsys, inside):
    monkeypatch.chdir(built / NAME / inside)
    assert main(["list", "mine"]) == 0
    assert "mine: Mine" in capsys.readouterr().out


def test_a_faulty_edition_is_reported_and_another_book_is_passed_over(folder, capsys):
    Path("_toc.yml").write_text("root: [")
    Path("_config.yml").write_text("title: Another book")
    assert current_edition() == STOCK
    Path("_config.yml").write_text("sphinx: {extra_extensions: [altq]}")
    assert main(["list"]) == 2
    assert "_toc.yml is not valid YAML" in capsys.readouterr().err


@pytest.mark.slow
def test_a_copy_of_an_edition_has_the_owners_files_and_no_results(built, tmp_path):
    altq("new", tmp_path / "copy", cwd=built / NAME / "data")
    copied = files(tmp_path / "copy")
    assert {"logo.svg", "images/shop.svg", "data/counts.csv", "notebooks/mine.ipynb"} <= set(copied)
    assert not any(name.startswith("_build") for name in copied)
