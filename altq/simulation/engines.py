"""Two ways to follow customers through the queue. Neither uses a formula of the solver."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from heapq import heappushpop
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.model import Model

BLOCK = 2**16  # cycles drawn at once


class History(NamedTuple):
    """What happened to each customer, in order of arrival."""

    #: When she arrived.
    arrival: NDArray[np.float64]
    #: Whether the queue was hidden then.
    hidden: NDArray[np.bool_]
    #: Whether she joined.
    joined: NDArray[np.bool_]
    #: When she left, or would have left had she joined; NaN where that is not known.
    leave: NDArray[np.float64]
    #: Whether she left served, or would have.
    served: NDArray[np.bool_]
    #: When her service began, if she joined and was served.
    start: NDArray[np.float64]
    #: The start and end of each hidden period, as far as they were asked for.
    periods: list[tuple[float, float]]

    def part(self, who: slice) -> "History":
        """The history of some of the customers."""
        columns: list[Any] = [x[who] for x in self[:-1]]
        return History._make([*columns, self.periods])


def run_with_scheduled_periods(
    m: Model, q: float, size: int, rng: np.random.Generator, phases: float, keep: int
) -> History:
    """Follow `size` customers when the switching ignores the queue.

    The periods can then be drawn in advance, and later arrivals never affect earlier ones. So a
    customer's fate is settled when she comes. She sees her position at once, or when her hidden
    period ends, and is within her threshold k if the k-th customer ahead has left by then.

    With c servers, customers can overtake each other in service. So the departures are listed in
    order of time, and the c - 1 latest are held back, since a later customer may yet beat them.
    """
    arrival = np.cumsum(rng.exponential(1 / m.lam, size))
    service = rng.exponential(1 / m.mu, size)
    hidden, sees, periods = _draw_periods(m, arrival, rng, phases, keep)
    willing = ~hidden | (rng.random(size) < q)
    n_e, n_s = (int(min(k - (m.servers - 1), size)) for k in (m.n_e, m.n_s))
    threshold = np.where(hidden, n_s, n_e)

    who = np.flatnonzero(willing)
    departures, free = [0.0] * n_s, 0.0  # of those who are served, in order
    latest = [0.0] * (m.servers - 1)
    before: list[int] = []  # for each of the others, the length of `departures` when she came
    columns = (x[who].data for x in (arrival, service, sees, -threshold))
    for comes, takes, looks, back in zip(*columns, strict=True):
        if departures[back] <= looks:
            free = (free if free > comes else comes) + takes
            if latest:
                free = heappushpop(latest, free)
            departures.append(free)
        else:
            before.append(len(departures))

    # The same rule tells everybody's fate, even that of a customer who chose not to join.
    done, finished = np.fromiter(departures, float, len(departures)), willing.copy()
    finished[who[np.array(before, dtype=int) - n_s + np.arange(len(before))]] = False
    ahead = n_s + np.cumsum(finished) - finished
    served = done[ahead - threshold] <= sees
    start = np.maximum(arrival, done[ahead - 1])
    leave = np.where(served, start + service, sees)
    return History(arrival, hidden, willing & (hidden | served), leave, served, start, periods)


def _draw_periods(
    m: Model, arrival: Any, rng: np.random.Generator, phases: float, keep: int
) -> Any:
    """Who arrives in a hidden period, when each first sees the queue, and the early periods."""
    if m.theta == 0:
        return np.full(arrival.size, True), np.full(arrival.size, np.inf), [(0.0, math.inf)]
    if m.zeta == 0 or m.theta == math.inf:  # hidden periods never come, or take no time
        return rng.random(arrival.size) >= m.gamma, arrival, []
    hidden, sees = np.empty(arrival.size, dtype=bool), arrival.copy()
    periods: list[Any] = []
    cycles = min(BLOCK, 64 + int(arrival[-1] / m.B))
    clock, first = -(20 + rng.random()) * m.B, 0  # so that time 0 is nowhere special in a cycle
    while first < arrival.size:
        shape = (cycles, 2)
        lengths = (
            np.ones(shape) if phases == math.inf else rng.standard_gamma(phases, shape) / phases
        )
        ends = clock + np.cumsum(lengths * [1 / m.theta, 1 / m.zeta])  # hidden, shown, hidden, ...
        here = slice(first, int(np.searchsorted(arrival, ends[-1])))
        period = np.searchsorted(ends, arrival[here], side="right")
        hidden[here] = period & 1 == 0
        sees[here] = np.where(hidden[here], ends[period], arrival[here])
        if keep and clock < arrival[keep - 1]:
            pairs = np.append(clock, ends[:-1]).reshape(shape)
            periods += map(tuple, pairs[pairs[:, 0] < arrival[keep - 1]].tolist())
        clock, first = ends[-1], here.stop
    return hidden, sees, periods


def run_event_by_event(
    m: Model,
    q: float,
    size: int,
    rng: np.random.Generator,
    theta: Sequence[float],
    zeta: Sequence[float],
) -> History:
    """Follow `size` customers event by event, when one server's switching depends on its queue."""
    arrival, was_hidden, joined = [], [], []
    leave, served = np.full(size, np.nan), np.zeros(size, dtype=bool)
    queue: deque[int] = deque()
    now, hidden, since, count, periods = 0.0, True, 0.0, 0, []
    for gap, pick, choice in _draws(rng):
        # Later arrivals still count until the last of the first `size` has left.
        if count >= size and not (queue and queue[0] < size):
            break
        n, rates = len(queue), theta if hidden else zeta
        serving = m.mu if n else 0.0
        total = m.lam + serving + rates[min(n, len(rates) - 1)]
        now += gap / total
        if pick * total < m.lam:
            joins = choice < q if hidden else n < m.n_e
            if joins:
                queue.append(count)
            arrival.append(now)
            was_hidden.append(hidden)
            joined.append(joins)
            count += 1
        elif pick * total < m.lam + serving:
            if (i := queue.popleft()) < size:
                leave[i], served[i] = now, True
        else:
            if hidden:
                periods.append((since, now))
                while len(queue) > m.n_s:
                    if (i := queue.pop()) < size:
                        leave[i] = now
            hidden, since = not hidden, now
    if hidden:
        periods.append((since, now))
    came, blind, stayed = (np.array(column[:size]) for column in (arrival, was_hidden, joined))
    free = np.maximum.accumulate(np.append(0, np.where(served, leave, 0)[:-1]))
    return History(came, blind, stayed, leave, served, np.maximum(came, free), periods)


def _draws(rng: np.random.Generator) -> Iterator[tuple[float, float, float]]:
    while True:
        yield from zip(
            rng.standard_exponential(4096).tolist(), *rng.random((2, 4096)).tolist(), strict=True
        )
