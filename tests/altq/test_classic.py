"""The neighbouring models against published numbers, and as limits of this one."""

import math

import pytest
from hypothesis import given
from support import assert_close, models

from altq import Model, classic


def queue(rho, value, **more):
    return Model(**{"lam": rho, "mu": 1, "R": value, "C": 1, "gamma": 0.5, "B": 1, **more})


@pytest.mark.parametrize("value", [1.5, 2.99, 3, 9, 10, 50, 5050])
def test_naor_equation_23(value):
    assert classic.social_threshold(queue(1, value)) == (math.sqrt(1 + 8 * value) - 1) // 2


@pytest.mark.parametrize("rho", [0.1, 0.7, 1, 2.3, 40])
def test_naor_beside_table_1(rho):
    assert classic.social_threshold(queue(rho, 2 + rho)) == 2
    assert classic.social_threshold(queue(rho, 2 + rho - 1e-9)) == 1


def test_hu_li_wang_abstract():
    served = {g: classic.hu_li_wang(queue(1, 3, gamma=g / 1000)).throughput for g in range(1001)}
    assert max(served, key=served.get) in (577, 578)
    assert classic.hu_li_wang(queue(1, 3, gamma=3**-0.5)).benefit == pytest.approx(0, abs=1e-12)


@given(models(span=0.7))
def test_naors_thresholds_against_enumeration(m):
    each = {n: classic.naor(m, n) for n in range(1, int(m.R) + 2)}
    surplus = {n: out.surplus for n, out in each.items()}
    revenue = {n: out.throughput * (m.R - n) for n, out in each.items()}
    planner, monopolist = classic.social_threshold(m), classic.monopoly_threshold(m)
    assert surplus[planner] == pytest.approx(max(surplus.values()))
    assert revenue[monopolist] == pytest.approx(max(revenue.values()))
    assert monopolist <= planner <= m.R


@given(models())
def test_each_neighbour_is_a_limit(m):
    naor = {k: x for k, x in vars(classic.naor(m)).items() if k not in ("q", "benefit")}
    assert_close(m, m.replace(zeta=0).equilibrium(), naor)
    assert_close(m, m.replace(theta=0).equilibrium(), vars(classic.edelson_hildebrand(m)))
    assert_close(m, m.replace(zeta=math.inf).equilibrium(), vars(classic.announcements(m)))
    assert_close(m, m.replace(B=0, r=-math.inf).equilibrium(), vars(classic.hu_li_wang(m)))


def test_naors_outcome_says_what_its_q_and_benefit_are():
    """Of five equally likely lengths, four are joined, for gains of 3, 2, 1 and 0."""
    outcome = classic.naor(queue(1, 4))
    lines = [" ".join(line.split()) for line in str(outcome).splitlines()]
    assert lines[:2] == ["q 0.8 share of arrivals who join", "benefit 1.5 their mean net benefit"]
    assert "uninformed" not in outcome._repr_markdown_()
    assert "uninformed" in str(classic.edelson_hildebrand(queue(1, 4)))


def test_chen_and_franks_critical_rate():
    # With n_e = 1, lam/(1 + lam) = 1 - 1/R gives lam = R - 1.
    assert classic.critical_rate(queue(1, 1.75)) == pytest.approx(0.75)
    rate = classic.critical_rate(queue(1, 4))
    for factor in (0.5, 0.99, 1.01, 2):
        m = queue(rate * factor, 4)
        assert (classic.naor(m).throughput > classic.edelson_hildebrand(m).throughput) == (
            factor > 1
        )
