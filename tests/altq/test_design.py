"""The search for the best policy, against a dense grid and closed forms."""

import math
import pickle
import random
import re

import numpy as np
import pytest

from altq import Model, ParameterError, classic, design, sweep
from altq.core.optimize import maximize
from altq.experiments import DESK, FIGURES


def random_system(seed):
    """A system, a cost and a shortest cycle. A third are overloaded and on or just past a jump."""
    draw = random.Random(seed)
    servers, net = draw.choice([1, 1, 2, 3, 8]), 1 + 16 ** draw.uniform(-1, 1)
    load, f_e = 0.3 * 40 ** draw.random(), draw.choice([0, 2 * net * draw.random()])
    r = draw.choice([f_e, f_e * draw.random(), -net * draw.random(), -math.inf])
    if seed % 3 == 0:
        load, f_e, r = draw.uniform(2, 3), 0, 0
        net = (servers + draw.randint(1, 12) + draw.choice([0, 0, 0.05])) / servers
    m = Model(lam=load * servers, mu=1, R=net + f_e, C=1, f_e=f_e, r=r, gamma=1, B=1)
    cost, min_cycle = draw.choice([0, 0, 0, 0.02]), draw.choice([0, 0, 0, 0.3, 5, 200])
    return m.replace(servers=servers), cost, min_cycle


@pytest.mark.slow
@pytest.mark.parametrize(
    "seed", [*range(30), *(pytest.param(k, marks=pytest.mark.exhaustive) for k in range(30, 500))]
)
def test_no_point_of_a_dense_grid_is_better(seed):
    m, cost, min_cycle = random_system(seed)
    ends = np.geomspace(1e-4, 0.2, 30)
    shares = np.concatenate([np.linspace(0, 1, 101), ends, 1 - ends])
    out = sweep(m, B=min_cycle + np.append(0, np.geomspace(1e-3, 1e5, 80)), gamma=shares)
    for goal in design.GOALS:
        policy = design.best(m, goal, cost, min_cycle)
        most = (getattr(out, goal) - cost * shares).max()
        assert policy.value >= most - 3e-8 * abs(most) - 1e-14 and min_cycle <= policy.B
        assert policy.value == getattr(policy.model.equilibrium(), goal) - cost * policy.gamma


@pytest.mark.parametrize(
    ("lam", "R", "gamma", "B"), [(2.5, 8, 0.968, 90), (2.25, 13, 0.97, 190), (2.25, 14, 0.95, 130)]
)
def test_a_gain_from_hiding_rarely_is_found(lam, R, gamma, B):
    m = Model(lam=lam, mu=1, R=R, C=1, gamma=gamma, B=B)
    weights = lam ** np.arange(R + 1.0)  # of the shown queue's lengths
    shown = R * (1 - 1 / weights.sum()) - np.average(np.arange(R + 1), weights=weights)
    assert design.best(m, "surplus").value >= m.equilibrium().surplus > shown * (1 + 1e-5)
    assert design.best_on_grid(m, "surplus", R=[R], lam=[lam])[0][0].kind == "alternate"


def test_a_ten_minute_cycle_loses_a_third_of_a_per_cent():
    slow = design.best(DESK, min_cycle=1 / 6)
    assert (slow.B, 1 - slow.value / design.best(DESK).value) == pytest.approx(
        (1 / 6, 0.0033), 0.02
    )
    announced = design.best(DESK.replace(lam=6), min_cycle=1 / 6)
    assert announced.gamma == 0 and "announce positions at random times" in str(announced)


def test_a_policy_says_what_it_costs():
    """All gain nothing in a mixed equilibrium. Shown, it is M/M/1/5 at load 1.1."""
    text = str(design.best(Model(lam=11, mu=10, R=11, C=20, gamma=1, B=1)))
    assert "the surplus falls from 40.2 per unit of time (always shown) to 0, and 16% of" in text
    assert "0.48 (5.6%) more than always showing it" in text and "jump" not in text
    assert "In return" not in str(design.best(DESK, "surplus"))
    assert "net of the cost of showing" in str(design.best(DESK, "surplus", 3))
    assert "more than never showing" in str(design.best(DESK, "surplus", 60))


@pytest.mark.parametrize(("r", "nothing"), [(0, True), (-math.inf, True), (-1, False)])
def test_only_a_penalty_gives_revenue_without_fees(r, nothing):
    policy = design.best(DESK.replace(f_e=0, f_s=0, r=r), "revenue")
    assert ("nothing to gain" in str(policy)) == (policy.value == 0) == nothing


@pytest.mark.parametrize(
    ("changes", "jump"),
    [
        ({}, ""),
        ({"R": 30}, "n_e = 5"),
        ({"r": 2}, "n_s = 7"),
        ({"R": 30, "r": 0}, "n_e = 5 and n_s = 7"),
        ({"servers": 2}, "n_e = 11"),
        ({"R": 30 + 1e-6}, ""),
        ({"R": 30, "r": 0, "theta": 0}, ""),  # nobody ever sees the queue
        ({"R": 30, "r": 0, "zeta": 0}, "n_e = 5"),
        ({"R": 30, "r": -math.inf}, "n_e = 5"),
    ],
)
def test_a_printed_result_says_that_it_sits_on_a_jump(changes, jump):
    m = DESK.replace(**changes)
    texts = [str(m.equilibrium()), str(m.experience()), m.outcome(0.5)._repr_markdown_()]
    for text in texts + [str(design.best(m))] * changes.keys().isdisjoint(["theta", "zeta"]):
        assert re.findall("sits on a jump of (.*?):", text) == [jump] * bool(jump)
    assert pickle.loads(pickle.dumps(m.equilibrium())) == m.equilibrium()


@pytest.mark.parametrize(
    ("m", "goal", "kind", "limit"),
    [
        (DESK.replace(lam=1), "throughput", "never show", ""),
        (DESK, "surplus", "always show", ""),
        (FIGURES["figure-3"].model(2.3, 1), "surplus", "alternate", "B → 0"),
        (FIGURES["figure-5"].model(10, 1), "throughput", "alternate", "γ → 0"),
        (Model(lam=5, mu=1, R=8, C=1, gamma=1, B=1), "throughput", "alternate", "γ → 0"),  # flat
        (FIGURES["figure-5"].model(40, 1), "surplus", "alternate", ""),
    ],
)
def test_a_limit_is_reported_as_a_limit(m, goal, kind, limit):
    policy = design.best(m, goal)
    assert (policy.kind, policy.limit) == (kind, limit)
    assert ("the limit" in str(policy)) == bool(limit)


def test_an_optimum_on_a_kink_in_closed_form():
    m = Model(lam=1, mu=1, R=3, C=1, r=-math.inf, gamma=1, B=1)
    policy, rivals = design.best(m), design.rivals(m)
    assert (policy.gamma, policy.B) == (pytest.approx(3**-0.5, abs=1e-8), 0)
    assert [policy.value, rivals["Hu-Li-Wang"]] == pytest.approx([1 - 1 / (3 + 3**0.5)] * 2)
    assert rivals["announcements"] == pytest.approx(2 / 3)


def test_the_gap_to_the_planner():
    m = FIGURES["figure-3"].model(2.3, 1)
    planner = 2.3 / 3.3 * 3  # her threshold is 1
    shown, best = classic.naor(m).surplus, design.best(m, "surplus").value
    assert design.gap_closed(m) == pytest.approx((best - shown) / (planner - shown))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"goal": "revenu"}, "'revenue'"),
        ({"cost": -1}, "cost = -1"),
        ({"min_cycle": math.inf}, "min_cycle = inf"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ParameterError, match=message):
        design.best(DESK, **options)


def test_a_contest_in_closed_form():
    found = design.contest(Model(lam=1, mu=1, R=3, C=1, r=-math.inf, gamma=1, B=1))
    informed = 1 - 1 / (3 + 3**0.5)
    assert [found.policy.value, found.hu_li_wang, found.rival] == pytest.approx([informed] * 3)
    assert found.announcements == pytest.approx(2 / 3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("m", "goal", "cost"),
    [
        (DESK, "throughput", 0),
        (DESK, "revenue", 0),
        (DESK.replace(r=-math.inf), "surplus", 5),
        (FIGURES["figure-5"].model(7, 1), "surplus", 0),  # has an optimum off the edges
    ],
)
def test_a_grid_has_the_winners_of_the_full_search(m, goal, cost):
    values, rates = [0.55 * m.R, m.R], [0.5 * m.mu, 1.2 * m.mu, 5 * m.mu]
    for R, row in zip(values, design.best_on_grid(m, goal, cost, R=values, lam=rates), strict=True):
        for lam, found in zip(rates, row, strict=True):
            full = design.best(m.replace(R=R, lam=lam), goal, cost)
            assert (found.kind, found.model.R, found.model.lam) == (full.kind, R, lam)
            assert found.lead == pytest.approx(full.lead, rel=0.01)
            assert found.value == pytest.approx(design.value(found.model, goal, cost), rel=1e-9)


@pytest.mark.parametrize(
    ("R", "message"), [([32, 11], "at the point R = 11"), ([], "at least one"), ([32, "x"], "R")]
)
def test_a_bad_grid(R, message):
    with pytest.raises(ParameterError, match=message):
        design.best_on_grid(DESK, "surplus", R=R, lam=[8])


@pytest.mark.parametrize("search", [design.best, design.rivals, design.contest])
@pytest.mark.parametrize("bad", [{"cost": False}, {"cost": []}, {"goal": []}, {"model": {}}])
def test_a_remembered_search_still_refuses_bad_arguments(search, bad):
    search(DESK, "throughput", 0)
    with pytest.raises(ParameterError):
        search(**{"model": DESK, "goal": "throughput", "cost": 0} | bad)


def test_changing_the_rivals_does_not_change_the_next_answer():
    design.rivals(DESK).clear()
    assert len(design.rivals(DESK)) == 4


def test_a_kink_that_is_a_peak_spares_the_search_and_any_other_is_passed_over():
    tried = []

    def roof(x):
        tried.append(x)
        return min(x, 2 * x - 0.2, 1.2 - x)

    assert maximize(roof, [0, 0.5, 1], 1e-9, kinks=lambda *_: [0.2, 0.6]) == (0.6, 0.6)
    assert len(tried) < 10
    assert maximize(roof, [0, 0.5, 1], 1e-9, kinks=lambda *_: [0.55])[0] == pytest.approx(0.6)


def test_a_peak_too_flat_to_refine_still_beats_the_ends():
    assert maximize(lambda x: -abs(x - 5), range(11), 1e-9, noise=2) == (5, 0)
