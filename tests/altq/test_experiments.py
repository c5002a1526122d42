"""Curves, with their kinks and jumps."""

import math

import numpy as np
import oracle
import pytest
from support import assert_close

from altq import ParameterError
from altq.core.model import given_values
from altq.experiments import FIGURES, Experiment


def test_jumps_are_at_their_exact_places():
    for curve, f_e in zip(FIGURES["figure-8"].curves, (1, 3, 5), strict=True):
        assert [curve.x[i] for i, _ in curve.jumps] == pytest.approx(
            [k / f_e for k in range(f_e)], abs=1e-14
        )
        for on, beside in curve.jumps:
            assert beside == on + 1 and curve.x[beside] - curve.x[on] < 1e-10
            assert curve.points[on].model.n_s == curve.points[beside].model.n_s + 1


def test_a_jump_is_drawn_as_a_gap():
    line = FIGURES["figure-7"].plot().figure().axes[0].lines[0]
    gaps = np.flatnonzero(np.isnan(line.get_ydata()))
    assert np.take(line.get_xdata(), gaps - 1)[-3:] == pytest.approx([0.4, 0.6, 0.8])


def test_the_peak_beyond_figure_5_is_where_the_oracle_has_the_kink():
    (curve,) = FIGURES["figure-5"].replace(lam=40, theta_max=1000).curves
    theta, _ = curve.peak("throughput")
    assert abs(oracle.outcome(given_values(curve.model_at(theta)), 1)["benefit"]) < 1e-9


@pytest.mark.parametrize("figure", FIGURES.values(), ids=FIGURES)
def test_a_curve_holds_each_models_own_equilibrium(figure):
    for level, curve in zip(figure.values[figure.by], figure.curves, strict=True):
        assert len(curve.points) >= 101
        for x, m, outcome in curve.points:
            assert m == figure.model(level, x)
            assert_close(m, outcome, vars(m.equilibrium()), 1e-11)


def test_a_kink_in_closed_form():
    values = {"lam": 1, "mu": 1, "C": 1, "r": -math.inf, "B": 0, "R": 3}
    (curve,) = Experiment("gamma", (0, 1), "R", values).curves
    assert curve.kinks == [(pytest.approx(3**-0.5, abs=1e-13), 1)]
    assert curve.peak("throughput")[0] == pytest.approx(3**-0.5)


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("figure-3", {"gamma": 0.5}, "γ is the x axis; to change its range, give gamma_min"),
        ("figure-3", {"gamma": [0.2, 0.8]}, "γ is the x axis"),
        ("figure-3", {"theta": 1, "zeta": 2}, "γ is the x axis, so B sets"),
        ("figure-5", {"gamma": 0.5}, "θ is the x axis, so zeta sets"),
        ("figure-3", {"mu": [1, 2]}, "lam and mu each have several values.*give lam a single"),
        ("figure-3", {"lam": range(1, 99)}, "98 values"),
        ("figure-3", {"R": 5000}, "limit for a figure is 2,000"),
        ("figure-5", {"theta_max": 0}, "cannot run from 0 to 0"),
        ("figure-7", {"r": 1}, "refund_share sets it"),
        ("figure-8", {"f_e": 6}, "exceeds total_fee"),
    ],
)
def test_bad_experiments(name, change, message):
    with pytest.raises(ParameterError, match=message):
        FIGURES[name].replace(**change)
