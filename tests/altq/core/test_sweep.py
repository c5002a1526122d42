"""A sweep as a table, and across the edge of a condition."""

import copy
import dataclasses
import itertools
import math
import pickle

import numpy as np
import pytest
from support import assert_close

from altq import Model, Outcome, ParameterError, sweep
from altq.core.outcome import FIELDS
from altq.core.sweep import MANY

M = Model(lam=1, mu=1, R=4, C=1, r=-2, theta=1, zeta=0)


def test_rows_run_with_the_last_axis_fastest():
    result = sweep(M, R=[2, 3.5, 5], f_s=0.25, lam=[1, 2])
    assert {name: list(x) for name, x in result.axes.items()} == {"R": [2, 3.5, 5], "lam": [1, 2]}
    rows = result.rows()
    assert [(row["R"], row["lam"]) for row in rows] == [*itertools.product([2, 3.5, 5], [1, 2])]
    assert list(rows[0])[:2] == ["R", "lam"] and list(rows[0])[-10:] == ["n_e", "n_s", *FIELDS]
    for row in rows:  # always shown, so it is an M/M/1/n_e queue
        n = math.floor(row["R"] - 0.25)
        idle = 1 / sum(row["lam"] ** k for k in range(n + 1))
        assert (row["n_e"], row["n_s"], row["f_s"], row["zeta"]) == (n, n + 2, 0.25, 0)
        assert row["throughput"] == pytest.approx(1 - idle, rel=1e-13)
        assert {type(x) for x in row.values()} == {int, float}


def test_a_sweep_without_axes_is_one_row():
    (row,) = sweep(M, r=-math.inf).rows()
    assert (row["n_s"], row["throughput"]) == (math.inf, pytest.approx(4 / 5))


def test_it_is_still_an_outcome_and_keeps_its_own_axes():
    rates = np.array([1.0, 2.0])
    result = sweep(M, lam=rates)
    rates[0] = 9
    assert isinstance(result, Outcome)
    assert list(vars(result)) == list(dataclasses.asdict(result)) == list(FIELDS)
    changed = dataclasses.replace(result, q=result.q / 2)
    assert copy.copy(changed).q.tolist() == (result.q / 2).tolist()
    for twin in (result, pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert twin.rows() == result.rows() and twin.axes["lam"].tolist() == [1, 2]
        assert not (twin.q.flags.writeable or twin.axes["lam"].flags.writeable)


def test_nan_stands_exactly_where_a_model_is_refused():
    axes = {
        "R": [0, 2, 2.5, 6, 1e9],
        "C": [0, 1, math.inf],
        "f_e": [-1, 0, 1],
        "r": [-math.inf, 0, 1, math.inf],
        "theta": [0, 1, math.inf],
        "zeta": [0, 2, 1e99],
    }
    result, solved = sweep(M, **axes, invalid="nan"), 0
    for row in result.rows():
        try:
            m = M.replace(**{name: row[name] for name in axes})
        except ParameterError:
            assert all(math.isnan(row[name]) for name in ("n_e", "n_s", *FIELDS))
        else:
            assert_close(m, m.equilibrium(), {name: row[name] for name in FIELDS})
            solved += 1
    assert solved == (2 + 5 + 5) * 5  # the fees and refunds that each R allows, times the rates


def test_a_grid_may_be_impossible_throughout():
    assert np.isnan(sweep(M, R=[0.1, 0.5], invalid="nan").q).all()
    assert math.isnan(sweep(M, C=0, invalid="nan").rows()[0]["q"])
    with pytest.raises(ParameterError, match=r'R = 0.1 breaks condition \(2.1\).*invalid="nan"'):
        sweep(M, R=[3, 0.1, 0.5])


@pytest.mark.parametrize("r", [-2, -math.inf])
def test_setting_solved_points_aside_changes_nothing(r):
    rates, axes = np.geomspace(0.3, 9, 40), {"gamma": np.linspace(0, 1, 60), "B": 0.5, "r": r}
    whole = sweep(M, lam=rates, **axes)
    assert whole.q.size >= MANY and {0, 1} < set(whole.q.flat)
    rows = [sweep(M, lam=lam, **axes) for lam in rates]
    for name in FIELDS:
        assert np.allclose(getattr(whole, name), [getattr(x, name) for x in rows], 1e-12, 1e-14)
