"""The animation's events, against the stationary distribution and the rules of the strategy."""

import math
import statistics
from collections import Counter
from random import Random

import pytest

from altq.experiments import DESK
from altq.simulation.animated_queue import Queue

CASES = {
    "the desk": (DESK, 0.9),
    "no reneging": (DESK.replace(r=-math.inf), 0.6),
    "equal thresholds": (DESK.replace(r=8), 1),
    "never shown": (DESK.replace(theta=0), 0.5),
    "always shown": (DESK.replace(zeta=0), 0.5),
    "hidden for instants": (DESK.replace(gamma=1), 0.5),
    "announcements": (DESK.replace(gamma=0), 1),
    "infinitely fast": (DESK.replace(B=0), 1),
}
RUNS, EVENTS = 48, 4000


def run(m, q, seed):
    """A queue after a run, and the share of the time that it spent in each state."""
    random, queue, spent = Random(seed), Queue().restarted(m), Counter()
    for _ in range(300):
        queue.step(m, q, random)
    queue = queue.restarted(m)
    for _ in range(EVENTS):
        state, before = (len(queue.line), int(queue.shown)), queue.time
        queue.step(m, q, random)
        spent[state] += queue.time - before
    return queue, {state: time / queue.time for state, time in spent.items()}


def assert_estimates(found, exact, largest_error):
    """Within four standard errors, which must be small enough for that to mean something."""
    error = statistics.stdev(found) / math.sqrt(len(found))
    assert error < largest_error
    assert abs(statistics.mean(found) - exact) <= 4 * error + 1e-4


@pytest.mark.parametrize("case", CASES)
def test_the_long_run_is_the_stationary_distribution(case):
    m, q = CASES[case]
    queues, shares = zip(*(run(m, q, seed) for seed in range(RUNS)), strict=True)
    p, exact = m.stationary(q), m.outcome(q)
    for n in range(12):
        if m.B == 0:  # the display has no state then
            assert_estimates([x.get((n, 0), 0) for x in shares], p(n, 0) + p(n, 1), 0.005)
            continue
        for mode in (0, 1):
            assert_estimates([x.get((n, mode), 0) for x in shares], p(n, mode), 0.005)
    assert_estimates([x.served / x.time for x in queues], exact.throughput, 0.04)
    assert_estimates([x.waiting / x.time for x in queues], exact.mean_number, 0.1)
    if m.gamma < 1:
        assert_estimates(
            [x.uninformed_gain / x.uninformed_left for x in queues], exact.benefit, 0.4
        )
    else:
        assert not any(x.uninformed_left for x in queues)


def test_each_event_follows_the_strategy():
    random, queue, seen = Random(1), Queue().restarted(DESK), set()
    for _ in range(5000):
        before, shown = list(queue.line), queue.shown
        kind, who, reneged = queue.step(DESK, 0.9, random)
        seen.add((kind, who and who.informed, bool(reneged)))
        if kind in ("join", "balk"):
            assert who.informed == shown
            assert not shown or (kind == "join") == (len(before) < 5)  # n_e, by (2.3)
        elif kind == "serve":
            assert [who, *queue.line] == before
        elif kind == "show":
            assert (queue.line, list(reneged)) == (before[:7], before[7:])  # n_s, by (2.4)
    assert len(seen) == 9  # both kinds join, balk and are served; on with and without leaving; off


def test_a_change_of_model_keeps_the_customers_and_not_the_totals():
    random, queue = Random(1), Queue()
    while len(queue.line) < 9:
        queue.step(DESK, 1, random)
    kept = queue.restarted(DESK.replace(gamma=0.5))
    assert [x.number for x in kept.line] == [x.number for x in queue.line]
    assert (kept.time, kept.served, kept.uninformed_left) == (0, 0, 0)
    lit = queue.restarted(DESK.replace(gamma=1))
    assert lit.shown and len(lit.line) == 7
    while kept.line and kept.line[0].number <= queue.arrivals:
        kept.step(DESK, 0, random)
    assert kept.uninformed_left == 0  # they joined under the other model
