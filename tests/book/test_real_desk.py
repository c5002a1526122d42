"""What the chapter `robustness` says in words. The build checks what it says of its sample."""

import math
import random
from statistics import mean, stdev

import numpy as np
import pytest
from rerunning import rerun
from test_sentences import quoting

from altq import classic, design
from altq.experiments import DESK
from altq.robustness import best_policy, service_times, waiting_costs

says = quoting("robustness")
BALANCED = DESK.replace(lam=6)
CLASSICS = classic.naor, classic.edelson_hildebrand


def gain(m, desks=1, **changes):
    best = best_policy(m.replace(lam=desks * m.lam, servers=desks), **changes)
    return best.lead / (best.value - best.lead) * (best.kind == "alternate")


@pytest.fixture(scope="module")
def page():
    return rerun("robustness")


def test_the_balanced_day():
    front = quoting("welcome")
    front("alternation's gain survives uneven service times, but it shrinks as servers are added")
    assert min(gain(BALANCED, scv=0.25), gain(BALANCED, scv=4)) > 0.75 * gain(BALANCED)
    assert gain(BALANCED) > 2 * gain(BALANCED, 3) > 4 * gain(BALANCED, 10) > 0
    front("can vanish when customers differ in patience")
    assert gain(BALANCED, spread=says("and with {} it is gone")) < 5e-4


def test_the_gain_peaks_near_the_tie_which_unevenness_and_spread_bring_sooner():
    says("It stands near the demand at which the two classic queues serve equally many")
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


def test_a_policy_for_the_mean_demand_gains_nothing_on_the_day_that_swings_most():
    says("the policy that was tuned to the mean demand gains nothing")
    shifts = [best_policy(BALANCED).model.replace(lam=x) for x in (2, 6, 10)]
    shown = sum(classic.naor(m).throughput for m in shifts)
    assert sum(m.equilibrium().throughput for m in shifts) == pytest.approx(shown, rel=2e-3)


def test_a_swing_helps_a_quiet_queue():
    says("a swing in demand helps a quiet queue if it carries the rush onto the ridge")
    shifts = [DESK.replace(lam=x, gamma=0, B=1) for x in (2, 4, 6)]
    fixed = (sum(solve(m).throughput for m in shifts) for solve in CLASSICS)
    assert sum(m.equilibrium().throughput for m in shifts) > 1.04 * max(fixed)
    assert gain(shifts[1]) == 0


def test_the_balanced_day_is_best_run_with_announcements():
    says("random announcements, about an hour apart, do better")
    best = design.best(BALANCED)
    assert best.gamma == 0 and best.B == pytest.approx(1, abs=0.1)
    assert design.best(DESK).B == 0


def test_hiding_serves_everybody_on_a_quiet_day_until_service_is_uneven():
    m = DESK.replace(lam=says("With {} customers an hour and exponential service"), theta=0)
    assert m.equilibrium().q == 1 > service_times(m, 4).q


@pytest.mark.exhaustive
def test_the_worked_numbers(page):
    assert "which is **16**" in page.said and "9/14, or **3.86**" in page.said
    assert f"$q$ = **{(132 - 12) / (132 + 24):.2f}**" in page.said  # 12 + 24 q = 22 (6 - 6 q)
    says("A longer cycle makes the look much dearer and only a little more useful")
    (worth, cost), (later_worth, later_cost) = map(page.names["look"], (2 / 60, 10 / 60))
    assert worth < later_worth < 1.15 * worth and later_cost == pytest.approx(5 * cost)


@pytest.mark.exhaustive
def test_the_samples_averages_hold_on_400_other_queues(page):
    draw, cases = random.Random(1).random, page.names["CASES"]
    others = [page.names["one_of_many"](draw(), draw(), draw()) for _ in range(400)]
    for case, (desks, changes) in cases.items():
        gains = [gain(m, desks, **changes) for m in others]
        error = stdev(gains) / math.sqrt(len(page.names["sample"]))
        assert page.names["average"][case] == pytest.approx(mean(gains), abs=1.5 * error), case
