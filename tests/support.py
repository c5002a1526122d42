"""Reference cases, random models, comparisons and commands that several test files share."""

import ast
import csv
import json
import math
import os
import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import nbformat
import pytest
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from altq import Model

ROOT = Path(__file__).parent.parent
STORED_BY_88FF9D2 = ROOT / "tests" / "data" / "stored-by-88ff9d2"
STORED_BY_3D395E5 = ROOT / "tests" / "data" / "stored-by-3d395e5"
STORED_BY_0059C1F = ROOT / "tests" / "data" / "stored-by-0059c1f"
ASCII = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
NO_PICTURES = {"PYTHONSTARTUP": str(ROOT / "tests" / "no_pictures.py")}
BASE = {"lam": 1.3, "mu": 1, "R": 10, "C": 1, "f_e": 5, "r": 2.5, "theta": 0.5, "zeta": 2}


def cases(name):
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text(encoding="utf-8"))


def exhaustive(cases, but):
    """A test's cases, which only `make test-all` runs, `but` for those that CI runs too."""
    assert all(x in cases for x in but)
    rows = [x if type(x) is tuple else [x] for x in cases]
    marks = [() if x in but else pytest.mark.exhaustive for x in cases]
    return [pytest.param(*row, marks=mark) for row, mark in zip(rows, marks, strict=True)]


def first_in_ci(*cases):
    """A test's cases, of which CI runs the first and `make test-all` runs all."""
    return exhaustive(cases, but=cases[:1])


def imports(path):
    """The full name of all that one of our modules imports, inside functions too."""
    package = ".".join(Path(path).relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(Path(path).read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def model_of(case):
    return Model(**{name: float(x) for name, x in case["model"].items()})


def assert_close(model, got, expected, tolerance=1e-9):
    """q absolutely; the rest relative to their own size or, near zero, to their natural scale."""
    rate = min(model.lam, model.mu)
    scales = {"q": 1, "benefit": model.R, "throughput": 1e-15 * rate, "mean_number": 1e-15}
    scales["reneging_rate"] = 1e-6 * rate
    for name, value in expected.items():
        floor = tolerance * scales.get(name, model.R * rate)
        assert getattr(got, name) == pytest.approx(float(value), rel=tolerance, abs=floor), name


def decades(span):
    return st.floats(-span, span).map(lambda x: 10**x)


@st.composite
def models(draw, span=2, limits=False, most=12):
    """Valid models with mu = C = 1, thresholds on and off ties, and rates within 10^±span."""
    fees = {name: draw(st.sampled_from([0, 0.5, 3])) for name in ("f_e", "f_s")}
    values = {
        "lam": draw(decades(span) | st.sampled_from([1, 2])),
        "R": sum(fees.values()) + draw(st.integers(5, 4 * most)) / 4,
        "r": fees["f_e"] - draw(st.integers(0, 4 * most)) / 4,
        "theta": draw(decades(span)),
        "zeta": draw(decades(span)),
    }
    if limits and draw(st.booleans()):
        values[draw(st.sampled_from(["theta", "zeta"]))] = draw(st.sampled_from([0, math.inf]))
    return Model(mu=1, C=1, **fees, **values)


probabilities = st.integers(0, 64).map(lambda k: k / 64)


def altq(*args, cwd=None, status=0, env=None, python=sys.executable):
    """Run the command as a user would. It must end with `status`, and never with a traceback."""
    result = subprocess.run(
        [python, "-m", "altq", *map(str, args)],
        cwd=cwd,
        env={**os.environ, **(env or {})},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == status and "Traceback" not in result.stderr, result.stderr
    return result


def plain_build(cwd=None):
    """`jupyter-book build .`"""
    command = [Path(sys.executable).with_name("jupyter-book"), "build", "."]
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8")


def unwritable_home(tmp_path):
    """A home that is a file, since permissions would not stop root."""
    (home := tmp_path / "home").touch()
    unset = ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR", "ALTQ_CACHE"]
    return {"HOME": str(home), **dict.fromkeys(unset, "")}


def replace_in(path, old, new):
    text = Path(path).read_text("utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), "utf-8")


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def read_csv(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_notebook(path, *cells, text="", kernel="python3"):
    """A notebook whose one parameter is x."""
    first = [
        new_markdown_cell(f"# Mine\n\n{text}"),
        new_code_cell("x = 1  # any", metadata={"tags": ["parameters"]}),
    ]
    kernel = {"name": kernel, "display_name": "Python 3", "language": "python"}
    nbformat.write(
        new_notebook(cells=[*first, *map(new_code_cell, cells)], metadata={"kernelspec": kernel}),
        path,
    )


def code(source, *tags, outputs=()):
    return new_code_cell(source, metadata={"tags": list(tags)}, outputs=list(outputs))


def tagged(text, *tags):
    return new_markdown_cell(text, metadata={"tags": list(tags)})


def markdown_in(path):
    """All the Markdown of a notebook: its cells and its outputs."""
    cells = nbformat.read(path, 4).cells
    shown = [x.get("data", {}) for cell in cells for x in cell.get("outputs", [])]
    written = [cell.source for cell in cells if cell.cell_type == "markdown"]
    return "\n\n".join(written + [x["text/markdown"] for x in shown if "text/markdown" in x])


def cells_of(*cells):
    """Cells, of which a text is Markdown."""
    return [new_markdown_cell(x) if isinstance(x, str) else x for x in cells]


def write_problems(path, *cells):
    """A problem set of a teacher's own, whose parameters are lam and mu."""
    first = [
        "# My problems",
        code("from altq.notebook import marked, say", "remove-cell"),
        code("lam = 8  # arrivals\nmu = 6  # services", "parameters", "remove-input"),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    document = new_notebook(cells=cells_of(*first, *cells), metadata={"kernelspec": kernel})
    nbformat.write(document, path)


def shorten(book, *names):
    """Cut a copy of the book down to these notebooks, without their links to other pages."""
    chapters = [{"file": f"notebooks/{name}"} for name in names[1:]] + [
        {"file": "book/bibliography"}
    ]
    toc = {"format": "jb-book", "root": f"notebooks/{names[0]}", "chapters": chapters}
    (book / "_toc.yml").write_text(json.dumps(toc))
    for path in book.glob("notebooks/*.ipynb"):
        text = re.sub(
            r"\[([^\[\]]*)\]\([\w./-]+\.(ipynb|md)[^)]*\)", r"\1", path.read_text("utf-8")
        )
        path.write_text(text, "utf-8")
