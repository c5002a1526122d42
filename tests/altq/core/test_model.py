"""What `Model` and `sweep` accept, refuse and return."""

import itertools
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from support import BASE, assert_close

from altq import Model, ParameterError, sweep

M = Model(**BASE)


@pytest.mark.parametrize(
    ("change", "n_e", "n_s"),
    [
        ({"R": 0.3, "C": 0.1}, 3, 3),
        ({"R": 0.7 - 0.4, "C": 0.1}, 3, 3),
        ({"R": 2.999999}, 2, 2),
        ({"R": 2.99999999999}, 2, 2),
        ({"R": 1000.3, "f_e": 1000, "r": 999.9, "C": 0.1}, 3, 4),
        ({"R": 3.3, "f_e": 0.3, "r": 0.1 + 0.2}, 3, 3),
        ({"R": Fraction(7, 2), "r": Decimal("-1.5"), "mu": np.int64(2)}, 7, 10),
    ],
)
def test_thresholds(change, n_e, n_s):
    m = M.replace(**{"f_e": 0, "r": 0, **change})
    assert (m.n_e, m.n_s) == (n_e, n_s)
    assert type(m.n_e) is type(m.n_s) is int


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lam": None}, "lam is missing"),
        ({"zeta": None}, "zeta is missing"),
        ({"theta": None, "zeta": None}, "theta and zeta are missing"),
        ({"lam": "1"}, "lam = '1' is not a number"),
        ({"mu": math.nan}, "mu = nan is not a number"),
        ({"C": True}, "C = True is not a number"),
        ({"R": 1j}, "R = 1j is not a number"),
        ({"R": [9, 10]}, r"R = \[9, 10\] is not a number"),
        ({"R": 10**400}, "R is too large"),
        ({"lam": 0}, "lam = 0 must be positive"),
        ({"mu": math.inf}, "mu = inf must be positive and finite"),
        ({"f_s": -1}, "f_s = -1 must be finite and at least 0"),
        ({"theta": -2}, "theta = -2 must be at least 0"),
        ({"theta": 1e-60}, "theta = 1e-60 is past the limits"),
        ({"theta": 0, "zeta": 0}, "theta = 0 with zeta = 0"),
        ({"gamma": 0.5}, "gamma = 0.5 with theta = 0.5 is contradictory"),
        ({"theta": None, "zeta": None, "gamma": 1.5, "B": 1}, "gamma = 1.5 must lie between"),
        ({"R": 6}, r"R = 6 breaks condition \(2.1\)"),
        ({"R": 0.1 + 0.2, "f_e": 0.2, "r": 0, "C": 0.1}, r"\(2.1\)"),
        ({"r": 5.5}, r"r = 5.5 breaks condition \(2.2\), r <= f_e = 5"),
        ({"R": 1e9}, "n_e past its limit"),
        ({"r": -1e20}, "n_s past its limit"),
        ({"lamda": 1}, "did you mean 'lam'"),
    ],
)
def test_a_bad_parameter_is_named(change, message):
    with pytest.raises(ParameterError, match=message):
        Model(**{**BASE, **change})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: M.outcome(1.5), "q = 1.5"),
        (lambda: M.conditional_benefit(-1), "n = -1"),
        (lambda: M.stationary(0.5)(1, 2), "i = 2"),
        (lambda: M.equilibrium(method="lu"), "method = 'lu'"),
        (lambda: sweep(M, lam=[1, 2], R=[9, 3]), r"at the point lam = 1, R = 3: R = 3 breaks"),
        (lambda: sweep(M, lam=np.array([1, np.nan])), "at the point lam = nan"),
        (lambda: sweep(M, lam=[1, "x"]), r"lam\[1\] = 'x'"),
        (lambda: sweep(M, lam=[]), "at least one"),
        (lambda: sweep(M, lam=np.ones((2, 2))), "flat list"),
        (lambda: sweep(M, gamma=[0.5], theta=[1]), "contradictory"),
        (lambda: sweep(M, lam=np.ones(10**4), mu=np.ones(10**4)), "100,000,000 points"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(ParameterError, match=message):
        call()


def test_both_descriptions_of_the_switching():
    assert (M.gamma, M.B) == (0.2, 2.5)
    longer = M.replace(B=5)
    assert (longer.gamma, longer.theta, longer.zeta) == (0.2, 0.25, 1)
    assert longer.replace(theta=3).zeta == 1
    assert (M.replace(gamma=0).zeta, M.replace(gamma=1).theta) == (math.inf, math.inf)


def test_models_and_outcomes_are_values():
    assert pickle.loads(pickle.dumps(M)) == M != M.replace(lam=2)
    assert len({M, Model(**BASE)}) == 1
    with pytest.raises(AttributeError):
        M.lam = 2
    with pytest.raises(AttributeError):
        M.equilibrium().q = 0
    assert str(M.outcome(0.25)).split()[:2] == ["q", "0.25"]


def test_sweep_agrees_with_single_models_at_every_extreme():
    axes = {
        "lam": [1e-6, 1, 1e6],
        "R": [6.5, 10, 300],
        "r": [-math.inf, -1e6, 0, 5],
        "gamma": [0, 1e-9, 0.5, 1],
        "B": [0, 1e-6, 1, 1e6],
    }
    out = sweep(M, **axes, mu=1.0)
    assert out.q.shape == (3, 3, 4, 4, 4)
    for i, point in enumerate(itertools.product(*axes.values())):
        m = M.replace(**dict(zip(axes, point, strict=True)))
        assert_close(m, m.equilibrium(), {k: x.flat[i] for k, x in vars(out).items()})


@pytest.mark.parametrize("r", [0, -1e9, -math.inf])
def test_nothing_overflows_at_the_limits_on_size(r):
    sizes = [1e-50, 1, 1e50]
    m = Model(lam=1, mu=1, R=5.5, C=1, r=r, theta=1, zeta=1)
    out = sweep(m, lam=sizes, theta=sizes, zeta=[0, *sizes, math.inf])
    assert all(np.isfinite(x).all() for x in vars(out).values())
    assert (out.mean_number >= 0).all()
