"""The maps of the best policy, drawn from policies whose regions are known."""

import re
from itertools import pairwise, product

import numpy as np
import pytest
from contourpy import contour_generator
from support import read_csv

from altq import design, notebook
from altq.design import Policy
from altq.experiments import DESK
from altq_book.outputs import figure_files
from altq_book.outputs.maps import regions
from altq_book.outputs.maps.contours import contours
from altq_book.outputs.maps.draw import CLASSIC, WIDE, draw_map
from altq_book.outputs.shapes import Text
from altq_book.outputs.shapes.as_figure import as_figure
from altq_book.outputs.shapes.as_svg import as_svg


def grid(loads, values):
    """Alternation wins above the line value = 6 + log(load), by the distance from it."""

    def policy(load, value):
        lead = value - 6 - np.log(load)
        m = DESK.replace(lam=load * DESK.mu, R=value * DESK.C / DESK.mu)
        return Policy("surplus", "alternate" if lead > 0 else "always show", m, 100, abs(lead))

    return [[policy(load, value) for load in loads] for value in values]


def area(lines):
    """By the shoelace formula, in which a hole counts against the region around it."""
    return abs(sum((a.conjugate() * b).imag for line in lines for a, b in pairwise(line))) / 2


def region(drawing, kind):
    """The outline of a classic queue's region. Its key in the legend comes later."""
    return next(x.lines for x in drawing.shapes if getattr(x, "fill", "") == CLASSIC[kind][0])


@pytest.mark.parametrize("seed", range(4))
def test_contours_enclose_what_matplotlibs_do(seed):
    xs, ys = np.linspace(0, 9, 40), np.geomspace(1, 8, 30)
    z = np.sin(xs + seed) * np.cos(1.3 * ys)[:, None] + (-1) ** seed * 0.4  # holes, or islands
    points, offsets = contour_generator(xs, ys, z, fill_type="OuterOffset").filled(0, 9)
    theirs = [
        x for p, o in zip(points, offsets, strict=True) for x in np.split(p @ [1, 1j], o[1:-1])
    ]
    ours = contours(xs, ys, z)
    assert len(ours) == len(theirs) > 1 and area(ours) == pytest.approx(area(theirs), rel=1e-12)


def test_a_boundary_falls_between_the_points_where_it_should():
    cells = grid(np.geomspace(0.5, 2, 15), np.linspace(4, 8, 12))
    drawing = draw_map(cells)
    (line,) = np.array(region(drawing, "always show"))
    _, corner, opposite, *_ = WIDE
    line = line[line.imag < opposite.imag - 1e-9]
    line = line[(corner.real + 1e-9 < line.real) & (line.real < opposite.real - 1e-9)]
    # The scales are read from the labels, as a reader would.
    at = {(x.text, x.align): x.at for x in drawing.shapes if isinstance(x, Text)}
    x = np.interp(line.real, [at[k, "center"].real for k in ("0.5", "2")], np.log([0.5, 2]))
    y = np.interp(line.imag, [at[k, "right"].imag for k in ("8", "4")], [8, 4])
    assert x.size > 10 and y == pytest.approx(6 + x, abs=0.005)
    assert '"alternate" on 50% and "always show" on 50%' in regions.description(cells)


@pytest.mark.parametrize(("loads", "values"), [([1], [7]), ([1], [5, 7]), ([1, 2], [5])])
def test_a_grid_of_any_size_can_be_drawn(loads, values):
    cells = grid(loads, values)
    drawing = draw_map(cells, narrow=True)
    assert b"<svg" in figure_files.render(as_figure(drawing), "svg") and "nan" not in as_svg(
        drawing
    )
    shares = dict(re.findall(r'"([a-z ]+)" on (\d+)%', regions.description(cells)))
    kinds = [policy.kind for row in cells for policy in row]
    assert shares == {kind: str(100 * kinds.count(kind) // len(kinds)) for kind in kinds}


def test_each_point_of_the_grid_lies_in_the_region_of_its_own_policy():
    rates = [6 * 2 ** (k / 8) for k in range(-8, 17)]
    cells = design.best_on_grid(DESK, "throughput", R=[15 + k / 2 for k in range(25)], lam=rates)
    drawing, (_, corner, opposite, *_) = draw_map(cells), WIDE
    # The grid is even on the map's axes.
    xs, ys = (
        np.linspace(corner.real, opposite.real, 25),
        np.linspace(opposite.imag, corner.imag, 25),
    )
    assert {policy.kind for row in cells for policy in row} == {*CLASSIC, "alternate"}
    for kind, i, j in product(CLASSIC, range(1, 24), range(1, 24)):
        around = [np.array(line) - complex(xs[j], ys[i]) for line in region(drawing, kind)]
        turns = sum(np.angle(line[1:] / line[:-1]).sum() for line in around) / (2 * np.pi)
        assert abs(round(turns)) == (cells[i][j].kind == kind)


def test_the_data_of_a_map_has_every_kind_of_policy(folder, monkeypatch):
    monkeypatch.setenv(figure_files.EXPORT, str(folder))
    notebook.policy_map(design.best_on_grid(DESK, "throughput", R=[32], lam=[3, 8, 24]), "Map.")
    rows = read_csv(folder / "data.csv")
    assert [row["kind"] for row in rows] == ["never show", "alternate", "always show"]
    shares = [float(row["gamma"]) for row in rows]
    assert shares[::2] == [0, 1] and 0 < shares[1] < 1
