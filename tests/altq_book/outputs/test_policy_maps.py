"""The maps of the best policy, drawn from policies whose regions are known."""

import re

import numpy as np
import pytest
from matplotlib.contour import ContourSet
from support import read_csv

from altq import design, notebook
from altq.design import Policy
from altq.experiments import DESK
from altq_book.outputs import figure_files, map_regions, policy_maps


def grid(loads, values):
    """Alternation wins above the line value = 6 + log(load), by the distance from it."""

    def policy(load, value):
        lead = value - 6 - np.log(load)
        m = DESK.replace(lam=load * DESK.mu, R=value * DESK.C / DESK.mu)
        return Policy("surplus", "alternate" if lead > 0 else "always show", m, 100, abs(lead))

    return [[policy(load, value) for load in loads] for value in values]


def test_a_boundary_falls_between_the_points_where_it_should():
    cells = grid(np.geomspace(0.5, 2, 15), np.linspace(4, 8, 12))
    drawn = policy_maps.draw_map(cells).axes[0].collections
    (line,) = (c for c in drawn if isinstance(c, ContourSet) and not c.filled)
    x, y = line.get_paths()[0].vertices.T
    assert x.size > 10 and y == pytest.approx(6 + np.log(x), abs=0.005)
    assert '"alternate" on 50% and "always show" on 50%' in map_regions.description(cells)


@pytest.mark.parametrize(("loads", "values"), [([1], [7]), ([1], [5, 7]), ([1, 2], [5])])
def test_a_grid_of_any_size_can_be_drawn(loads, values):
    cells = grid(loads, values)
    assert b"<svg" in figure_files.render(policy_maps.draw_map(cells, narrow=True), "svg")
    shares = dict(re.findall(r'"([a-z ]+)" on (\d+)%', map_regions.description(cells)))
    kinds = [policy.kind for row in cells for policy in row]
    assert shares == {kind: str(100 * kinds.count(kind) // len(kinds)) for kind in kinds}


def test_the_data_of_a_map_has_every_kind_of_policy(folder, monkeypatch):
    monkeypatch.setenv(figure_files.EXPORT, str(folder))
    notebook.policy_map(design.best_on_grid(DESK, "throughput", R=[32], lam=[3, 8, 24]), "Map.")
    rows = read_csv(folder / "data.csv")
    assert [row["kind"] for row in rows] == ["never show", "alternate", "always show"]
    shares = [float(row["gamma"]) for row in rows]
    assert shares[::2] == [0, 1] and 0 < shares[1] < 1
