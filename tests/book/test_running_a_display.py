"""Checks of `design`, `periods`, `control` and `robustness` that a build does not make.

They are too slow for a page, or are calculations that do not rest on altq's own.
"""

import math
import random
from statistics import fmean, stdev

import numpy as np
import pytest
from rerunning import rerun
from scipy.linalg import expm
from scipy.optimize import brentq

from altq import Model, claims, classic, control, design, periods, sweep
from altq.design.grid_search import best_policies
from altq.experiments import DESK, FIGURES
from altq.robustness import best_policy, service_times, waiting_costs


def gain(m, desks=1, **changes):
    best = best_policy(m.replace(lam=desks * m.lam, servers=desks), **changes)
    return best.lead / (best.value - best.lead) * (best.kind == "alternate")


@pytest.mark.slow
def test_the_rules_in_the_sample():
    sample = claims.sample()
    served, surplus, revenue = (best_policies(sample, goal) for goal in design.GOALS[:3])

    # Rule 2: always showing wins in a quarter, all overloaded. In the rest, all just join.
    rest = [p for p in served if classic.edelson_hildebrand(p.model).q < 1]
    shown = [p.model.lam for p in rest if p.kind == "always show"]
    assert len(shown) / len(rest) == pytest.approx(0.25, abs=0.04) and min(shown) > 1
    alternating = [p.model.equilibrium() for p in rest if p.kind != "always show"]
    assert all(e.q > 0.99 and e.benefit < 0.01 for e in alternating)

    # Rule 3
    calm = [p for p in surplus if p.model.lam < 1]
    calm = [p for p in calm if p.model.n_e >= classic.social_threshold(p.model)]
    assert {p.kind for p in calm} == {"always show"}
    helped = fmean(p.kind == "alternate" for p in surplus if p.model.lam > 2)
    assert helped == pytest.approx(0.5, abs=0.07)

    # Rule 4
    cheap = [p for p in revenue if 0 < p.model.f_e - p.model.r < (p.model.R - p.model.f_e) / 2]
    cheap = [p for p in cheap if p.model.f_e and classic.edelson_hildebrand(p.model).q < 1]
    assert fmean(p.kind == "alternate" and p.gamma == 0 for p in cheap) > 0.9

    # Rule 5
    assert all(p.limit for p in served + revenue if p.kind == "alternate")

    # The chapter `reproduction`: throughput gains over 1% in a third.
    gains = fmean(p.kind == "alternate" and p.lead > 0.01 * (p.value - p.lead) for p in served)
    assert gains == pytest.approx(1 / 3, abs=0.04)


def test_announcements_do_not_earn_most_if_fees_are_high_or_news_is_too_early():
    assert design.best(DESK.replace(lam=13, R=18.2, r=4.3), "revenue").kind == "always show"
    out = sweep(DESK.replace(lam=6, r=7, gamma=0), B=[2, 1, 0.5, 0])
    assert (out.q == 1).all() and (np.diff(out.revenue) < 0).all()


def test_with_one_fee_the_desk_earns_most_by_always_showing():
    policies = {"gamma": np.linspace(0, 1, 11), "B": [0, 0.1, 1, 10]}
    grid = sweep(DESK.replace(f_s=0, r=0), f_e=np.arange(1, 28, 0.5), **policies).revenue
    assert grid.max() == pytest.approx(grid[:, -1].max())
    assert grid.max() == pytest.approx(24 * 6 * 28 / 37)  # €24 each, and a threshold of 2


@pytest.mark.parametrize("seed", range(20))
def test_two_fees_earn_the_planners_surplus(seed):
    draw = random.Random(seed)
    lam, R = 10 ** draw.uniform(-1, 1), 1 + 10 ** draw.uniform(-1, 1)
    by_threshold = []
    for n in range(1, 12):
        p = lam ** np.arange(n + 1.0) / (lam ** np.arange(n + 1.0)).sum()
        by_threshold.append((R * (1 - p[0]) - p @ np.arange(n + 1), 1 - p[0], n))
    most, served, n = max(by_threshold)
    f_s = max(0, R - n - 0.5)
    m = Model(lam=lam, mu=1, R=R, C=1, f_s=f_s, f_e=(most - f_s * served) / lam, gamma=0, B=0)
    assert m.equilibrium().revenue == pytest.approx(most)


def test_a_timetable_moves_the_peaks_of_figure_5_to_rarer_announcements():
    for curve in FIGURES["figure-5"].curves[:2]:
        peak, _ = curve.peak("throughput")
        sooner, at = (periods.equilibrium(curve.model_at(x * peak)).throughput for x in (0.7, 1))
        assert sooner > at


def test_an_hour_in_the_dark_is_bad_news_only_because_of_the_timetable():
    """The odd queue of `periods`, by its own chain at every moment of the hidden period."""
    q = periods.equilibrium(Model(lam=5, mu=1, R=1.05, C=1, theta=0.125, zeta=10)).q
    hidden = np.diag([5 * q] * 5, 1) + np.diag([1.0] * 5, -1)
    hidden -= np.diag(hidden.sum(axis=1))
    start = np.eye(6)[0]
    for _ in range(5):  # the display trims the queue to one, and is on for a tenth of an hour
        idle = (start @ expm(8 * hidden))[0]
        start = np.pad([idle, 1 - idle] @ expm(0.1 * np.array([[-5, 5], [1, -1]])), (0, 4))
    found = np.array([start @ expm(u * hidden) for u in np.arange(0.025, 8, 0.05)])
    services = expm(np.diag([1.0] * 5, -1) - np.eye(6))  # in an hour, without her own

    def behind(ahead):
        return 1 - ahead[0] / ahead.sum()

    everybody, still_in_the_dark = found.sum(axis=0), found[:140].sum(axis=0)
    assert behind(everybody @ services) < behind(everybody) < behind(still_in_the_dark @ services)
    assert behind(found[140:].sum(axis=0)) < 0.02 and behind(found[0]) > 0.25


@pytest.mark.parametrize(("low", "times_an_hour"), [(6, 1.7), (4, 0.6)])
def test_how_often_a_display_with_the_high_mark_7_comes_on(low, times_an_hour):
    states = [*((n, 0) for n in range(7)), *((n, 1) for n in range(low + 1, 8))]
    Q = np.zeros((len(states), len(states)))
    for k, (n, shown) in enumerate(states):
        if not shown:
            Q[k, states.index((n + 1, int(n == 6)))] = 8
        if n:
            Q[k, states.index((n - 1, int(shown and n - 1 > low)))] = 6
    Q -= np.diag(Q.sum(axis=1))
    Q[:, 0] = 1
    assert round(8 * np.linalg.solve(Q.T, np.eye(len(Q))[0])[6], 1) == times_an_hour


def test_showing_a_queue_of_n_s_plus_1_at_once_earns_what_the_best_static_policy_does():
    """Either tells all their place just after they join."""
    (fast,) = control.equilibria(DESK, **control.show_when("long", 7, 8, 1e9))
    gains, paid = [18, 14, 10, 6, 2, -2, -6, -7], [10] * 7 + [7]
    load = brentq(lambda x: np.polyval(gains[::-1], x), 1, 8 / 6)
    takings = 6 * load * np.average(paid, weights=load ** np.arange(8))
    assert fast.revenue == pytest.approx(takings)
    assert design.best(DESK, "revenue").value == pytest.approx(fast.revenue)


def test_the_gain_peaks_near_the_tie_which_unevenness_and_spread_bring_sooner():
    peaks = []
    for solve, changes in [
        *((service_times, {"scv": x}) for x in (1, 4)),
        *((waiting_costs, {"spread": x}) for x in (0, 0.5, 0.9)),
    ]:
        days = [DESK.replace(lam=x) for x in np.arange(4, 6.5, 0.4)]
        shown, hidden = (
            np.array([solve(m.replace(theta=x, zeta=1 - x), **changes).throughput for m in days])
            for x in (1, 0)
        )
        peaks.append(max((gain(m, **changes), m.lam) for m in days))
        assert peaks[-1][1] == pytest.approx(days[np.argmax(shown > hidden)].lam, abs=0.41)
    (_, usual), (_, uneven), *spreading = peaks
    assert uneven < usual and (np.diff(spreading, axis=0) < 0).all()


def test_a_hidden_queue_with_unequal_customers_by_hand():
    """The last to join pays 12 + 24 q an hour for 1 / (6 - 6 q) hours, and gains 22."""
    assert waiting_costs(DESK.replace(lam=6, theta=0), 0.5).q == pytest.approx(120 / 156)


def test_a_swing_helps_a_quiet_queue():
    shifts = [DESK.replace(lam=x, gamma=0, B=1) for x in (2, 4, 6)]
    classics = classic.naor, classic.edelson_hildebrand
    fixed = (sum(solve(m).throughput for m in shifts) for solve in classics)
    assert sum(m.equilibrium().throughput for m in shifts) > 1.04 * max(fixed)
    assert gain(shifts[1]) == 0


@pytest.mark.exhaustive
def test_the_samples_averages_hold_on_400_other_queues():
    draw, page = random.Random(1).random, rerun("robustness").names
    others = [page["one_of_many"](draw(), draw(), draw()) for _ in range(400)]
    for case, (desks, changes) in page["CASES"].items():
        gains = [100 * gain(m, desks, **changes) for m in others]
        error = stdev(gains) / math.sqrt(len(page["sample"]()))
        assert page["average"](case) == pytest.approx(fmean(gains), abs=1.5 * error), case
