"""The notebooks as files, under plain papermill, and at the model's limits."""

import ast
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from papermill.iorw import load_notebook_node
from papermill.parameterize import parameterize_notebook
from support import ROOT

from altq.experiments import DESK, FIGURES
from altq_book.editions.config import pages
from altq_book.execution import find_notebooks, notebook_parameters
from altq_book.execution.execute import ENVIRONMENT
from altq_book.inputs.error_locations import Entry

NOTEBOOKS = find_notebooks.notebooks(ROOT)
PAGES = pages(ROOT)
WITH_A_MODEL = [
    name
    for name, path in NOTEBOOKS.items()
    if name not in FIGURES and "mu" in notebook_parameters.load(path).defaults
]


def papermill(path, *words):
    command = [sys.executable, "-m", "papermill", path, "out.ipynb", *words]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def arguments_read(document):
    """Each keyword, with its expression, in the calls that check a notebook's parameters."""
    code = "\n".join(cell.source for cell in document.cells if cell.cell_type == "code")
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "read":
            yield from ((word.arg, ast.unparse(word.value)) for word in node.keywords)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_is_clean_and_starts_from_the_one_definition(name):
    notebook, document = (
        notebook_parameters.load(NOTEBOOKS[name]),
        nbformat.read(NOTEBOOKS[name], 4),
    )
    assert f"notebooks/{name}" in PAGES and not any(cell.get("outputs") for cell in document.cells)
    assert notebook.defaults and all(notebook.meanings.values())
    assert {(key, key) for key in notebook.defaults} <= set(arguments_read(document))
    settings = notebook.settings(notebook.defaults)
    if name in FIGURES:
        assert settings.experiment.replace(points=101) == FIGURES[name]
    elif hasattr(settings, "model"):
        assert all(getattr(DESK, key, x) == x for key, x in notebook.defaults.items())


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_cell_is_short(name):
    for source, _ in notebook_parameters.code_cells(NOTEBOOKS[name]).values():
        assert len(source.splitlines()) <= 20, source


@pytest.mark.slow
def test_plain_papermill_reads_values_as_altq_does(folder, site):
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


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_A_MODEL)
@pytest.mark.parametrize(
    "values",
    [
        {"r": "-inf", "zeta": "inf", "lam": "40", "q": "0.1", "cells": "2", "points": "11"},
        {"R": "15", "r": "8", "zeta": "0", "cells": "2", "points": "11"},
    ],
    ids=["no reneging", "always shown"],
)
def test_a_notebook_with_a_model_runs_at_its_limits(kernel, name, values):
    notebook = notebook_parameters.load(NOTEBOOKS[name])
    entries = {k: Entry(k, x, "") for k, x in values.items() if k in notebook.defaults}
    checked = notebook.values(entries)
    said = run_in(kernel, notebook.path, {k: checked[k] for k in entries})
    assert not re.search(r"\bnan\b", said)
