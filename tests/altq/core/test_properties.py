"""Identities and orderings that hold for every model."""

import math
from itertools import accumulate, pairwise

import pytest
from hypothesis import assume, given
from support import assert_close, decades, models, probabilities

from altq import Model
from altq.core.model import system_of


@given(models(), probabilities)
def test_balance_equations(m, q):
    p, a = m.stationary(q), m.lam * q
    for n in range(m.n_s + 4):
        inflow = m.mu * p(n + 1, 0) + m.zeta * p(n, 1) + (a * p(n - 1, 0) if n else 0)
        assert (a + m.theta + m.mu * (n > 0)) * p(n, 0) == pytest.approx(inflow, rel=1e-10, abs=0)
    for n in range(m.n_s + 1):
        revealed = p(n, 0) if n < m.n_s else p(n, 0) / (1 - p.tail_ratio)
        inflow = m.mu * p(n + 1, 1) + m.theta * revealed
        inflow += m.lam * p(n - 1, 1) if 0 < n <= m.n_e else 0
        outflow = (m.lam * (n < m.n_e) + m.zeta + m.mu * (n > 0)) * p(n, 1)
        assert outflow == pytest.approx(inflow, rel=1e-10, abs=0)


@given(models(limits=True), probabilities)
def test_the_tail_ratio_without_reneging_is_that_of_the_probabilities(m, q):
    m = m.replace(r=-math.inf)
    assume(q < 0.999 * system_of(m).capacity)
    p = m.stationary(q)
    for n in (m.n_e, m.n_e + 5):
        assert p.seen_hidden(n + 1) == pytest.approx(p.tail_ratio * p.seen_hidden(n), 1e-9, 1e-290)


def test_the_tail_ratio_without_reneging_in_closed_form():
    """Above n_e a shown queue only shrinks, so with the ratio x, (2 - x) p(n, 1) = p(n, 0).

    The cut between two levels gives lam p(n, 0) = x (p(n, 0) + p(n, 1)), and so x = 1/2.
    """
    m = Model(lam=5 / 6, mu=1, R=4, C=1, r=-math.inf, theta=1, zeta=1)
    assert m.stationary(1).tail_ratio == pytest.approx(1 / 2, rel=1e-14)


@given(models(span=6, limits=True), probabilities)
def test_customers_and_money_are_conserved(m, q):
    assume(m.theta > 0 or m.lam * q < m.mu)
    p, out = m.stationary(q), m.outcome(q)
    uninformed = m.lam * q * system_of(m).hidden
    informed = [m.lam * p(n, 1) for n in range(m.n_e)]
    assert uninformed + sum(informed) == pytest.approx(out.throughput + out.reneging_rate, rel=1e-9)
    gains = sum(x * (m.R - m.f_e - m.f_s - (n + 1)) for n, x in enumerate(informed))
    assert gains + uninformed * out.benefit == pytest.approx(
        out.surplus - out.revenue, rel=1e-9, abs=1e-9 * m.R * (out.throughput + uninformed)
    )


@given(models(), probabilities, probabilities)
def test_propositions_4_1_and_4_3(m, q1, q2):
    assume(q1 < q2)
    fewer, more = (accumulate(map(m.stationary(q).seen_hidden, range(40))) for q in (q1, q2))
    assert all(a >= b - 1e-13 for a, b in zip(fewer, more, strict=True))
    assert m.outcome(q1).benefit >= m.outcome(q2).benefit - 1e-13


@given(models(span=0.5))
def test_proposition_4_2(m):
    assert all(a > b for a, b in pairwise(map(m.conditional_benefit, range(m.n_s + 10))))


@given(models(span=3, limits=True), decades(6), decades(6))
def test_units_do_not_matter(m, time, money):
    scaled = Model(
        **{name: getattr(m, name) * time for name in ("lam", "mu", "theta", "zeta")},
        **{name: getattr(m, name) * money for name in ("R", "f_e", "f_s", "r")},
        C=m.C * money * time,
    )
    assert (scaled.n_e, scaled.n_s) == (m.n_e, m.n_s)
    assume(m.theta < math.inf or abs(m.outcome(0).benefit) > 1e-12)  # else any q is an equilibrium
    units = {"q": 1, "mean_number": 1, "benefit": money, "throughput": time, "reneging_rate": time}
    expected = {k: x * units.get(k, money * time) for k, x in vars(m.equilibrium()).items()}
    assert_close(scaled, scaled.equilibrium(), expected)
