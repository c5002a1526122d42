"""The generating-function method against the reference cases and the elimination."""

import math

import numpy as np
import pytest
from hypothesis import given
from support import BASE, assert_close, cases, first_in_ci, model_of, models, probabilities

from altq import Model, ParameterError
from altq.core import appendix
from altq.experiments import DESK, FIGURES


@pytest.mark.parametrize("case", cases("equilibria"), ids=lambda case: case["name"])
def test_reference_case(case):
    m = model_of(case)
    if m.r == -math.inf:
        with pytest.raises(ParameterError, match="r = -inf.*use 'qbd'"):
            m.equilibrium(method="gf")
    else:
        expected = {k: x for k, x in case["expected"].items() if not k.startswith("n_")}
        assert_close(m, m.equilibrium(method="gf"), expected)


@pytest.mark.slow
@pytest.mark.parametrize("figure", first_in_ci(*FIGURES.values()), ids=FIGURES)
def test_the_figures_with_their_ends_kinks_and_jumps(figure):
    for curve in figure.replace(points=11, measures=("q",)).curves:
        for _, m, outcome in curve.points:
            assert_close(m, m.equilibrium(method="gf"), vars(outcome))


@given(models(span=6, limits=True), probabilities)
def test_random_models(m, q):
    assert_close(m, m.outcome(q, method="gf"), vars(m.outcome(q, method="qbd")), 1e-10)


@pytest.mark.parametrize("q", [0, 0.25, 0.5, 1])
@pytest.mark.parametrize("lam", [1, 2, 4])
@pytest.mark.parametrize("change", [{}, {"zeta": math.inf}, {"r": 0}, {"r": -1e6}], ids=str)
def test_critical_loads_lost_roots_and_an_empty_middle(lam, q, change):
    m = Model(**{"lam": lam, "mu": 1, "R": 20, "C": 1, "r": -200, "theta": 3, "zeta": 3, **change})
    assert_close(m, m.outcome(q, method="gf"), vars(m.outcome(q)), 1e-10)


def test_the_five_functions_are_their_power_series():
    m = Model(**BASE)
    P, p = m.generating_functions(0.6), m.stationary(0.6)
    runs = {"a": range(m.n_e), "b": range(m.n_e, m.n_s), "c": range(m.n_s, 200)}
    for part in appendix.PARTS:
        for z in (0, 0.37, 1, P.roots["a"][0]):
            series = sum(p(n, int(part[0])) * z**k for k, n in enumerate(runs[part[1]]))
            assert P(part, z) == pytest.approx(series, rel=1e-12)
    a, mu, rates = m.lam * 0.6, m.mu, m.theta + m.zeta
    printed = [a * (mu + m.zeta), -(a + mu + rates) * mu, mu**2]
    assert P.roots["b"] == pytest.approx(sorted([1, *np.roots(printed)]))


# The desk's rates are lam = 8, mu = 6, theta = 2 and zeta = 4. Each list follows from dropping the
# terms of D_a / (z - 1), D_b / (z - 1) and D_c that vanish in the limit.
LIMITS = {
    "q = 0": (
        {},
        0,
        [*np.roots([64, -120, 36]), 1, math.inf],
        [0.5, 1, math.inf],
        [0.75, math.inf],
    ),
    "theta = inf": (
        {"theta": math.inf},
        0.5,
        [0, 0.75, 1, math.inf],
        [0, 1, math.inf],
        [0, math.inf],
    ),
    "q = 0 and zeta = inf": (
        {"zeta": math.inf},
        0,
        [0, 1, math.inf, math.inf],
        [0, 1, math.inf],
        [0.75, math.inf],
    ),
}


@pytest.mark.parametrize(("change", "q", "a", "b", "c"), LIMITS.values(), ids=LIMITS)
def test_a_root_that_is_zero_or_infinite_is_given_as_that(change, q, a, b, c):
    roots = DESK.replace(**change).generating_functions(q).roots
    for found, expected in zip(roots.values(), (a, b, c), strict=True):
        assert found == pytest.approx(sorted(expected), rel=1e-12, abs=0)


def test_an_impossible_state_gets_0_and_a_very_rare_one_keeps_its_probability():
    m = DESK.replace(lam=6e-12, zeta=0)  # Naor's queue at load 1e-12
    boundary = m.generating_functions(0).boundary
    assert boundary["p(n_e, 1)"] == pytest.approx(1e-12**m.n_e, rel=1e-9, abs=0)
    assert boundary["p(0, 0)"] == boundary["p(n_s, 1)"] == 0


def test_too_few_digits_is_an_error_and_not_a_number(monkeypatch):
    monkeypatch.setattr(appendix, "DIGITS", (30, 45))
    with pytest.raises(ParameterError, match="not accurate"):
        Model(**BASE).outcome(0.5, method="gf")
