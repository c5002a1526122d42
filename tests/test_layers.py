"""Imports point one way, within each package and between the two."""

import ast
import json
import subprocess
import sys

import pytest
from support import ROOT, imports

# Each folder or module may import only from those before it.
MODEL = ["core", "_scipy_fallbacks", "_event_simulator", "_sweep", "classic", "signals"]
MODEL += ["related", "_policy_grid_search", "design", "periods", "control", "simulation"]
ALTQ = [*MODEL, "plot", "experiments", "_proof_plots", "_related_plots", "views", "claims"]
ALTQ += ["problems", "_inputs", "_explorer_plots"]
ALTQ_BOOK = ["inputs", "results", "frontend", "markdown_tables", "figures", "explorers"]
ALTQ_BOOK += ["animation", "exercises", "documents", "editions", "execution", "jupyter_outputs"]
ALTQ_BOOK += ["rerun", "browser_worker", "site", "homework", "cli"]
ORDER = [f"altq.{name}" for name in ALTQ] + [f"altq_book.{name}" for name in ALTQ_BOOK]
ORDER += ["altq.notebook", "altq.__main__"]

# These only keep the paths that released editions, scripts and pickles name.
FORWARDING = ["altq._cli", "altq._curves", "altq._display", "altq._press", "altq._simulation"]
FORWARDING += ["altq.core.words"]
DISPLAY = ("matplotlib", "IPython", "ipywidgets", "anywidget", "sphinx", "nbformat")


def files_of(part):
    name = part.replace(".", "/")
    paths = [*ROOT.glob(f"{name}.py"), *ROOT.glob(f"{name}/**/*.py")]
    assert paths, f"{part} does not exist"
    return paths


def parts_imported(part, among):
    names = {name for path in files_of(part) for name in imports(path)}
    return {other for other in among if any(f"{x}.".startswith(f"{other}.") for x in names)}


def test_every_folder_and_module_has_its_place():
    paths = [path for package in ("altq", "altq_book") for path in files_of(package)]
    found = {".".join(path.relative_to(ROOT).with_suffix("").parts[:2]) for path in paths}
    assert found - {*ORDER, *FORWARDING} == {"altq.__init__", "altq_book.__init__"}


@pytest.mark.parametrize("part", ORDER)
def test_a_part_imports_only_from_those_before_it(part):
    assert not parts_imported(part, ORDER[ORDER.index(part) + 1 :] + FORWARDING)


@pytest.mark.parametrize("name", ALTQ)
def test_the_model_and_its_plots_know_nothing_of_the_book(name):
    assert not parts_imported(f"altq.{name}", ["altq_book", *(DISPLAY if name in MODEL else [])])


@pytest.mark.parametrize("part", FORWARDING)
def test_a_forwarding_module_only_forwards(part):
    for path in files_of(part):
        kinds = {type(statement) for statement in ast.parse(path.read_bytes()).body}
        assert kinds == {ast.Expr, ast.ImportFrom, ast.Assign}
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        __import__(module.removesuffix(".__init__"))


def test_altq_holds_nothing_but_python():
    files = [path for path in (ROOT / "altq").rglob("*.*") if "__pycache__" not in path.parts]
    assert {path.suffix for path in files if not path.name.startswith(".")} == {".py", ".typed"}


def test_the_notebooks_import_only_public_names():
    for path in ROOT.glob("notebooks/*.ipynb"):
        cells = json.loads(path.read_bytes())["cells"]
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
        for node in ast.walk(ast.parse(code)):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    name = f"{getattr(node, 'module', '')}.{alias.name}".lstrip(".")
                    internal = name.startswith(("altq_book", "altq.core")) or "._" in name
                    assert not internal, f"{path.name} imports {name}"


@pytest.mark.slow
def test_the_tests_of_the_model_load_without_playwright():
    code = "import sys, pytest; sys.modules['playwright'] = None\n"
    code += "sys.exit(pytest.main(['--collect-only', '-q', 'tests/altq', 'altq']))"
    result = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
