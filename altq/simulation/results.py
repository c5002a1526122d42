"""From customers' histories to estimates with intervals, and to a sample path."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..core.experience import Experience
from ..core.model import Model
from ..core.outcome import Outcome
from ..core.validation import check_integer
from . import t_distribution
from .engines import History


@dataclass(frozen=True)
class Estimate:
    """A simulated value and its 95% confidence interval.

    Each measure is a ratio, such as services over time. If replication j of k
    has the total x_j and the divisor d_j, then::

        mean = sum of x_j / sum of d_j
        half = t s / (sqrt(k) * average of d_j)

    Here s is the sample standard deviation of x_j - mean d_j, and t is the
    97.5% point of Student's distribution with k - 1 degrees of freedom. The
    interval reaches `half` to either side of the mean. About 19 such intervals
    in 20 contain the true value.

    With nothing observed, as for the benefit when nobody is uninformed, the
    mean is NaN and the interval is the whole line. The interval for the
    reneging rate is cut off at 0. Unless reneging is forbidden, it also reaches
    at least 3 over the time observed, since a rare event may have been missed.

    Attributes
    ----------
    mean : float
        The estimate.
    low : float
        The lower end of the interval.
    high : float
        The upper end of the interval.

    Examples
    --------
    >>> f"{Estimate(mean=0.75, low=0.73, high=0.77):.3f}"
    '0.750 ± 0.02'
    """

    mean: float
    low: float
    high: float

    def __format__(self, spec: str) -> str:
        return f"{self.mean:{spec}} ± {self.high - self.mean:.2g}"


@dataclass(frozen=True)
class SamplePath:
    """The history of one simulated queue, from an empty start at time 0.

    The number present is a step function: ``numbers[i]`` customers are there
    from ``times[i]`` until the next time. Matplotlib draws it with
    ``step(path.times, path.numbers, where="post")``.

    Attributes
    ----------
    times : list[float]
        The start, each time at which somebody joined or left, and the end.
    numbers : list[int]
        The number of customers present from each of those times on.
    hidden : list[tuple[float, float]]
        The start and end of each hidden period.
    balked : list[float]
        The times at which a customer arrived and did not join.
    reneged : list[float]
        The times at which a customer left unserved. A time is repeated if
        several left together.
    """

    times: list[float]
    numbers: list[int]
    hidden: list[tuple[float, float]]
    balked: list[float]
    reneged: list[float]


@dataclass(frozen=True)
class Simulation(Outcome[Estimate]):
    """The estimates that `simulate` returns, with a sample path if one was kept.

    It is an `Outcome` in which each measure (`q`, `benefit`, `throughput`,
    `reneging_rate`, `mean_number`, `welfare`, `surplus` and `revenue`) is an
    `Estimate`. Even `q` is one: the share of uninformed arrivals who joined.

    Attributes
    ----------
    path : SamplePath | None
        The start of the first replication, if the argument `path` of `simulate`
        asked for it. Otherwise None.
    experience : Experience
        Estimates of what `Model.experience` computes. That of a quantile is the mean
        of the replications' own quantiles.
    """

    path: SamplePath | None = None
    experience: Experience[Estimate] | None = None


def totals(m: Model, h: History, skip: int) -> NDArray[np.float64]:
    """For each field of an Outcome, a sum and what to divide it by, after `skip` customers.

    A last pair gives the growth in the mean number from the first half to the second.
    """
    start, end = h.arrival[skip - 1], h.arrival[-1]

    joiners = np.flatnonzero(h.joined)
    came, left = h.arrival[joiners], h.leave[joiners]
    early, late = (
        (left.clip(a, b) - came.clip(a, b)).sum() for a, b in pairwise(np.linspace(start, end, 3))
    )

    arrival, hidden, joined, leave, served, *_ = h.part(slice(skip, None))
    refund = m.r if m.r > -math.inf else 0.0  # never paid
    payoff = served * (m.R - m.f_s) + ~served * refund - m.f_e - m.C * (leave - arrival)
    known = np.flatnonzero(hidden & ~np.isnan(leave))
    count = np.count_nonzero
    services, refunds = count(joined & served), count(joined & ~served)
    revenue = m.f_e * (services + refunds) + m.f_s * services - refund * refunds
    surplus = payoff[np.flatnonzero(joined)].sum() + revenue
    welfare, growth = surplus + refund * refunds, 2 * (late - early)
    rates = (services, refunds, early + late, welfare, surplus, revenue, growth)
    shares = [(count(hidden & joined), count(hidden)), (payoff[known].sum(), known.size)]
    return np.array([*shares, *((x, end - start) for x in rates)])


def experience_totals(h: History, skip: int) -> NDArray[np.float64]:
    """The same pairs for the fields of an Experience, and then for each percentile of the wait."""
    arrival, _, joined, _, served, start, _ = h.part(slice(skip, None))
    waits = np.sort((start - arrival)[joined & served])
    joiners, some = np.count_nonzero(joined), waits.size > 0
    counts = (waits.size, arrival.size - joiners, joiners - waits.size)
    percentiles = waits[np.arange(1, 100) * waits.size // 100] if some else np.zeros(99)
    shares = [(count, arrival.size) for count in counts]
    return np.array([*shares, (waits.sum(), waits.size), *((x, some) for x in percentiles)])


def estimated_experience(pairs: NDArray[np.float64]) -> Experience[Estimate]:
    """The Experience from the `experience_totals` of the replications, along the last axis."""
    served, balked, reneged, wait = (estimate(*pair) for pair in pairs[:4])
    return Experience(served, balked, reneged, wait, partial(_percentile, pairs[4:]))


def _percentile(pairs: NDArray[np.float64], p: float) -> Estimate:
    percent = check_integer("100 p", round(100 * p, 9), 1, 99)
    return estimate(*pairs[percent - 1])


def estimate(
    sums: NDArray[np.float64], divisors: NDArray[np.float64], level: float = 0.95
) -> Estimate:
    """The ratio of two totals over independent replications, with Student's interval."""
    if np.count_nonzero(divisors) < 2:
        return Estimate(math.nan, -math.inf, math.inf)
    ratio = float(sums.sum() / divisors.sum())
    error = np.std(sums - ratio * divisors, ddof=1) / (divisors.mean() * math.sqrt(sums.size))
    half = float(t_distribution.quantile(sums.size - 1, (1 + level) / 2) * error)
    return Estimate(ratio, ratio - half, ratio + half)


def sample_path(h: History, customers: int) -> SamplePath:
    """The path up to the arrival of this many customers."""
    arrival, _, joined, leave, served, *_ = h.part(slice(customers))
    end = float(arrival[-1])
    gone = joined & (leave <= end)
    moments = np.concatenate([[0, end], arrival[joined], leave[gone]])
    times, where = np.unique(moments, return_inverse=True)
    steps = np.repeat([0, 1, -1], [2, int(joined.sum()), int(gone.sum())])
    return SamplePath(
        times.tolist(),
        np.cumsum(np.bincount(where, steps)).astype(int).tolist(),
        [(max(a, 0.0), min(b, end)) for a, b in h.periods if b > 0 and a < end],
        arrival[~joined].tolist(),
        sorted(leave[gone & ~served].tolist()),
    )
