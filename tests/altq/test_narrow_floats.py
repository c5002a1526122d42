"""A float of 16 or 32 bits means the decimal that it prints as, wherever it is given.

With R = 0.7, C = 0.1 and mu = 1, equation (2.3) gives n_e = 7. The binary values that these types
store give a ratio just below 7.
"""

import numpy as np
import pytest

from altq import Model, sweep
from altq.experiments import FIGURES
from altq.notebook import read

OTHERS = {"lam": 1, "mu": 1, "theta": 1, "zeta": 1}
EXACT = Model(R=0.7, C=0.1, **OTHERS)


@pytest.fixture(params=[np.float32, np.float16])
def narrow(request):
    return request.param


def test_a_model(narrow):
    values = {"R": narrow(0.7), "C": np.array(0.1, narrow)}
    found = [Model(**values, **OTHERS), EXACT.replace(**values), read(**values, **OTHERS).model]
    assert found == [EXACT] * 3 and EXACT.n_e == 7
    assert EXACT.replace(r=narrow("-inf")).n_s == np.inf


def test_a_joining_probability(narrow):
    assert EXACT.outcome(narrow(0.7)) == EXACT.outcome(0.7)


def test_the_axes_of_a_sweep(narrow):
    for rewards in (np.array([0.3, 0.7], narrow), [0.3, narrow(0.7)]):
        rows = sweep(EXACT, R=rewards, C=narrow(0.1)).rows()
        assert [(row["R"], row["n_e"]) for row in rows] == [(0.3, 3), (0.7, 7)]


def test_the_curves_of_a_figure(narrow):
    values = {"lam": np.array([0.8, 1.1], narrow), "R": narrow(0.7), "C": narrow(0.1)}
    expected = FIGURES["figure-3"].replace(lam=[0.8, 1.1], R=0.7, C=0.1)
    assert FIGURES["figure-3"].replace(**values) == expected
    assert read("figure-3", **values).experiment == expected
