"""The simulator: coverage of its intervals, its seeds, its executors and its sample path."""

import math
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster
from support import BASE, first_in_ci

from altq import Model, ParameterError, control, periods, simulate

M = Model(**BASE)
RULE = {"theta": [0.1] * 8 + [2], "zeta": [3, 3, 3, 0.2]}
EXACT = {
    "the paper's model": (M.equilibrium, {}),
    "constant periods": (lambda: periods.equilibrium(M), {"phases": math.inf}),
    "Erlang periods": (lambda: periods.equilibrium(M, 3), {"phases": 3}),
    "rates by queue length": (lambda: control.outcome(M, 0.8, **RULE), RULE),
}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", first_in_ci(*EXACT))
def test_intervals_cover_95_percent_of_the_time(name):
    """200 trials: 178 is 3.9 standard deviations below 190, and all 200 would be as unlikely."""
    solve, options = EXACT[name]
    exact = solve()
    runs = [simulate(M, exact.q, customers=20_000, seed=seed, **options) for seed in range(200)]
    for field, value in vars(exact).items():
        covered = sum(getattr(run, field).low <= value <= getattr(run, field).high for run in runs)
        assert 178 <= covered <= 199, field


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("change", "q"),
    [
        ({}, 0),
        ({"r": 5}, 1),
        ({"r": -math.inf}, 0.6),
        ({"theta": 0}, 0.5),
        ({"zeta": math.inf}, 0.9),
        ({"B": 0}, 0.9),
        ({"gamma": 0, "B": 0}, 0.9),
        ({"gamma": 1}, 1),
        ({"zeta": 0}, 1),
    ],
    ids=str,
)
def test_the_limits(change, q):
    m = M.replace(**change)
    run = simulate(m, q, customers=300_000, seed=1)
    for field, value in vars(m.outcome(q)).items():
        found = getattr(run, field)
        if m.gamma == 1 and field in ("q", "benefit"):  # nobody was uninformed
            assert (found.low, found.high) == (-math.inf, math.inf)
        else:
            assert abs(found.mean - value) <= 2 * (found.high - found.mean) < 0.3, field


@pytest.mark.slow
def test_a_seed_gives_one_result_on_any_executor():
    def run(seed=5, **options):
        return simulate(M, 0.7, customers=20_000, seed=seed, **options)

    with ThreadPoolExecutor(3) as pool:
        assert run() == run(executor=pool) != run(seed=6)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        assert run(executor=client.get_executor()) == run()


@pytest.mark.parametrize("options", [{}, RULE], ids=str)
def test_the_sample_path_obeys_the_thresholds(options):
    path = simulate(M, 1, customers=40_000, seed=2, path=2000, **options).path
    ends = {end for _, end in path.hidden}
    assert path.reneged and set(path.reneged) <= ends
    assert path.numbers[0] == min(path.numbers) == 0 and max(path.numbers) > M.n_s
    for time, n, step in zip(path.times[1:], path.numbers[1:], np.diff(path.numbers), strict=True):
        if not any(a <= time < b for a, b in path.hidden) and time < path.times[-1]:
            assert n <= (M.n_e if step > 0 else M.n_s)


NEVER, ALWAYS = {"theta": 0, "zeta": 1}, {"theta": 1, "zeta": 0}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "options"),
    [
        ({"lam": 1.1, "R": 50, **NEVER}, {}),
        ({"lam": 1.1, "R": 10, **NEVER}, {"customers": 20_000}),
        ({"lam": 1, "R": 100, **ALWAYS}, {}),
        ({"lam": 2, "R": 280, **ALWAYS}, {}),  # fills up just after the warm-up
        ({"lam": 2, "R": 30, **ALWAYS}, {"warmup": 0, "customers": 50_000}),
        ({"lam": 0.8, "R": 9, **NEVER}, {"replications": 100, "customers": 10_000}),
    ],
    ids=str,
)
def test_a_queue_that_settles_slowly_is_covered_or_warned_of(values, options):
    m = Model(mu=1, C=1, **values)
    exact, covered, safe = m.equilibrium(), 0, 0
    for seed in range(20):
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            e = simulate(m, exact.q, seed=seed, **{"customers": 100_000, **options}).mean_number
        covered += e.low <= exact.mean_number <= e.high
        safe += bool(heard) or e.low <= exact.mean_number <= e.high
    assert covered < 18 <= safe


def test_runs_that_are_too_short_warn():
    with pytest.warns(UserWarning, match="still growing"):
        simulate(M.replace(theta=0), 1, customers=20_000, seed=1)
    with pytest.warns(UserWarning, match="five cycles"):
        simulate(M.replace(B=1e4), 0.5, customers=20_000, seed=1)


@pytest.mark.parametrize(
    ("m", "options", "message"),
    [
        (M, {"customers": 5}, "customers = 5"),
        (M, {"seed": -1}, "seed = -1"),
        (M, {"phases": 0}, "phases = 0"),
        (M, {"phases": 2, **RULE}, "cannot be combined"),
        (M.replace(B=1e-9), {}, "B = 0"),
    ],
)
def test_bad_arguments(m, options, message):
    with pytest.raises(ParameterError, match=message):
        simulate(m, 0.5, **options)
