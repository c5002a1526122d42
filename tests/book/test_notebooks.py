"""The notebooks as files and under plain papermill, and the book that they make."""

import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup
from support import ROOT

from altq._press.editions.sources import pages
from altq._press.execution import catalogue
from altq._press.execution.execute import Job, execute
from altq._press.inputs.source import Entry
from altq._press.site import pdf
from altq.experiments import DESK, FIGURES

NOTEBOOKS = catalogue.notebooks(ROOT)
PAGES = pages(ROOT)


def papermill(path, *words):
    command = [sys.executable, "-m", "papermill", path, "out.ipynb", *words]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_is_clean_and_starts_from_the_one_definition(name):
    notebook, document = catalogue.load(NOTEBOOKS[name]), nbformat.read(NOTEBOOKS[name], 4)
    assert f"notebooks/{name}" in PAGES and not any(cell.get("outputs") for cell in document.cells)
    assert notebook.defaults and all(notebook.meanings.values())
    code = "".join(cell.source for cell in document.cells)
    assert all(f"{key}={key}" in code for key in notebook.defaults)  # each one is read
    settings = notebook.settings(notebook.defaults)
    if name in FIGURES:
        assert settings.experiment.replace(points=101) == FIGURES[name]
    elif hasattr(settings, "model"):
        assert all(getattr(DESK, key, x) == x for key, x in notebook.defaults.items())


def test_plain_papermill_reads_values_as_altq_does(folder, site):
    downloaded = shutil.copy(site / "_sources/notebooks/figure-3.ipynb", folder)
    result = papermill(downloaded, "-p", "lambda", "1/2, 3", "-y", "{r: -inf, Mu: 1e0}")
    assert result.returncode == 0, result.stderr
    outputs = [
        out for cell in nbformat.read("out.ipynb", 4).cells for out in cell.get("outputs", [])
    ]
    assert re.search("λ = 0.5 and λ = 3.*r = −∞", outputs[0].data["text/plain"])


def test_a_misspelt_name_fails_under_plain_papermill(folder):
    result = papermill(NOTEBOOKS["figure-3"], "-p", "lamda", "3")
    assert result.returncode and "did you mean 'lam'?" in result.stderr


@pytest.mark.parametrize(
    "values",
    [
        {"r": "-inf", "zeta": "inf", "lam": "40", "q": "0.1", "cells": "2", "points": "11"},
        {"R": "15", "r": "8", "zeta": "0", "cells": "2", "points": "11"},
    ],
    ids=["no reneging", "always shown"],
)
def test_the_notebooks_with_a_model_run_at_its_limits(folder, values):
    jobs = []
    for name, path in NOTEBOOKS.items():
        if name not in FIGURES and "mu" in (notebook := catalogue.load(path)).defaults:
            entries = {k: Entry(k, x, "") for k, x in values.items() if k in notebook.defaults}
            jobs.append(Job(name, notebook, notebook.values(entries), folder / path.name))
    assert execute(jobs, keep_going=True) == {}
    for job in jobs:
        outputs = [
            out for cell in nbformat.read(job.output, 4).cells for out in cell.get("outputs", [])
        ]
        said = " ".join(out.get("data", {}).get("text/markdown", "") for out in outputs)
        assert not re.search(r"\bnan\b", said), job.label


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
    assert len(re.findall('class="solution dropdown admonition', text)) == exercises >= 30
    assert '"pasta"' in (site / "searchindex.js").read_text("utf-8")
    assert "mybinder" not in text and "altq-changed" not in text


def test_the_pdf_has_every_page_and_no_residue(site, chromium, folder):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext was not found, so the PDF was not read")
    copy = shutil.copytree(site, folder / "site")
    pdf.write(chromium, copy, PAGES)
    text = subprocess.check_output(["pdftotext", copy / pdf.NAME, "-"], encoding="utf-8")
    words = " ".join(text.split())
    assert all(words.count(catalogue.load(path).title) >= 2 for path in NOTEBOOKS.values())
    assert all(f"Figure {n}. " in words for n in range(1, 9))
    assert not re.search(
        r"VBox|\\frac|\\mu|controls appear here|Show the code|Try it|Alias for field", words
    )
