"""The neighbouring models, each solved by its own formulas and none by the core's solver.

Each takes a `Model` for its parameters and ignores those that it does not have.
"""

import math
from collections.abc import Callable

from .core.model import Model, check_model, system_of
from .core.numerical_tools import FLOATS, root
from .core.outcome import Outcome, at_equilibrium, make_outcome
from .core.parameters import MAX_N_E, ROUNDING, check_integer, unrounded_threshold
from .core.stationary import birth_death

__all__ = [
    "announcements",
    "critical_rate",
    "edelson_hildebrand",
    "hu_li_wang",
    "monopoly_threshold",
    "naor",
    "social_threshold",
]


def naor(m: Model, threshold: int | None = None) -> Outcome[float]:
    """The observable queue of Naor (1969). Customers join up to `threshold`, by default n_e.

    Nobody is uninformed, so `q` is the share who join and `benefit` their mean gain.
    """
    check_model(m)
    n = m.n_e if threshold is None else check_integer("threshold", threshold, 1, MAX_N_E)
    p = birth_death(m.lam / m.mu, n)
    served, mean = m.mu * math.fsum(p[1:]), math.fsum(k * x for k, x in enumerate(p))
    return make_outcome(
        system_of(m), served / m.lam, _net(m) - m.C * mean / served, served, 0.0, mean
    )


def social_threshold(m: Model) -> int:
    """The threshold that maximizes surplus in the observable queue; on a tie, the larger.

    It is Naor's largest n with n + (n - 1) rho + ... + rho^(n - 1) <= R mu / C.
    """
    check_model(m)
    value = unrounded_threshold({"mu": m.mu, "C": m.C, "R": m.R, "f_s": 0.0}, 0.0, FLOATS)
    n, step, total = 0, 1.0, 1.0
    while total <= value * (1 + ROUNDING):
        n = check_integer("the social threshold", n + 1, 1, MAX_N_E)
        step = 1 + step * m.lam / m.mu
        total += step
    return n


def monopoly_threshold(m: Model) -> int:
    """The threshold that maximizes revenue in the observable queue, with the fee free to choose.

    The highest fee that gives threshold n is R - C n / mu. Revenue has one peak in n, and
    a tie goes to the smaller.
    """
    check_model(m)

    def revenue(n: int) -> float:
        return naor(m, n).throughput * (m.R - m.C * n / m.mu)

    low, high = 1, social_threshold(m)  # Naor showed that a monopolist admits no more than this
    while low < high:
        middle = (low + high) // 2
        rises = revenue(middle + 1) > revenue(middle) * (1 + ROUNDING)
        low, high = (middle + 1, high) if rises else (low, middle)
    return low


def edelson_hildebrand(m: Model) -> Outcome[float]:
    """The equilibrium of the unobservable queue of Edelson and Hildebrand (1975)."""
    check_model(m)
    spare = max(m.mu - m.lam, m.C / _net(m))  # mu less the rate of joining
    served = min(m.lam, m.mu - m.C / _net(m))
    gain = _net(m) - m.C / spare if served == m.lam else 0.0
    return make_outcome(system_of(m), served / m.lam, gain, served, 0.0, served / spare)


def critical_rate(m: Model) -> float:
    """The arrival rate of Chen and Frank (2004), above which showing serves more than hiding."""
    check_model(m)
    hidden = m.mu - m.C / _net(m)

    def lead(lam: float) -> float:
        return m.mu * math.fsum(birth_death(lam / m.mu, m.n_e)[1:]) - hidden

    high = m.mu * m.mu * _net(m) / m.C  # here even a threshold of 1 serves more
    return root(lead, hidden, high, lead(hidden), lead(high), FLOATS)


def hu_li_wang(m: Model) -> Outcome[float]:
    """The equilibrium of Hu, Li and Wang (2018): a share gamma are informed, and nobody reneges.

    The queue is a birth-death process. Below n_e both kinds join, and from there on only the
    uninformed. It is this model's limit as B falls to 0 with r = -inf.
    """
    check_model(m)

    def outcome(q: float) -> Outcome[float]:
        blind = (1 - m.gamma) * q * m.lam / m.mu
        if blind >= 1:
            return make_outcome(system_of(m), q, -math.inf, m.mu, 0.0, math.inf)
        p = birth_death(blind + m.gamma * m.lam / m.mu, m.n_e)
        busy, mean = _with_tail(p, blind / (1 - blind))
        return make_outcome(
            system_of(m), q, _net(m) - m.C * (mean + 1) / m.mu, m.mu * busy, 0.0, mean
        )

    return _equilibrium(m, outcome)


def announcements(m: Model) -> Outcome[float]:
    """The equilibrium of Burnetas, Economou and Vasiliadis (2017): nobody sees the queue on
    arrival, and positions are announced at rate theta. It is this model's limit as zeta grows.

    The queue is an M/M/1 queue up to n_s, with a geometric tail beyond.
    """
    check_model(m)
    if m.theta == 0 or m.n_s == math.inf:
        return edelson_hildebrand(m)
    n_s = check_integer("n_s", m.n_s, 1, MAX_N_E)

    def outcome(q: float) -> Outcome[float]:
        rate, leave = m.lam * q, 1.0  # `leave`: the chance that a joiner beyond n_s reneges
        odds = 0.0  # ratio / (1 - ratio) in the tail
        if m.theta < math.inf:
            drift = m.mu + m.theta - rate
            spread = math.sqrt(drift * drift + 4 * rate * m.theta)
            odds = 2 * rate / (spread + drift) if drift > 0 else (spread - drift) / (2 * m.theta)
            leave = m.theta * (1 + odds) / (m.mu + m.theta * (1 + odds))
        p = birth_death(rate / m.mu, n_s)
        busy, mean = _with_tail(p, odds)
        lost = leave * p[-1] * (1 + odds) / (1 + p[-1] * odds)  # the share of joiners who renege
        wait = mean / rate if rate else 1 / m.mu  # Little's law
        gain = (1 - lost) * _net(m) + lost * (m.r - m.f_e) - m.C * wait
        return make_outcome(system_of(m), q, gain, m.mu * busy, rate * lost, mean)

    return _equilibrium(m, outcome)


def _net(m: Model) -> float:
    return m.R - m.f_e - m.f_s


def _with_tail(p: list[float], odds: float) -> tuple[float, float]:
    """P(N > 0) and E[N], once `p` is continued by a geometric tail with these odds."""
    tail = p[-1] * odds
    mean = math.fsum(n * x for n, x in enumerate(p)) + tail * (len(p) + odds)
    return (math.fsum(p[1:]) + tail) / (1 + tail), mean / (1 + tail)


def _equilibrium(m: Model, outcome: Callable[[float], Outcome[float]]) -> Outcome[float]:
    def gain(q: float) -> float:
        return math.atan(outcome(q).benefit / _net(m))  # finite even if the benefit is -inf

    none, everyone = gain(0.0), gain(1.0)
    if none <= 0 or everyone >= 0:
        return outcome(0.0 if none <= 0 else 1.0)
    return at_equilibrium(outcome(root(gain, 0.0, 1.0, none, everyone, FLOATS)), FLOATS)
