"""The pictures of Theorem 3.1 and of the coupling."""

from itertools import islice
from math import inf

import numpy as np
import pytest

from altq import views
from altq.experiments import DESK
from altq.views.proofs import _coupled_run

LIMITS = [{}, {"r": -inf}, {"theta": 0}, {"zeta": 0}, {"zeta": inf}, {"gamma": 0.4, "B": 0}]


def test_the_desks_floor_and_bars():
    dots, floor, bars = views.conditional_benefit(DESK).panels[0].series
    assert dots.y[:9] == [18, 14, 10, 6, 2, -2, -6, -9.25, -11.6875]
    assert floor.y == [1 - 8 - 12] * 2
    heights = np.subtract(bars.y[0::3], bars.y[1::3])
    assert bars.x[0] == 6 and heights == pytest.approx(13 * 0.75 ** np.arange(len(heights)))


@pytest.mark.parametrize("limit", [{"r": -inf}, {"theta": 0}])
def test_there_is_no_floor_if_nobody_leaves(limit):
    (dots,) = views.conditional_benefit(DESK.replace(**limit)).panels[0].series
    assert set(np.diff(dots.y)) == {-4}


@pytest.mark.parametrize("limit", LIMITS, ids=str)
def test_each_copy_is_an_ordinary_queue_and_the_first_is_never_the_longer(limit):
    """An event comes at a rate that depends only on the mode, so each is weighted by its wait."""
    m, qs = DESK.replace(**limit), (0.2, 0.55)
    lengths, shown, _ = zip(*islice(_coupled_run(m, qs), 60_000), strict=True)
    lengths = np.array(lengths)
    assert (lengths[:, 0] <= lengths[:, 1]).all()
    switching = np.where(shown, m.zeta, m.theta) if 0 < m.theta < inf and m.zeta else 0
    waits = np.ones(len(shown)) / (m.lam + m.mu + switching)
    exact = [m.outcome(q).mean_number for q in qs]
    assert np.average(lengths, 0, waits) == pytest.approx(exact, rel=0.08)


def test_fewer_events_are_the_start_of_the_same_run():
    whole, part = (views.coupled_queues(DESK, 0.5, 0.9, k).panels[0] for k in (60, 27))
    for a, b in zip(whole.series, part.series, strict=True):
        assert a.x == b.x and a.y[:28] == b.y[:28] and np.isnan(b.y[28:]).all()
    assert part.bands == [(25, 27)] and whole.bands[0][0] == 25
