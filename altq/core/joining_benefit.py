"""The expected net benefit of joining while the queue is hidden: Theorems 3.1 and 3.2.

Gains are counted from position n_e, where they are nearly zero. Each sum then has one sign, and
the benefit stays accurate when it is a small difference of large amounts of money.
"""

import math
from typing import Any

from .numerical_tools import Real
from .parameters import System
from .stationary import NEARLY_INFINITE, Solution


def gain_if_served(s: System, position: Real) -> Real:
    """R - f_e - f_s - C position / mu: the gain of a customer who stays until she is served."""
    return (s.slack + (s.n_e - position)) * s.C / s.mu


def conditional(s: System, n: int) -> float:
    """Theorem 3.1: the benefit of joining a hidden queue that holds n customers.

    From position n + 1 > n_s she stays only if n + 1 - n_s services end before the hidden period
    does. She waits for the first of these two events, on average P(leaves)/theta.
    """
    if n < s.n_s or s.theta == 0:
        return gain_if_served(s, n + 1)
    exponent = -(n + 1 - s.n_s) * math.log1p(s.theta / s.mu)
    stays, leaves = math.exp(exponent), -math.expm1(exponent)
    return stays * gain_if_served(s, s.n_s) + leaves * (s.refund - s.f_e - s.C / s.theta)


def unconditional(s: System, solution: Solution, xp: Any) -> Real:
    """Theorem 3.2: the mean of Theorem 3.1 over the queue that a hidden arrival finds."""
    x, _, low, up, high = solution
    mass = room = 0.0  # the sums of x(n) and of (n_e - 1 - n) x(n), for n < n_e
    for level in x[:-1]:
        room, mass = room + mass, mass + level
    places = low * (s.slack * mass + room) + high * ((s.slack - 1) * up.middle - up.excess)

    # Over the geometric tail, the chances and the wait of Theorem 3.1 have closed forms.
    wait = s.race.served_first / up.tail.exits  # in mean service times
    stays, leaves = wait / (1 + up.tail.odds), s.race.shown_first / up.tail.exits
    at_n_s = gain_if_served(s, xp.minimum(s.n_s, NEARLY_INFINITE))
    beyond = stays * at_n_s + leaves * (s.refund - s.f_e) - wait * s.C / s.mu
    return places * s.C / s.mu + high * up.beyond * beyond
