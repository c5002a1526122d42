"""The models of Section 1.2 and the bound, against brute force and high-precision arithmetic."""

import math
import pickle
from dataclasses import FrozenInstanceError
from itertools import product

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog
from support import cases, model_of, models

from altq import Model, ParameterError, classic, control, periods, signals
from altq.experiments import DESK


def queue(lam, R, **more):
    return Model(**{"mu": 1, "C": 1, "theta": 0, "zeta": 1, "lam": lam, "R": R, **more})


def near(x, tolerance=1e-9):
    return pytest.approx(float(x), rel=tolerance, abs=1e-300)


@pytest.mark.parametrize("case", cases("signals"), ids=lambda case: str(case["model"]))
def test_the_reference_values(case):
    m = model_of({"model": {**case["model"], "theta": 1, "zeta": 1}})
    pairs = [(getattr(signals.best(m, goal), goal), x) for goal, x in case["best"].items()]
    for own in case["blocks"]:
        found = signals.blocks(m, starts=own["starts"])
        pairs += [(found.throughput, own["throughput"]), (found.surplus, own["surplus"])]
    for mode, own in case.get("monopoly", {}).items():
        found = signals.monopoly(m, shown=mode == "shown")
        pairs += [(getattr(found, name), x) for name, x in own.items()]
    for sees, x in case.get("levels", {}).items():
        pairs.append((signals.mixed_costs(m, sees=sees).throughput, x))
    assert all(ours == pytest.approx(theirs, abs=1e-9) for ours, theirs in pairs)


@given(models(span=6, most=500))
def test_blocks_reduce_to_the_classic_queues(m):
    for starts, own in [([0], classic.edelson_hildebrand(m)), (range(m.n_e + 1), classic.naor(m))]:
        found = signals.blocks(m, starts)
        assert found.throughput == near(own.throughput) and found.revenue == near(own.revenue)
        assert found.surplus == pytest.approx(own.surplus, abs=1e-10 * m.R * own.throughput)


def exactly(m, joins):
    """Throughput, surplus and the chances of the lengths, if a share joins[n] join n others."""
    weights = [mp.mpf(1)]
    for q in joins:
        weights.append(weights[-1] * m.lam / m.mu * q)
    total = mp.fsum(weights)
    p = [w / total for w in weights]
    served = m.mu * mp.fsum(p[1:])
    return served, m.R * served - m.C * mp.fsum(n * x for n, x in enumerate(p)), p


@given(models(span=6, most=100), st.sets(st.integers(1, 150), max_size=6))
def test_nobody_gains_by_deviating_in_any_block(m, cuts):
    starts = [0, *sorted(cuts), 151]  # nobody joins the last block
    found, net = signals.blocks(m, starts), m.R - m.f_e - m.f_s
    joins = []
    for a, b, q in zip(starts, starts[1:], found.joining, strict=False):
        joins += [q] * (b - a)
        *_, p = exactly(m, [q] * (b - a - 1))
        gain = net - a - 1 - mp.fsum(n * x for n, x in enumerate(p))
        assert (q == 1 or gain < 1e-8) and (q == 0 or gain > -1e-8)
    served, surplus, _ = exactly(m, joins)
    assert found.throughput == near(served)
    assert found.surplus == pytest.approx(float(surplus), abs=1e-10 * m.R * float(served))


def programme(m, goal, size=30):
    """The best advice as a linear programme in P(n, join) and P(n, balk), of any shape."""
    n = np.arange(size)
    gain, zero = m.R - m.f_e - m.f_s - (n + 1), np.zeros(size)
    up = np.eye(size, k=1)
    balance = np.hstack([m.lam * np.eye(size) - up, -up])
    worth = np.ones(size) if goal == "throughput" else m.R - (n + 1)
    result = linprog(
        -m.lam * np.append(worth, zero),
        [np.append(-gain, zero), np.append(zero, gain)],
        [0, 0],
        np.vstack([balance, np.ones(2 * size)]),
        np.append(zero, 1),
    )
    return -result.fun


@pytest.mark.parametrize(
    ("lam", "net", "fee"), list(product((0.4, 0.9, 1, 1.7), (1.3, 3, 5.5), (0, 2, 40)))
)
def test_no_advice_of_any_shape_beats_the_best_threshold(lam, net, fee):
    m = queue(lam, net + fee, f_s=fee)
    for goal in ("throughput", "surplus"):
        assert getattr(signals.best(m, goal), goal) == near(programme(m, goal), 1e-6)


@pytest.mark.parametrize(("lam", "R"), list(product((0.999, 1, 1.01, 50, 1e6), (1.5, 400, 700.3))))
def test_the_best_advice_in_overload_and_at_long_thresholds(lam, R):
    m = queue(lam, R)
    with mp.workdps(50):
        weight, gains, joins = mp.mpf(1), 0, []  # admit while the joiners' total gain allows it
        while gains + weight * (R - len(joins) - 1) >= 0:
            gains, weight, joins = gains + weight * (R - len(joins) - 1), weight * lam, [*joins, 1]
        last = gains / (weight * (len(joins) + 1 - R))
        found = signals.best(m, "throughput")
        assert found.throughput == near(exactly(m, [*joins, last])[0], 1e-12)
        assert found.threshold == near(len(joins) + last) and found.surplus == 0
        # Without fees, surplus calls for the lowest threshold at which balking is good advice.
        slack = mp.mpf(R) - m.n_e
        lowest = [1] * (m.n_e - 1) + [slack / (slack + lam * (1 - slack))]
        surplus = exactly(m, lowest if m.n_e > 1 else [1])[1]
        assert signals.best(m, "surplus").surplus == near(surplus)


def test_everybody_is_told_to_join_if_all_would():
    found = signals.best(queue(0.5, 2), "throughput")
    assert (found.threshold, found.throughput, found.surplus) == (math.inf, near(0.5), 0)


def assert_within_the_bounds(m, out):
    for goal in ("throughput", "surplus"):
        assert getattr(out, goal) <= getattr(signals.best(m, goal), goal) * (1 + 1e-9) + 1e-12


@given(models(limits=True))
def test_alternation_stays_within_the_bounds(m):
    assert_within_the_bounds(m, m.equilibrium())


@pytest.mark.parametrize("r", [8, 1, -math.inf])
def test_so_do_timetables_and_switching_by_the_queue(r):
    m = DESK.replace(r=r)
    assert_within_the_bounds(m, periods.equilibrium(m))
    for when, low in product(("short", "long"), range(5)):
        for out in control.equilibria(m, **control.show_when(when, low, low + 1, 1e4)):
            assert_within_the_bounds(m, out)


@pytest.mark.parametrize(("lam", "R"), list(product((0.1, 0.9, 30), (1.5, 7.3, 400))))
def test_no_fee_earns_more_than_the_monopolists(lam, R):
    m = queue(lam, R, f_s=0.25)
    fees = [*np.linspace(0, R - 1, 200)[:-1], *(R - n for n in range(2, min(int(R), 60)))]
    for shown, solve in [(True, classic.naor), (False, classic.edelson_hildebrand)]:
        found = signals.monopoly(m, shown=shown)
        assert all(solve(m.replace(f_e=x, f_s=0)).revenue <= found.revenue + 1e-9 for x in fees)
        own = solve(m.replace(f_e=found.fee - 1e-10, f_s=0))
        for name in ("throughput", "surplus", "revenue"):
            assert getattr(found, name) == near(getattr(own, name), 1e-7)


@pytest.mark.parametrize("n", range(1, 12))
def test_of_two_fees_that_earn_the_same_she_takes_the_higher(n):
    """At load 1, the thresholds n and n + 1 tie when R = n^2 + 3 n + 1."""
    R = n * n + 3 * n + 1
    assert signals.monopoly(queue(1, R)).fee == R - n


def mixed(m, sees):
    """Throughput and surplus from the definitions, with sums and integrals in 20 digits."""
    rho, net = mp.mpf(m.lam), mp.mpf(m.R - m.f_e)

    def share(w):
        return min(1, net / (2 * w))

    def created(w):  # the mean cost of those who join is `share`
        return rho * share(w) * (m.R - share(w) * w)

    if sees == "nothing":
        x = mp.findroot(lambda x: rho * share(1 / (1 - x)) - x, (0, 1 - 1e-14), solver="bisect")
        return x, created(1 / (1 - x))
    if sees == "length":
        lengths = range(int(rho * net + net) + 80)
        served, _, p = exactly(m, [share(n + 1) for n in lengths])
        return served, mp.fsum(p[n] * created(n + 1) for n in lengths)
    kink = max(1, net / 2)

    def density(w):
        joined = rho * (min(w, kink) - 1 + net / 2 * mp.log(max(w / kink, 1)))
        return rho * share(1) * mp.exp(joined - (w - 1))

    peak = max(kink, rho * net / 2)
    cuts = sorted({1, min(kink, 30), kink, peak, peak + 9 * mp.sqrt(peak), 2 * peak + 80})
    busy, surplus = mp.quad(density, cuts), mp.quad(lambda w: density(w) * created(w), cuts)
    return busy / (1 + busy), (created(1) + surplus) / (1 + busy)


@pytest.mark.parametrize("sees", ["nothing", "length", "wait"])
@pytest.mark.parametrize(
    ("lam", "net"),
    [(0.01, 1.2), (0.3, 2), (7, 1.5), (1.0004, 6), (2.3, 5.5), (40, 9), (0.97, 600), (1.1, 777)],
)
def test_mixed_costs_against_their_definition(lam, net, sees):
    m = queue(lam, net + 3, f_e=3)
    with mp.workdps(20):
        served, surplus = mixed(m, sees)
    found = signals.mixed_costs(m, sees)
    assert (found.throughput, found.surplus) == (near(served), near(surplus))
    assert (found.revenue, found.joining) == (near(3 * served), near(served / lam))


def everything(m):
    return [
        *(signals.blocks(m, starts) for starts in ([0], [0, 1], [0, 7, 300], [0, 10**40])),
        *(signals.best(m, goal) for goal in ("throughput", "surplus")),
        *(signals.monopoly(m, shown) for shown in (True, False)),
        *(signals.mixed_costs(m, sees) for sees in ("nothing", "length", "wait")),
    ]


@pytest.mark.parametrize(
    ("lam", "mu"), [(1e-50, 1e50), (1e-9, 1), (1, 1), (1e9, 1), (1e50, 1e-50)], ids=str
)
@pytest.mark.parametrize("R", [1.001, 2, 500.5])
def test_extreme_loads_give_possible_numbers(lam, mu, R):
    m = queue(lam, R, mu=mu, C=mu)
    for found in everything(m):
        assert 0 < found.throughput <= min(lam, mu) * (1 + 1e-12)
        assert 0 <= found.surplus <= R * found.throughput


def test_units_do_not_matter():
    minutes = DESK.replace(lam=8 / 60, mu=6 / 60, C=24 / 60)
    for hour, minute in zip(everything(DESK), everything(minutes), strict=True):
        for name in ("throughput", "surplus", "revenue"):
            assert getattr(hour, name) == near(60 * getattr(minute, name))


def test_results_are_immutable_values():
    for found in everything(DESK):
        assert {pickle.loads(pickle.dumps(found))} == {found}
        with pytest.raises(FrozenInstanceError):
            found.throughput = 0
    assert signals.blocks(DESK, np.arange(0, 9, 3)) == signals.blocks(DESK, [0, 3.0, 6])


@pytest.mark.parametrize(
    ("name", "argument", "message"),
    [
        ("blocks", [], "must begin with 0"),
        ("blocks", [1, 2], "must begin with 0"),
        ("blocks", [0, 3, 3], r"starts\[2\] = 3 must be above"),
        ("blocks", [0, 2.5], r"starts\[1\] = 2.5 must be a whole number"),
        ("blocks", [0, math.inf], "must be a whole number"),
        ("blocks", [0, "3"], "is not a number"),
        ("blocks", 3, "must be a list"),
        ("blocks", "036", "must be a list"),
        ("blocks", range(10**30), "too many"),
        ("best", "througput", "did you mean 'throughput'"),
        ("best", "revenue", "choose from throughput, surplus"),
        ("monopoly", "no", "True or False"),
        ("monopoly", np.array([True, False]), "True or False"),
        ("mixed_costs", None, "choose from nothing, length, wait"),
    ],
    ids=str,
)
def test_bad_input(name, argument, message):
    with pytest.raises(ParameterError, match=message):
        getattr(signals, name)(DESK, argument)
    with pytest.raises(ParameterError, match="must be a Model"):
        getattr(signals, name)({"lam": 1}, argument)
