"""Imports between folders point one way, so that each can be read and loaded without the rest."""

import ast
import json
import re
import sys
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest
from support import ROOT, imports


def part(name):
    """The folder or loose module, just below its package, that a dotted name belongs to."""
    return ".".join(name.split(".")[:2])


@pytest.fixture(scope="module")
def needs():
    """The other parts that each of our parts imports."""
    found = defaultdict(set)
    for path in [*ROOT.glob("altq/**/*.py"), *ROOT.glob("altq_book/**/*.py")]:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        found[part(module)] |= set(map(part, imports(path))) - {part(module)}
    return dict(found)


def test_the_core_needs_only_the_standard_library_but_for_its_arrays():
    ours = {"altq.core", *sys.stdlib_module_names}
    others = {
        path.stem: {x.split(".")[0] for x in imports(path) if not {part(x), x.split(".")[0]} & ours}
        for path in ROOT.glob("altq/core/*.py")
    }
    expected = {"sweep": {"numpy"}, "matrix_exponential": {"numpy"}}
    assert {name: x for name, x in others.items() if x} == expected


def test_the_model_works_without_the_books_machinery(needs):
    users = {name for name in needs if any(x.startswith("altq_book") for x in needs[name])}
    assert {x for x in users if x.startswith("altq.")} == {"altq.notebook", "altq.__main__"}


def test_no_folders_import_each_other(needs):
    TopologicalSorter(needs).prepare()  # raises an error that names the cycle


def test_the_machinery_imports_no_private_name_of_the_model():
    names = {name for path in ROOT.glob("altq_book/**/*.py") for name in imports(path)}
    assert "altq.core.model.Model" in names
    assert not [name for name in names if re.match(r"altq\b.*\._(?!_)", name)]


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
