"""The distribution: its version, and the packages that it says it needs."""

import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

import nbformat
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support import ROOT, altq, imports

from altq import __version__

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PROVIDERS = metadata.packages_distributions()


def declared(*extras):
    lines = [x for extra in extras for x in PROJECT["optional-dependencies"][extra]]
    return {canonicalize_name(Requirement(x).name) for x in PROJECT["dependencies"] + lines}


def undeclared(modules, *extras):
    """The top-level names among these modules that no declared package provides."""
    tops = {name.partition(".")[0] for name in modules}
    return {
        top
        for top in tops - {"altq", "altq_book", *sys.stdlib_module_names}
        if not declared(*extras) & set(map(canonicalize_name, PROVIDERS.get(top, [])))
    }


def imported_by(*folders):
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    return {name for path in paths for name in imports(path)}


def imported_on_loading(module):
    """What is imported by those of our own modules that loading this one loads."""
    code = f"""import sys, {module}
for name, loaded in list(sys.modules.items()):
    if name.startswith("altq"):
        print(loaded.__file__ or "")"""
    paths = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    return {name for path in filter(None, paths) for name in imports(path)}


def test_all_that_is_imported_is_declared():
    found = imported_by("altq", "altq_book")
    assert "sphinx" in undeclared(found) and undeclared(found, "book") == set()


def test_the_model_needs_no_extra_but_for_figures_and_notebooks():
    assert undeclared(imported_by("altq")) == {"matplotlib"}


def test_the_extra_for_colab_has_all_that_a_notebook_imports():
    found = imported_on_loading("altq.notebook")
    assert "anywidget" in undeclared(found) and undeclared(found, "colab") == set()


def test_all_that_is_declared_is_pinned():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    assert declared("book", "colab") <= {Requirement(line).name for line in lines}


def test_pip_and_the_command_report_the_same_version():
    assert metadata.version("altq") == __version__, "install altq again: pip install -e ."
    assert altq("--version").stdout == f"altq {__version__}\n"


@pytest.fixture
def wheel(site):
    """A site has one package. Students save its address, so that must never change."""
    (only,) = site.rglob("*.whl")
    assert only == site / "_static/live/altq-0-py3-none-any.whl"
    return only


def test_the_sites_package_installs_todays_altq(wheel, tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index", "--no-compile"]
    subprocess.run([*pip, "-t", tmp_path, f"altq[colab] @ {wheel.as_uri()}"], check=True)
    code = "import altq, altq_book; print(altq.__version__, altq.__file__, altq_book.__file__)"
    printed = subprocess.check_output([sys.executable, "-S", "-c", code], cwd=tmp_path, text=True)
    homes = [str(tmp_path / name / "__init__.py") for name in ("altq", "altq_book")]
    assert printed.split() == [__version__, *homes]
    # Only some versions of pip insist that a wheel's metadata agrees with its name.
    (installed,) = metadata.distributions(path=[str(tmp_path)])
    assert wheel.name == f"altq-{installed.version}-py3-none-any.whl"


def test_a_handout_runs_with_the_sites_package_which_has_no_key(wheel, homework):
    zipfile.ZipFile(wheel).extractall("lib")
    assert "def " not in Path("lib/altq/problems.py").read_text()
    cells = nbformat.read(homework / "students/set-étudiant-b.ipynb", 4).cells[:-1]
    code = "\n".join(x.source for x in cells if x.cell_type == "code")
    code += "\nfrom altq import problems, sweep  # as in homework format 1"
    code += "\nprint(problems.__file__, hasattr(problems, 'answers'), throughput_at(1) > 0)"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd="lib", text=True)
    assert printed == f"{Path('lib/altq/problems.py').absolute()} False True\n"
