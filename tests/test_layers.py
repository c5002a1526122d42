"""Imports point one way: from the machinery, through what notebooks call, to the model."""

import ast
from importlib.util import resolve_name

import pytest
from support import ROOT

MODEL = ("core", "_event_simulator", "_sweep", "simulation", "classic", "signals")
MODEL += ("design", "_policy_grid_search", "periods", "control")
OUTSIDE = ("matplotlib", "IPython", "ipywidgets", "anywidget", "sphinx", "nbformat")


def imports(part):
    """The full name of all that a module or a folder of altq imports, inside functions too."""
    paths = [*ROOT.glob(f"altq/{part}.py"), *ROOT.glob(f"altq/{part}/**/*.py")]
    assert paths
    for path in paths:
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from (f"{module}.{alias.name}" for alias in node.names)


def own(part):
    return {name.split(".")[1] for name in imports(part) if name.startswith("altq.")}


@pytest.mark.parametrize("part", MODEL)
def test_the_model_knows_nothing_of_plots_or_the_book(part):
    assert own(part) <= ({"core"} if part == "core" else set(MODEL))
    assert not [name for name in imports(part) if name.startswith(OUTSIDE)]


@pytest.mark.parametrize("part", ["experiments", "plot", "views", "claims", "problems"])
def test_only_the_notebook_module_opens_the_machinery(part):
    assert not own(part) & {"notebook"}


def test_the_notebooks_import_no_private_name():
    for path in ROOT.glob("notebooks/*.ipynb"):
        assert "altq._" not in path.read_text("utf-8")
