"""The notebooks as files, under plain papermill, and at the model's limits."""

import os
import re
import shutil
import subprocess
import sys
from itertools import pairwise

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from papermill.iorw import load_notebook_node
from papermill.parameterize import parameterize_notebook
from support import ROOT

from altq.experiments import DESK, FIGURES
from altq_book.documents.blocks import split_blocks
from altq_book.documents.cell_tags import tags
from altq_book.documents.hidden_code import names_assigned, statements
from altq_book.documents.ipynb_export import FOLDED
from altq_book.documents.markdown_text import headings
from altq_book.editions.config import pages
from altq_book.execution import find_notebooks
from altq_book.execution.execute import ENVIRONMENT
from altq_book.execution.notebook_parameters import load, read_cells
from altq_book.parameters.entries import Entry
from altq_book.site.pages.rerun_code import _following

NOTEBOOKS = find_notebooks.notebooks(ROOT)
PAGES = pages(ROOT)
WITH_A_MODEL = [
    name for name, path in NOTEBOOKS.items() if name not in FIGURES and "mu" in load(path).defaults
]


def papermill(path, *words):
    command = [sys.executable, "-m", "papermill", path, "out.ipynb", *words]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_is_clean_and_starts_from_the_one_definition(name):
    notebook, document = (
        load(NOTEBOOKS[name]),
        nbformat.read(NOTEBOOKS[name], 4),
    )
    assert f"notebooks/{name}" in PAGES and not any(cell.get("outputs") for cell in document.cells)
    assert notebook.defaults and all(notebook.meanings.values())
    assert notebook.reads == (list(notebook.defaults), notebook.figure)
    settings = notebook.settings(notebook.defaults)
    if name in FIGURES:
        assert settings.experiment.replace(points=101) == FIGURES[name]
    elif hasattr(settings, "model"):
        # One page has the balanced day. For the other, two servers would put the desk on a jump.
        own = {"robustness": {"lam": 6, "theta": 1, "zeta": 2}, "problem-set-2": {"C": 30}}
        desk = DESK.replace(**own.get(name, {}))
        assert all(getattr(desk, key, x) == x for key, x in notebook.defaults.items())


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_has_no_myst(name):
    for cell in nbformat.read(NOTEBOOKS[name], 4).cells:
        assert not re.search(r"(?m):::|```\{|(?<!`)\{[\w:-]+\}`|^\(.*\)=|^%", cell.source), (
            cell.source
        )


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_first_cell_gives_a_command_that_changes_a_parameter(name):
    first, notebook = nbformat.read(NOTEBOOKS[name], 4).cells[0], load(NOTEBOOKS[name])
    assert tags(first) == ["instructions"]
    key, value = re.search(rf"`altq run {name} -p (\w+) (\w+)`", first.source).groups()
    assert notebook.values({key: Entry(key, value, "")}) != notebook.defaults
    assert set(re.findall(r"`(\w+)`", first.source)) <= set(notebook.known)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_parameters_cell_knows_inf_and_no_other_cell_sets_a_parameter(name):
    imports, *later = (
        x["source"]
        for x in read_cells(NOTEBOOKS[name])["cells"]
        if x["type"] == "code" and "parameters" not in x["tags"]
    )
    assigned = [set().union(*map(names_assigned, statements(x))) for x in (imports, *later)]
    assert "inf" in assigned[0] and not set().union(*assigned) & set(load(NOTEBOOKS[name]).known)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_worked_example_is_markdown_whose_check_does_not_use_the_pages_values(name):
    """Or else a build with other values would fail."""
    cells = nbformat.read(NOTEBOOKS[name], 4).cells
    for cell, below in pairwise(cells):
        if "example" in tags(cell):
            assert cell.cell_type == "markdown" and "remove-cell" in tags(below), cell.source
    checks = {i for i, cell in enumerate(cells) if "@verify" in cell.source}
    assert all(tags(cells[i]) == ["remove-cell", "skip-rerun"] for i in checks)
    code = [(i, cell) for i, cell in enumerate(cells) if cell.cell_type == "code"]
    follows = _following([cell for _, cell in code])
    assert not [
        x.source for (i, x), used in zip(code, follows, strict=True) if used and i in checks
    ]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_solutions_and_answers_start_hidden_in_jupyterlab_and_colab(name):
    document = nbformat.read(NOTEBOOKS[name], 4)
    blocks = split_blocks(document.cells)
    solutions = [block.node for block in blocks if block.kind == "solution"]
    assert len(solutions) == sum("exercise" in tags(cell) for cell in document.cells)
    for cell in solutions:  # a heading's own cell stays in view, so it must hold nothing else
        assert re.fullmatch("#+ Solution", cell.source) and cell.metadata[FOLDED]
    folded = document.metadata.get("colab", {}).get("collapsed_sections", [])
    assert folded == [x.id for x in solutions] == [x.metadata["id"] for x in solutions]
    inside = False
    for block in blocks:
        assert not (inside and headings(block.source)), "a heading would end the fold too soon"
        inside = block.kind == "solution" or (inside and block.kind != "solution-end")
    assert blocks[-1].kind != "solution-end", "Run All would unfold the last solution"
    for cell in (x for x in document.cells if re.search(r"(?m)^ *check\(", x.source)):
        assert cell.metadata["jupyter"]["source_hidden"] and cell.metadata["cellView"] == "form"
        assert cell.source.startswith("# @title This code has the answer.\n")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_link_to_a_heading_works_in_jupyterlab(name):
    """JupyterLab names a heading by its text, with hyphens for the spaces."""
    text = "\n".join(cell.source for cell in nbformat.read(NOTEBOOKS[name], 4).cells)
    for page, anchor in re.findall(r"\]\((?:([\w-]+)\.ipynb)?#(?!set\?|slides\))([^)]*)\)", text):
        cells = nbformat.read(NOTEBOOKS[page or name], 4).cells
        titles = [x for cell in cells for x in re.findall("(?m)^#+ (.*)", cell.source)]
        assert anchor in [title.replace(" ", "-") for title in titles]


@pytest.mark.parametrize("name", [x for x in NOTEBOOKS if x.startswith(("section", "figure"))])
def test_the_subtitle_and_the_contents_give_the_papers_section_or_figure(name):
    first, where = nbformat.read(NOTEBOOKS[name], 4).cells[0], name.replace("-", " ").capitalize()
    contents = (ROOT / "_toc.yml").read_text("utf-8").replace("\xa0", " ")
    assert f"{where} of the paper</p>" in first.source
    assert f"title: {load(NOTEBOOKS[name]).title} ({where})\n" in contents


@pytest.mark.slow
def test_plain_papermill_reads_values_as_altq_does(folder, site, no_pictures):
    downloaded = shutil.copy(site / "_sources/notebooks/figure-3.ipynb", folder)
    result = papermill(downloaded, "-p", "lambda", "1/2, 3", "-y", "{r: -inf, Mu: 1e0}")
    assert result.returncode == 0, result.stderr
    outputs = [
        out for cell in nbformat.read("out.ipynb", 4).cells for out in cell.get("outputs", [])
    ]
    assert re.search(
        r"for λ = 0\.5 and λ = 3\. Fixed: μ = 1, .* r = −∞,", outputs[0].data["text/plain"]
    )


@pytest.mark.slow
def test_a_misspelt_name_fails_under_plain_papermill(folder):
    result = papermill(NOTEBOOKS["figure-3"], "-p", "lamda", "3")
    assert result.returncode and "did you mean 'lam'?" in result.stderr


@pytest.fixture(scope="module")
def kernel():
    manager, client = start_new_kernel(startup_timeout=300, env={**os.environ, **ENVIRONMENT})
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def run_in(kernel, path, values):
    """The Markdown that a notebook displays, when it runs in an emptied kernel."""
    document = parameterize_notebook(load_notebook_node(str(path)), values, kernel_name="python3")
    cells = [cell.source for cell in document.cells if cell.cell_type == "code"]
    were_read = [f"assert given.{name} == float('{x}')" for name, x in values.items()]
    messages = []
    for source in ["%reset -f", *cells, *were_read]:
        reply = kernel.execute_interactive(source, output_hook=messages.append, timeout=900)
        assert reply["content"]["status"] == "ok", "\n".join(reply["content"]["traceback"])
    return " ".join(m["content"].get("data", {}).get("text/markdown", "") for m in messages)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", WITH_A_MODEL)
@pytest.mark.parametrize(
    "values",
    [
        {"r": "-inf", "zeta": "inf", "lam": "40", "q": "0.1", "cells": "2", "points": "11"},
        {"R": "15.5", "r": "8", "zeta": "0", "cells": "2", "points": "11"},
    ],
    ids=["no reneging", "always shown"],
)
def test_a_notebook_with_a_model_runs_at_its_limits(kernel, name, values):
    notebook = load(NOTEBOOKS[name])
    entries = {k: Entry(k, x, "") for k, x in values.items() if k in notebook.defaults}
    checked = notebook.values(entries)
    said = run_in(kernel, notebook.path, {k: checked[k] for k in entries})
    assert not re.search(r"\bnan\b", said)
