"""Other ways to tell customers about a queue, and the best that any way can do.

A signal is what an arrival is told about the queue. `blocks`, `monopoly` and
`mixed_costs` solve models that Section 1.2 of the paper reviews, and `best`
gives a bound on every kind of signal.

Each function takes a `Model` for its parameters, and ignores its switching
and its refund: nobody reneges. A customer who is indifferent joins, or
follows her advice.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from . import classic
from .core.equilibrium import equilibrium_share
from .core.model import Model, check_one_server, load_and_value
from .core.numerical_tools import FLOATS, geometric
from .core.parameters import MAX_N_E
from .core.validation import ParameterError, check_boolean, check_choice, check_integer, from_numpy

__all__ = [
    "Advice",
    "Blocks",
    "MixedCosts",
    "Monopoly",
    "Result",
    "best",
    "blocks",
    "mixed_costs",
    "monopoly",
]

BOUNDED = ("throughput", "surplus")
LEVELS = ("nothing", "length", "wait")
ENDLESS = 2**30  # a length that no queue reaches whose mean is within the limit on n_e
HUGE = 1e40  # beside a weight this large, all lower states are lost in rounding


@dataclass(frozen=True)
class Result:
    """The three measures that every result of this module has.

    Attributes
    ----------
    throughput : float
        Services completed per unit of time.
    surplus : float
        The value of those services, less the cost of all waiting, per unit of
        time. Fees are not subtracted, since they only move money.
    revenue : float
        Fees collected per unit of time.
    """

    throughput: float
    surplus: float
    revenue: float


@dataclass(frozen=True)
class Blocks(Result):
    """The equilibrium when arrivals learn only a block of queue lengths.

    `blocks` returns one. It also has the `throughput`, `surplus` and `revenue`
    of a `Result`.

    Attributes
    ----------
    starts : tuple[int, ...]
        The first length of each block.
    joining : tuple[float, ...]
        For each block, the probability that an arrival who is told of it joins.
    """

    starts: tuple[int, ...]
    joining: tuple[float, ...]


@dataclass(frozen=True)
class Advice(Result):
    """The best advice to join or balk, and how the queue performs under it.

    `best` returns one. It also has the `throughput`, `surplus` and `revenue` of
    a `Result`.

    Attributes
    ----------
    threshold : float
        The advice as one number. For example, 6.25 says: join up to position 6,
        and at position 7 with probability 0.25. It is inf if all are to join.
    """

    threshold: float


@dataclass(frozen=True)
class Monopoly(Result):
    """The equilibrium under the entrance fee that earns most.

    `monopoly` returns one. It also has the `throughput`, `surplus` and `revenue`
    of a `Result`.

    Attributes
    ----------
    fee : float
        That entrance fee.
    """

    fee: float


@dataclass(frozen=True)
class MixedCosts(Result):
    """The equilibrium when customers differ in their cost of waiting.

    `mixed_costs` returns one. It also has the `throughput`, `surplus` and
    `revenue` of a `Result`.

    Attributes
    ----------
    joining : float
        The share of all arrivals who join.
    """

    joining: float


def blocks(m: Model, starts: Sequence[int]) -> Blocks:
    """Solve the queue in which arrivals learn only which block holds its length.

    The lengths are cut into blocks, such as "0 to 2", "3 to 5" and "6 or more".
    Arrivals who are told of a block join with that block's own probability q.
    Within the block, whatever happens elsewhere::

        p(n + 1) / p(n) = lam q / mu

        gain = R - f_e - f_s
               - C (E[N given the block] + 1) / mu

    So each block has its own equilibrium q, which is unique. It is 1 if the gain
    is then at least 0, it is 0 if no positive q avoids a loss, and otherwise it
    makes the gain 0. A single block is the queue that is never shown, and a
    block for each length up to n_e is the queue that is always shown.

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored.
    starts : sequence of int
        The first length of each block, rising from 0. The last block is endless.

    Returns
    -------
    Blocks
        The joining probability in each block, and the queue's performance.

    Raises
    ------
    ParameterError
        If `starts` is not a rising list of whole numbers that begins with 0.

    Examples
    --------
    Told "fewer than 6", a customer expects 2.5 others, and so joins. The seven
    lengths from 0 to 6 are then equally likely, and the throughput is 6/7:

    >>> from altq import Model, signals
    >>> m = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1)
    >>> out = signals.blocks(m, starts=[0, 6])
    >>> out.joining, round(out.throughput, 6)
    ((1.0, 0.0), 0.857143)
    """
    rho, value = load_and_value(m)
    firsts = _checked_starts(starts)
    sizes = [min(b - a, ENDLESS) for a, b in pairwise(firsts)] + [ENDLESS]
    joining = [_joining(rho, value - 1 - a, size) for a, size in zip(firsts, sizes, strict=True)]
    served, gain = _flow(rho, value, list(zip(sizes, joining, strict=True)))
    return Blocks(*_account(m, served, gain), firsts, tuple(joining))


def best(m: Model, goal: str = "throughput") -> Advice:
    """Find the best advice, join or balk, that customers are willing to follow.

    The operator sees the queue, and tells each arrival only to join or to balk.
    She knows the rule behind the advice, and follows it if that is in her own
    interest. With ``V = R - f_e - f_s``, this asks for::

        V - C (E[N given "join"] + 1) / mu >= 0
        V - C (E[N given "balk"] + 1) / mu <= 0

    The best such advice is a threshold, randomized at one position. For
    throughput it is the highest threshold that is followed, which is the result
    of Lingenbrink and Iyer (2019). For surplus it is the one nearest to
    `altq.classic.social_threshold` among those that are followed.

    No other way of informing customers reaches more of that goal at the same
    fees, even if they can renege, unless it foresees arrivals or service times.
    The book has the proof.

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored.
    goal : {"throughput", "surplus"}, default "throughput"
        What to maximize.

    Returns
    -------
    Advice
        The threshold, and the queue's performance under it.

    Raises
    ------
    ParameterError
        If the goal is neither of the two.

    Examples
    --------
    Under a threshold of 7, a customer who is told to join expects 3 others, and
    just breaks even:

    >>> from altq import Model, signals
    >>> m = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1)
    >>> signals.best(m, "throughput").threshold
    7.0
    >>> signals.best(m, "surplus").threshold
    3.0
    """
    rho, value = load_and_value(m)
    check_choice(goal, BOUNDED, "goal")
    # The highest threshold that is followed leaves nothing to those who are told to join.
    sure = bisect_left(range(1, ENDLESS + 1), True, key=lambda n: _run(rho, n).mean > value - 1)
    chance = 0.0
    if sure < ENDLESS:
        run = _run(rho, sure)
        chance = min(1.0, run.mass * (value - 1 - run.mean) / (run.next * (sure + 1 - value)))
    if goal == "surplus":
        # The lowest leaves nothing to one who joins although she is told to balk.
        slack = value - m.n_e
        lowest = (m.n_e - 1, slack / (slack + rho * (1 - slack)))
        sure, chance = min(max((classic.social_threshold(m), 0.0), lowest), (sure, chance))
    served, gain = _flow(rho, value, [(sure, 1.0), (1, chance), (1, 0.0)])
    return Advice(*_account(m, served, gain), sure + chance if sure < ENDLESS else math.inf)


def monopoly(m: Model, shown: bool = True) -> Monopoly:
    """Solve the queue of Hassin (1986), under the entrance fee that earns most.

    If the queue is shown, the operator picks the threshold n of
    `altq.classic.monopoly_threshold`, and charges all that position n is worth::

        fee = R - C n / mu

    If it is hidden, all customers expect the same wait, so the fee can take the
    whole of their gain, and revenue equals surplus::

        throughput = min(lam, mu - sqrt(C mu / R))
        fee        = R - C / (mu - throughput)

    Parameters
    ----------
    m : Model
        The parameters. Only lam, mu, R and C matter: its own fees are ignored.
    shown : bool, default True
        Whether the queue is always shown, or never.

    Returns
    -------
    Monopoly
        The fee, and the queue's performance under it. Of two fees that earn the
        same, it is the higher.

    Raises
    ------
    ParameterError
        If `shown` is not True or False.

    Examples
    --------
    >>> from altq import Model, signals
    >>> m = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1)
    >>> signals.monopoly(m).fee, signals.monopoly(m, shown=False).fee
    (3.0, 2.0)
    """
    check_one_server(m)
    if check_boolean("shown", shown):
        threshold = classic.monopoly_threshold(m)
        fee, out = m.R - m.C * threshold / m.mu, classic.naor(m, threshold)
        return Monopoly(out.throughput, out.surplus, fee * out.throughput, fee)
    spare = max(m.mu - m.lam, math.sqrt(m.C * m.mu / m.R))  # mu less the rate of joining
    served, fee = m.lam if spare == m.mu - m.lam else m.mu - spare, m.R - m.C / spare
    return Monopoly(served, fee * served, fee * served, fee)  # she takes all that they gain


def mixed_costs(m: Model, sees: str = "length") -> MixedCosts:
    """Solve the queue of Guo and Zipkin (2007), whose customers differ in patience.

    Each customer has her own cost of waiting. We spread these costs evenly from
    0 to 2 C, so that their mean is C. She joins if her cost, times the time w
    that she expects to spend in the system, is at most R - f_e - f_s. So the
    share who join is::

        min(1, (R - f_e - f_s) / (2 C w))

    What she expects depends on what she sees::

        nothing:       w = 1 / (mu - throughput)
        the length n:  w = (n + 1) / mu
        the wait v:    w = v + 1/mu

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored.
    sees : {"nothing", "length", "wait"}, default "length"
        What an arrival sees: nothing, the number present, or the exact wait
        until her own service starts.

    Returns
    -------
    MixedCosts
        The share who join, and the queue's performance. Its surplus counts each
        customer's waiting at her own cost.

    Raises
    ------
    ParameterError
        If `sees` is none of the three.

    Examples
    --------
    Seeing nothing, a share s = 2 (1 - s) join, which is 2/3:

    >>> from altq import Model, signals
    >>> m = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1)
    >>> round(signals.mixed_costs(m, "nothing").throughput, 6)
    0.666667
    >>> round(signals.mixed_costs(m, "wait").throughput, 6)
    0.777778
    """
    rho, value = load_and_value(m)
    check_choice(sees, LEVELS, "level of information")
    # All join if they expect a time w of at most `half`, and gain value - w on average.
    # Otherwise a share half / w join, and gain `half`.
    half = value / 2
    if sees == "nothing":
        served = min(rho, rho * half / (1 + rho * half))
        gain = served * (value - 1 / (1 - rho) if served == rho else half)
    else:
        served, gain = (_seeing_length if sees == "length" else _seeing_wait)(rho, half)
    return MixedCosts(*_account(m, served, gain), min(1.0, served / rho))


class _Run(NamedTuple):
    """Weights that change by one ratio from length to length, scaled so that none overflows."""

    first: float
    mass: float  # their sum
    next: float  # the weight of the length after the last
    mean: float  # counting the first length as 0


def _run(ratio: float, size: int) -> _Run:
    if not ratio:
        return _Run(1.0, 1.0, 0.0, 0.0)
    mass, mean = geometric(abs(math.log(ratio)), size, FLOATS)
    mean = min(max(mean, 0.0), size - 1)  # exactly 0 for one length, so that a tie is a tie
    if ratio > 1:
        return _Run(ratio ** (1 - size), mass, ratio, size - 1 - mean)
    return _Run(1.0, mass, ratio**size, mean)


def _joining(rho: float, room: float, size: int) -> float:
    """The q of a block in which a customer gains `room` at the first length."""

    def gain(q: float) -> float:
        return room - _run(rho * q, size).mean

    if size == ENDLESS and room > 0 > gain(1.0):
        return room / (1 + room) / rho
    return equilibrium_share(gain)


def _flow(rho: float, value: float, parts: list[tuple[int, float]]) -> tuple[float, float]:
    """The throughput and the customers' gain, for blocks of these sizes and these q."""
    start, weight, total, served, gain = 0, 1.0, 0.0, 0.0, 0.0
    for size, q in parts:
        run = _run(rho * q, size)
        mass, weight = weight * run.mass, weight * run.next
        total = total * run.first + mass
        served = served * run.first + rho * q * mass
        gain = gain * run.first + rho * q * mass * (value - 1 - start - run.mean)
        weight, served, gain, total = weight / total, served / total, gain / total, 1.0
        start += size
    # Where joiners are left with nothing, say 0 and not the error of a root.
    return min(served, 1.0), gain if gain > 1e-12 * value * served else 0.0


def _seeing_length(rho: float, half: float) -> tuple[float, float]:
    n = math.floor(half)  # all join below this length, and from there the weights are Poisson's
    head, term, later = _run(rho, n), 1.0, 0.0
    while term > 1e-18 * later and later < HUGE:
        n += 1
        term *= rho * half / n
        later += term
    total = head.mass + head.next * (1 + later)
    sure, rationed = rho * head.mass / total, head.next * later / total
    return min(sure + rationed, 1.0), sure * (2 * half - 1 - head.mean) + rationed * half


def _seeing_wait(rho: float, half: float) -> tuple[float, float]:
    """By level crossing, the density of the wait grows at the rate of joining, less 1."""
    span = max(half - 1, 0)  # all join up to this wait, so the density is an exponential there
    y = (rho - 1) * span
    idle, end = math.exp(min(-y, 0)), math.exp(min(y, 0))  # its two ends, scaled
    # Its integral over that span, and the integral of it times the distance to the end.
    if abs(y) < 1e-3:
        mass, short_by = idle * (1 + y / 2 + y**2 / 6 + y**3 / 24), idle * (12 + 4 * y + y**2) / 24
    else:
        mass, short_by = (end - idle) / y, (end - idle * (1 + y)) / y**2
    first = rho * min(half, 1)  # the rate of joining an idle server
    busy = first * (span * mass + end * _gamma_tail(rho * half, span + 1))
    gain = half * busy + rho * span * (idle + first * span * short_by)
    return busy / (idle + busy), gain / (idle + busy)


def _gamma_tail(a: float, x: float) -> float:
    """The integral of (1 + u/x)^a exp(-u) over u > 0, for x >= 1: an incomplete gamma function."""
    total, term = 0.0, 1.0
    while a >= 1 and term > 1e-18 * total:  # integrate by parts
        total, term, a = total + term, term * a / x, a - 1
        if total > HUGE:
            return total
    if a >= 1:
        return total
    fraction = 0.0  # Legendre's continued fraction, which 100 terms take to full accuracy
    for k in range(100, 0, -1):
        fraction = k * (k - 1 - a) / (x + 2 * k - a - fraction)
    return total + term * x / (x - a - fraction)


def _account(m: Model, served: float, gain: float) -> tuple[float, float, float]:
    """Turn a scaled throughput and customers' gain into the three fields of a `Result`."""
    revenue = (m.f_e + m.f_s) * m.mu * served
    return m.mu * served, revenue + m.C * gain, revenue


def _checked_starts(given: Any) -> tuple[int, ...]:
    given = from_numpy(given)
    if not isinstance(given, list | tuple | range):
        raise ParameterError(f"starts = {given!r:.60} must be a list of lengths, such as [0, 3, 6]")
    if given[2 * MAX_N_E :]:
        raise ParameterError(f"starts has too many lengths: the limit is {2 * MAX_N_E:,}")
    starts = tuple(check_integer(f"starts[{i}]", x, 0) for i, x in enumerate(given))
    if starts[:1] != (0,):
        raise ParameterError(f"starts = {given!r:.60} must begin with 0, the empty queue")
    for i, (a, b) in enumerate(pairwise(starts), 1):
        if b <= a:
            raise ParameterError(f"starts[{i}] = {b} must be above the length before it, {a}")
    return starts
