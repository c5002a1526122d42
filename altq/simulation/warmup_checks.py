"""Whether the replications were long enough for the queue to forget its empty start."""

import math

import numpy as np
from numpy.typing import NDArray

from .engines import History
from .results import estimate

STRETCHES, SNAPSHOTS = 20, 16  # parts of the counted time, and looks at the queue in each
DRIFT = 0.65  # where stretches have this share of the variance, coverage nears 90%


def snapshots(h: History, skip: int) -> NDArray[np.int32]:
    """The number present at evenly spaced times after `skip` customers, a row for each stretch."""
    times = np.linspace(h.arrival[skip - 1], h.arrival[-1], STRETCHES * SNAPSHOTS)
    joiners = np.flatnonzero(h.joined)
    came, left = h.arrival[joiners], np.sort(h.leave[joiners])
    present = np.searchsorted(came, times) - np.searchsorted(left, times)
    return present.astype(np.int32).reshape(STRETCHES, SNAPSHOTS)


def warmup_problem(growth: NDArray[np.float64], lengths: NDArray[np.int32]) -> str:
    """Say why the replications seem too short, or return "" if they do not.

    `growth` is the last pair from `totals`, and `lengths` has the `snapshots` of every replication.
    """
    if estimate(growth[0], growth[1], 1 - 1e-5).low > 0:
        return "ends with the queue still growing"
    means = lengths.mean(axis=2)
    if means.var() > DRIFT * lengths.var():
        return "is short beside the time that the queue takes to settle"
    shortfall = means[:, 1:].mean() - means[:, 0].mean()
    if shortfall > 5 * means.std() / math.sqrt(len(means)):
        return "starts counting while the queue is still filling"
    return ""
