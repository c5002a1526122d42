"""`simulate`: independent runs of the queue, and the estimates that they give together."""

import math
import warnings
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from ..control import check_rates
from ..core.formatting import format_number
from ..core.model import Model, check_model
from ..core.validation import ParameterError, check_integer, check_phases, check_probability
from .engines import run_event_by_event, run_with_scheduled_periods
from .results import (
    Estimate,
    SamplePath,
    Simulation,
    estimate,
    estimated_experience,
    experience_totals,
    sample_path,
    totals,
)
from .warmup_checks import snapshots, warmup_problem

MAX_EACH = 10**7  # customers in one replication, all of whom are held in memory
MAX_SWITCHES = 10**4  # for each arrival, on average


def simulate(
    model: Model,
    q: float,
    *,
    customers: int = 10**6,
    seed: int | None = None,
    replications: int = 20,
    warmup: float = 0.1,
    path: int = 0,
    phases: float = 1,
    theta: Sequence[float] | None = None,
    zeta: Sequence[float] | None = None,
    executor: Executor | None = None,
) -> Simulation:
    """Estimate the queue's performance at joining probability q by simulation.

    This estimates what ``model.outcome(q)`` computes, but uses none of the
    solver's formulas: it draws random arrivals, services and periods, and
    follows each customer. The work is split into independent runs, called
    replications, and the spread between them gives each measure a 95%
    confidence interval (see `Estimate`).

    Parameters
    ----------
    model : Model
        The queue to simulate.
    q : float
        The probability that an uninformed customer joins. To simulate the
        equilibrium, pass ``model.equilibrium().q``.
    customers : int, default 1000000
        The arrivals to count, those who balk included. They are shared among the
        replications, each of which needs from ten to ten million. Four times as
        many make the intervals about half as wide.
    seed : int, optional
        The same seed gives the same result, with any executor. None takes a new
        seed each time.
    replications : int, default 20
        The number of independent runs, at least 2. Each starts with an empty
        queue.
    warmup : float, default 0.1
        The arrivals left uncounted at the start of each run, so that the queue
        can forget that it was empty. It is a share of the counted ones, 0 to 1.
    path : int, default 0
        Keep the first run's sample path for this many arrivals, as
        ``result.path``. It can be at most one replication's share of `customers`.
    phases : int or float, default 1
        The number of exponential phases in each period, as in
        `altq.periods.equilibrium`. ``math.inf`` makes the periods constant.
    theta : sequence of float, optional
        The rates of showing by queue length, as in `altq.control.equilibria`.
    zeta : sequence of float, optional
        The rates of hiding by queue length, likewise.
    executor : concurrent.futures.Executor, optional
        Any executor, such as a pool of processes, on which to run the
        replications. By default they run here, one after another.

    Returns
    -------
    Simulation
        An Outcome in which every measure has a `mean`, and a 95% interval from
        `low` to `high`. Its `experience` has the shares and the waits.

    Raises
    ------
    ParameterError
        If an argument is out of range, if rates by queue length are combined with
        `phases` or with several servers, or if the queue switches more than 10,000
        times for each arrival. A model with B = 0 simulates the limit of fast
        switching.

    Warns
    -----
    UserWarning
        If the replications are too short for the intervals to be trusted. Use
        more customers then.

    Examples
    --------
    An M/M/1 queue at load 1/2 has one customer present on average:

    >>> from altq import Model, simulate
    >>> m = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1)
    >>> result = simulate(m, 0.5, customers=200_000, seed=1)
    >>> abs(result.mean_number.mean - 1) < 0.1
    True
    """
    check_model(model)
    q, phases = check_probability("q", q), check_phases(phases)
    runs = check_integer("replications", replications, 2, 10**5)
    each = math.ceil(check_integer("customers", customers, 10 * runs, MAX_EACH * runs) / runs)
    skip = max(1, round(each * check_probability("warmup", warmup)))
    if path is None or isinstance(path, bool):
        path = 200 if path else 0
    keep = check_integer("path", path, 0, each)
    if not (executor is None or hasattr(executor, "submit")):
        raise ParameterError(f"executor = {executor!r:.60} must be a concurrent.futures.Executor")
    streams = np.random.SeedSequence(
        seed if seed is None else check_integer("seed", seed, 0)
    ).spawn(runs)
    rates = None if theta is None and zeta is None else check_rates(model, theta, zeta)
    _check_switching(model, phases, rates)

    jobs = [
        (model, q, skip, each, s, phases, rates, keep * (i == 0)) for i, s in enumerate(streams)
    ]
    if executor is None:
        results = [_replicate(*job) for job in jobs]
    else:
        futures = [executor.submit(_replicate, *job) for job in jobs]
        results = [future.result() for future in futures]

    sums, experiences, lengths, paths = zip(*results, strict=True)
    *fields, growth = np.stack(sums, axis=-1)
    if rates is None and 0 < model.gamma < 1 and each / model.lam < 5 * model.B:
        doubt = "sees fewer than five cycles"
    else:
        doubt = warmup_problem(growth, np.stack(lengths))
    if doubt:
        advice = "so the intervals may mislead: use more customers"
        warnings.warn(f"each replication {doubt}, {advice}", stacklevel=2)
    estimates: list[Any] = [estimate(*pair) for pair in fields]
    result = Simulation(*estimates)
    rare = _rare(model, result.reneging_rate, float(fields[3][1].sum()))
    seen = estimated_experience(np.stack(experiences, axis=-1))
    seen = replace(seen, reneged=_rare(model, seen.reneged, runs * each))
    return replace(result, reneging_rate=rare, path=paths[0], experience=seen)


def _rare(m: Model, reneging: Estimate, observed: float) -> Estimate:
    """Reneging that was never seen may still happen 3 times in as much as was `observed`."""
    high = max(reneging.high, 3 / observed) if m.r > -math.inf else 0.0
    return replace(reneging, low=max(reneging.low, 0.0), high=high)


def _check_switching(m: Model, phases: float, rates: Any) -> None:
    if rates and phases != 1:
        raise ParameterError(
            f"phases = {format_number(phases)} cannot be combined with rates by queue length"
        )
    pace = min(map(max, rates)) if rates else 1 / m.B if m.B and m.theta < math.inf else 0
    if pace > MAX_SWITCHES * m.lam or (rates and math.inf in rates[0] + rates[1]):
        raise ParameterError(
            f"theta and zeta switch more than {MAX_SWITCHES:,} times for each arrival, too often "
            "to follow: B = 0 simulates the limit of fast switching"
        )


def _replicate(
    m: Model, q: float, skip: int, each: int, stream: Any, phases: float, rates: Any, keep: int
) -> tuple[Any, Any, Any, SamplePath | None]:
    rng = np.random.default_rng(stream)
    if rates:
        history = run_event_by_event(m, q, skip + each, rng, *rates)
    else:
        history = run_with_scheduled_periods(m, q, skip + each, rng, phases, keep)
    path = sample_path(history, keep) if keep else None
    sums = totals(m, history, skip), experience_totals(history, skip)
    return *sums, snapshots(history, skip), path
