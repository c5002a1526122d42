"""The browser's stand-ins for SciPy's functions, against those functions."""

import math

import numpy as np
import pytest
from scipy import linalg, special

from altq import Model, periods
from altq import _scipy_fallbacks as fallbacks
from altq.experiments import DESK, FIGURES


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 19, 20, 999, 99_999])
@pytest.mark.parametrize("p", [0.6, 0.975, 0.9995])
def test_students_quantile(freedom, p):
    assert fallbacks.stdtrit(freedom, p) == pytest.approx(special.stdtrit(freedom, p), rel=1e-8)


@pytest.mark.parametrize("y", [0, 1e-300, 0.5, 1, 4000])
def test_the_logarithms(y):
    n = np.arange(3000)
    assert fallbacks.xlogy(n, y) == pytest.approx(special.xlogy(n, y), rel=1e-14)
    assert fallbacks.gammaln(n + 1) == pytest.approx(special.gammaln(n + 1), rel=1e-13)


@pytest.mark.parametrize("scale", [0, 1e-9, 0.3, 5])
@pytest.mark.parametrize(("size", "block"), [(1, 1), (7, 7), (7, 1), (7, 6), (30, 12)])
def test_the_exponential_with_and_without_a_block_of_zeros(scale, size, block):
    matrix = scale * np.random.default_rng(size).normal(size=(size, size))
    matrix[block:, :block] = 0
    matrix[:block, block:] *= 1000
    expected = linalg.expm(matrix)
    assert fallbacks.expm(matrix) == pytest.approx(expected, abs=1e-11 * abs(expected).max())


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
    monkeypatch.setattr(periods, "expm", fallbacks.expm)
    assert vars(periods.equilibrium(m)) == pytest.approx(expected, rel=1e-8, abs=1e-9)
