"""`simulate`: independent replications of the queue, customer by customer."""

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
from ..core.parameters import ParameterError, check_integer, check_phases, check_probability
from .engines import run_event_by_event, run_with_scheduled_periods
from .results import SamplePath, Simulation, estimate, sample_path, totals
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
    """Estimate the Outcome at joining probability q, by following each customer.

    Every field of the result has a `mean`, and a 95% interval from `low` to `high`. A warning
    says when the replications are too short for the intervals to be trusted.

    :param customers: arrivals to count, shared among the replications.
    :param seed: the same seed gives the same result, with any executor. None takes a new one.
    :param replications: independent runs, each from an empty queue.
    :param warmup: the uncounted arrivals before each run, as a share of the counted ones.
    :param path: keep the first run's sample path for this many arrivals, as ``result.path``.
    :param phases: Erlang phases in each period, as in `altq.periods`; ``math.inf`` is constant.
    :param theta: rates of showing by queue length, as in `altq.control`.
    :param zeta: rates of hiding by queue length.
    :param executor: any `concurrent.futures.Executor` on which to run the replications.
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
        results = [
            future.result() for future in [executor.submit(_replicate, *job) for job in jobs]
        ]

    sums, lengths, paths = zip(*results, strict=True)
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
    # An event that was never seen may still have a rate of 3 in the time observed.
    rare = result.reneging_rate
    high = max(rare.high, 3 / float(fields[3][1].sum())) if model.r > -math.inf else 0.0
    rare = replace(rare, low=max(rare.low, 0.0), high=high)
    return replace(result, reneging_rate=rare, path=paths[0])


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
) -> tuple[Any, Any, SamplePath | None]:
    rng = np.random.default_rng(stream)
    if rates:
        history = run_event_by_event(m, q, skip + each, rng, *rates)
    else:
        history = run_with_scheduled_periods(m, q, skip + each, rng, phases, keep)
    path = sample_path(history, keep) if keep else None
    return totals(m, history, skip), snapshots(history, skip), path
