"""The core against numbers from elsewhere: the reference cases, the oracle and closed forms."""

import math
import subprocess
import sys

import oracle
import pytest
from hypothesis import assume, given
from support import BASE, ROOT, assert_close, cases, first_in_ci, model_of, models, probabilities

from altq import Model, ParameterError, sweep
from altq.core.model import given_values


@pytest.mark.parametrize("case", cases("equilibria"), ids=lambda case: case["name"])
def test_reference_case(case):
    m, expected = model_of(case), dict(case["expected"])
    assert (m.n_e, m.n_s) == (expected.pop("n_e"), float(expected.pop("n_s")))
    assert_close(m, m.equilibrium(), expected)
    swept = sweep(m, lam=[m.lam] * 16)
    assert_close(m, m.equilibrium(), {name: x[-1] for name, x in vars(swept).items()}, 1e-11)


def check_against_oracle(m, q):
    assert_close(m, m.outcome(q), oracle.outcome(given_values(m), q), 1e-11)
    levels, _ = oracle.distribution(given_values(m), q)
    p = m.stationary(q)
    for n, level in enumerate(levels):
        assert (p(n, 0), p(n, 1)) == pytest.approx([*map(float, level)], rel=1e-10, abs=1e-25)


@given(models(span=6, limits=True), probabilities)
def test_outcome_and_distribution_match_the_oracle(m, q):
    assume(m.theta > 0 or m.lam * q < 0.999 * m.mu)
    check_against_oracle(m, q)


@given(models(span=6, limits=True))
def test_the_oracle_changes_sign_at_the_equilibrium(m):
    q = m.equilibrium().q
    assert q == 0 or oracle.outcome(given_values(m), q * (1 - 1e-9))["benefit"] > -1e-15
    assert q == 1 or oracle.outcome(given_values(m), min(q + 1e-9, 1))["benefit"] < 1e-15


@pytest.mark.slow
@pytest.mark.parametrize("lam", first_in_ci(30, 1e-6, 1, 1e6))
@pytest.mark.parametrize(
    "switching",
    [
        {"theta": 1e-6, "zeta": 1e6},
        {"theta": 1e6, "zeta": 1e-6},
        {"theta": 0.01, "zeta": 0},
        {"gamma": 0.3, "B": 0},
    ],
    ids=str,
)
def test_thresholds_near_a_thousand(lam, switching):
    m = Model(lam=lam, mu=1, R=950.5, C=1, r=-100, **switching)
    check_against_oracle(m, m.equilibrium().q)
    check_against_oracle(m, 1)


@pytest.mark.parametrize("lam", [0.4, 1, 1.6, 50])
def test_forbidding_reneging_is_the_limit_of_a_large_penalty(lam):
    m = Model(lam=lam, mu=1, R=5, C=1, r=-math.inf, theta=0.4, zeta=0.3)
    eq = m.equilibrium()
    assert (m.n_s, eq.reneging_rate) == (math.inf, 0)
    assert_close(m, eq, oracle.outcome(given_values(m.replace(r=-600)), eq.q), 1e-11)
    assert_close(m, eq, vars(m.replace(r=-1e11).equilibrium()), 1e-11)
    assert sum(m.stationary(eq.q)(n, i) for n in range(600) for i in (0, 1)) == pytest.approx(1)


@pytest.mark.parametrize("change", [{"r": -math.inf}, {"theta": 0}], ids=str)
def test_an_unstable_queue(change):
    m = Model(**{**BASE, "lam": 5, **change})
    out = m.outcome(1)
    assert (out.benefit, out.welfare, out.mean_number) == (-math.inf, -math.inf, math.inf)
    assert (out.throughput, out.reneging_rate, out.revenue) == (1, 0, 5)
    with pytest.raises(ParameterError, match="grows without bound"):
        m.stationary(1)


def test_theorem_3_1_solves_the_first_step_equation():
    m = Model(**BASE)
    for n in range(m.n_s):
        assert m.conditional_benefit(n) == pytest.approx(m.R - m.f_e - (n + 1))
    for n in range(m.n_s, 40):
        step = m.mu * m.conditional_benefit(n - 1) + m.theta * (m.r - m.f_e) - m.C
        assert m.conditional_benefit(n) == pytest.approx(step / (m.mu + m.theta))
    assert m.replace(theta=math.inf).conditional_benefit(m.n_s) == m.r - m.f_e
    assert m.replace(theta=0).conditional_benefit(99) == m.R - m.f_e - 100


def test_the_core_needs_only_the_standard_library():
    code = f"import altq; altq.Model(**{BASE}).equilibrium()"
    subprocess.run([sys.executable, "-S", "-c", code], cwd=ROOT, check=True)


def test_an_equilibrium_within_rounding_error_of_nobody_joining():
    m = Model(
        lam=5, mu=1, R=2.5, C=1, r=-math.inf, gamma=0.46170448777235834, B=0.002655597356698137
    )
    assert 0 <= m.equilibrium().q < 1e-15
