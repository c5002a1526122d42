"""The numerical functions that altq has of its own, since a browser lacks SciPy, against SciPy."""

import math

import numpy as np
import pytest
from scipy import linalg, special, stats

from altq import Model, claims, periods
from altq.core.matrix_exponential import expm
from altq.experiments import DESK, FIGURES
from altq.simulation import t_distribution


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 19, 20, 999, 99_999])
@pytest.mark.parametrize("p", [0.6, 0.975, 0.9995])
def test_students_quantile(freedom, p):
    assert t_distribution.quantile(freedom, p) == pytest.approx(
        special.stdtrit(freedom, p), rel=1e-8
    )


@pytest.mark.parametrize("deadline", [0, 1e-300, 0.1, 1, 30])
def test_the_poisson_probabilities_in_the_gain_from_a_deadline(deadline):
    found, expected = DESK.stationary(DESK.equilibrium().q).seen_hidden, 0
    swap = DESK.r - DESK.f_e - np.array([DESK.conditional_benefit(n) for n in range(300)])
    done = stats.poisson.pmf(np.arange(300), DESK.mu * deadline)
    for n in range(300):
        expected += found(n) * done[: n + 1] @ swap[n::-1] * math.exp(-DESK.theta * deadline)
    assert claims.deadline_gain(DESK, deadline) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("scale", [0, 1e-9, 0.3, 5])
@pytest.mark.parametrize(("size", "block"), [(1, 1), (7, 7), (7, 1), (7, 6), (30, 12), (310, 200)])
def test_the_exponential_with_and_without_a_block_of_zeros(scale, size, block):
    matrix = scale * np.random.default_rng(size).normal(size=(size, size))
    matrix[block:, :block] = 0
    matrix[:block, block:] *= 1000
    expected = linalg.expm(matrix)
    assert expm(matrix) == pytest.approx(expected, abs=1e-11 * abs(expected).max())


@pytest.mark.parametrize(
    "m",
    [
        DESK,
        DESK.replace(r=-math.inf),
        DESK.replace(theta=1e7, zeta=1e7),
        DESK.replace(lam=3, theta=1e-4, zeta=1e-4),
        FIGURES["figure-3"].model(2.3, 0.5),
        Model(lam=5, mu=1, R=1.05, C=1, theta=0.125, zeta=10),
    ],
)
def test_constant_periods_have_the_same_equilibrium_with_either(m, monkeypatch):
    expected = vars(periods.equilibrium(m))
    monkeypatch.setattr(periods, "expm", linalg.expm)
    assert vars(periods.equilibrium(m)) == pytest.approx(expected, rel=1e-8, abs=1e-9)
