"""A transition diagram: its equations, its shapes, and the arrows that a cut makes bold."""

import json
import re
from itertools import product
from math import inf
from xml.etree import ElementTree

import pytest

from altq import ParameterError, notebook
from altq.experiments import DESK
from altq_book.outputs.diagrams import balance_equations
from altq_book.outputs.diagrams.draw import draw_diagram, outline
from altq_book.outputs.diagrams.layout import layout
from altq_book.outputs.shapes import Path, without_tex
from altq_book.outputs.shapes.as_svg import as_svg

MODELS = [DESK, DESK.replace(r=8), DESK.replace(R=15), DESK.replace(R=60, r=-30)]
MODELS += [DESK.replace(r=-inf)]


def equations(m, censored, q=None):
    states = balance_equations.describe(m, censored, q)["states"]
    return {x["label"]["text"]: f"{x['out']} = {x['into']}" for x in states}


def test_the_desks_equations_are_those_of_section_3():
    found = equations(DESK, censored=False)
    assert found["0, 0"] == "(λq + θ) p(0, 0) = μ p(1, 0) + ζ p(0, 1)"
    assert found["5, 0"] == "(λq + μ + θ) p(5, 0) = λq p(4, 0) + μ p(6, 0) + ζ p(5, 1)"
    assert found["8, 0"] == "(λq + μ + θ) p(8, 0) = λq p(7, 0) + μ p(9, 0)"
    assert found["5, 1"] == "(μ + ζ) p(5, 1) = λ p(4, 1) + μ p(6, 1) + θ p(5, 0)"
    assert found["7, 1"] == "(μ + ζ) p(7, 1) = θ [p(7, 0) + p(8, 0) + ⋯]"
    censored = equations(DESK, censored=True)
    assert censored["7, 0"] == "(μ + θ/(1 − ρ₋)) p(7, 0) = λq p(6, 0) + ζ p(7, 1)"
    assert censored["7, 1"] == "(μ + ζ) p(7, 1) = θ/(1 − ρ₋) p(7, 0)"


@pytest.mark.parametrize(("m", "censored"), list(product(MODELS, (False, True))), ids=str)
def test_each_equation_holds_and_has_a_term_for_each_arrow(m, censored):
    d = layout(m, censored)
    for n, i, label in d.states:
        leaving, entering = balance_equations.amounts(m, censored, 0.6, n, i)
        assert leaving > 0 and leaving == pytest.approx(sum(entering), rel=1e-9)
        out, into = balance_equations.flows(m, censored, n, i)
        assert len(out) == sum(arrow.start == label[:2] for arrow in d.arrows)
        if not into[-1].tail:
            assert len(into) == sum(arrow.end == label[:2] for arrow in d.arrows)


@pytest.mark.parametrize("limit", [{"theta": 0}, {"theta": inf}, {"zeta": inf}, {"zeta": 0}])
def test_at_a_limit_no_equation_gets_a_number_that_is_not_one(limit):
    for censored in (False, True):
        part = balance_equations.describe(DESK.replace(**limit), censored, 0.5)
        text = json.dumps(part["states"], allow_nan=False, ensure_ascii=False)
        assert "nan" not in text and "∞" not in text


@pytest.mark.parametrize(
    ("m", "level", "rates"),
    [
        (DESK.replace(theta=0), 3, "λq μ"),
        (DESK, 1, "λ λq μ μ"),
        (DESK, 5, "λ λq μ μ"),
        (DESK, 6, "λq μ μ"),
        (DESK, 8, "θ θ θ λq μ"),  # from 8, from 9 and from the dots
        (DESK, 30, "θ θ θ λq μ"),
    ],
)
def test_a_cut_makes_bold_the_arrows_that_cross_it(m, level, rates):
    bold = [x for x in layout(m, False, level).arrows if x.width > 1]
    assert sorted(without_tex(x.label.text) for x in bold) == rates.split()
    narrow = layout(m, False, level, narrow=True)  # for a phone
    assert {without_tex(x.label.text) for x in narrow.arrows if x.width > 1} == set(rates.split())
    assert narrow.xlim[1] - narrow.xlim[0] < 8


def test_a_bad_level_or_probability_is_refused():
    with pytest.raises(ParameterError, match="level = 0 must be a whole number of at least 1"):
        notebook.cut(DESK, 0)
    with pytest.raises(ParameterError, match="q = 2"):
        notebook.diagram(DESK, q=2)


def circles(drawing):
    """The centre of each state's circle."""
    paths = [x for x in drawing.shapes if isinstance(x, Path) and x.stroke == "black"]
    return [sum(x.lines[0][1:]) / len(x.lines[0][1:]) for x in paths if x.fill != "none"]


def test_the_diagram_has_a_circle_for_each_state_and_its_svg_has_no_tex():
    drawing = draw_diagram(layout(DESK.replace(R=18, r=8), censored=True))  # n_e = n_s = 2
    texts = ["".join(x.itertext()) for x in ElementTree.XML(as_svg(drawing)).findall("{*}text")]
    assert len(circles(drawing)) == 6
    assert {x for x in texts if "," in x} == {f"{n}, {i}" for n in range(3) for i in (0, 1)}
    heads = [x for x in drawing.shapes if isinstance(x, Path) and x.fill == x.stroke]
    assert len(heads) == 4 + 4 + 6  # up, down and across
    assert {"λq", "1−ρ₋", "ne = ns"} <= set(texts) and not re.search(r"[\\${]", "".join(texts))


def test_each_arrow_runs_from_the_edge_of_one_state_to_that_of_the_other():
    for arrow in layout(DESK, False, cut=30).arrows:
        shaft, head = outline(arrow)
        gaps = abs(shaft[0] - complex(*arrow.start)), abs(head[2] - complex(*arrow.end))
        assert all(0.25 < gap < 0.31 for gap in gaps) and shaft[-1] == head[0]


def test_the_picture_of_a_cut_has_its_dashed_line_between_the_two_levels():
    drawing = draw_diagram(layout(DESK.replace(theta=0), False, cut=3))
    (cut,) = (x for x in drawing.shapes if isinstance(x, Path) and x.dashed)
    assert sum(z.real < cut.lines[0][0].real for z in circles(drawing)) == 3
    assert as_svg(drawing).count("stroke-dasharray") == 1
