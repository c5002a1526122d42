"""Independent checks of the arguments in Sections 5 and 6 and in the chapters on Figures 3 to 8."""

from itertools import product
from math import inf

import numpy as np
import pytest
from rerunning import rerun

from altq import classic
from altq.experiments import DESK, FIGURES


def extra_waiting(n, load):
    """Section 6's sum: the service times of waiting for each extra service, from n to n + 1."""
    return sum((n + 1 - k) * load**k for k in range(n + 1))


@pytest.mark.parametrize(
    ("lam", "share"), [(0.8, 0.05), (1.1, 0.01), (1.1, 0.5), (2.3, 0.1), (2.3, 0.75)]
)
def test_figure_3s_two_counts_are_exact_with_instant_switching_and_no_reneging(lam, share):
    e = FIGURES["figure-3"].model(lam, share).replace(gamma=share, B=0, r=-inf).equilibrium()
    assert 0 < e.q < 1
    blind = lam * (1 - share) * e.q
    p = np.cumprod([1, *[blind + lam * share] * 4, *[blind] * 400])  # from the cuts
    p /= p.sum()
    gain = lam * share * (3 * p[0] + 2 * p[1] + p[2])
    assert p @ np.arange(len(p)) == pytest.approx(3)
    assert [e.throughput, 1 - p[0]] == pytest.approx([(3 + gain) / 4] * 2)


def test_the_figures_start_at_the_queue_that_is_never_shown():
    for curve in FIGURES["figure-3"].curves:
        assert curve.values("throughput")[0] == pytest.approx(1 - 1 / 4, abs=1e-3)
    for curve in FIGURES["figure-6"].curves:
        assert curve.values("q")[0] == pytest.approx((8 - 10 / 5) / 40)


def test_figure_4s_throughput_tends_to_a_straight_line():
    def bend(curve):
        ys = np.array(curve.values("throughput"))
        return abs(ys - np.interp(curve.x, [0, 1], ys[[0, -1]])).max()

    bends = [bend(c) for c in FIGURES["figure-4"].replace(B=[0.1, 10, 100, 1000]).curves]
    assert bends == sorted(bends, reverse=True) and bends[-1] < bends[0] / 20


def test_figure_7s_best_surplus_starts_just_above_a_jump():
    assert "| 5.495 from just above 0.8 to 1 |" in rerun("figure-7").said  # at 0.8 she still stays


@pytest.mark.parametrize("lam", [4, 6, 8])
def test_section_6s_cost_of_an_extra_service(lam):
    rules = [classic.naor(DESK.replace(lam=lam), n) for n in range(1, 15)]
    waits = np.diff([e.mean_number for e in rules]) / np.diff([e.throughput for e in rules])
    assert list(6 * waits) == pytest.approx([extra_waiting(n, lam / 6) for n in range(1, 14)])
    assert (np.diff(waits) > 0).all()


def test_without_fees_customers_take_every_position_that_the_planner_opens():
    for lam, R in product((1, 4, 8), (9, 21, 33, 61)):
        m = DESK.replace(lam=lam, R=R, f_e=0, f_s=0, r=0)
        planned = max(range(1, 20), key=lambda n: classic.naor(m, n).surplus)
        assert planned == sum(4 * extra_waiting(n, lam / 6) <= R for n in range(20)) <= m.n_e


def test_no_policy_lies_above_the_line_through_the_thresholds():
    rules = [classic.naor(DESK, n) for n in range(1, 40)]
    line = [e.throughput for e in rules], [e.surplus for e in rules]
    for share, cycle, refund in product((0, 0.2, 0.5, 0.9), (0.01, 1, 100), (-20, 1, 8)):
        e = DESK.replace(gamma=share, B=cycle, r=refund).equilibrium()
        assert e.surplus <= np.interp(e.throughput, *line) + 1e-9
