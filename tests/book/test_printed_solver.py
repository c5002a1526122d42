"""The plain solver that Sections 3 and 4 print, against the reference values."""

import ast

import nbformat
import numpy as np
import pytest
from support import ROOT, cases, model_of

from altq_book.documents.cell_tags import removed_parts

ORDINARY = [
    case
    for case in cases("equilibria")
    if (m := model_of(case)).n_s <= 100
    and all(1e-4 < x / m.mu < 1e4 for x in (m.lam, m.theta, m.zeta))
]


def functions(name):
    cells = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4).cells
    printed = [x for x in cells if x.cell_type == "code" and not removed_parts(x)]
    nodes = [x for cell in printed for x in ast.parse(cell.source).body]
    return {x.name: ast.unparse(x) for x in nodes if isinstance(x, ast.FunctionDef)}


def test_section_4_repeats_the_code_of_section_3():
    assert functions("section-3")
    assert functions("section-3").items() < functions("section-4").items()


def test_it_finds_the_reference_equilibria():
    names = {"np": np}
    exec("\n".join(functions("section-4").values()), names)
    found = [names["equilibrium"](model_of(case)) for case in ORDINARY]
    assert len(found) > 40 and {0, 1} < set(found)
    assert found == pytest.approx([float(case["expected"]["q"]) for case in ORDINARY], abs=1e-8)
