"""Theorem 4.1: the one joining probability that is a best response to itself."""

from collections.abc import Callable
from typing import Any

from .numerical_tools import FLOATS, Real, root
from .parameters import System


def stable(s: System, q: Real) -> Any:
    """Whether the queue has a stationary distribution. A tie with capacity counts as unstable."""
    return q < s.capacity * (1 - 1e-15)


def equilibrium_share(gain: Callable[[float], float], tie: float = 0.0) -> float:
    """The three cases for a finite gain that falls with q. All join if they lose at most `tie`."""
    if (everyone := gain(1.0)) >= -tie:
        return 1.0
    return 0.0 if (none := gain(0.0)) <= 0 else root(gain, 0.0, 1.0, none, everyone, FLOATS)


def joining_probability(
    s: System, benefit: Callable[[Real], Real], xp: Any, near: tuple[float, float] | None = None
) -> Real:
    """Find q_e, for a `benefit` that decreases in q and is called with stable values of q only.

    The search is on benefit / cost. That has the same sign as the benefit, tends to -1 where the
    benefit tends to -inf, and is a straight line for the classic unobservable queue. The cost
    leaves out the c - 1 positions that c servers charge at any q, since they only flatten it.
    For one model, `near` is a guess and its likely error, to try first.
    """
    net_value = s.R - s.f_e - s.f_s - (s.servers - 1) * s.C / s.mu

    def gain_over_cost(q: Real) -> Real:
        ok = stable(s, q)
        gain = benefit(q * ok)
        return xp.where(ok, gain / (net_value - gain), -1.0)

    if near:
        guess, at_guess = near[0], gain_over_cost(near[0])
        other = guess + (near[1] if at_guess > 0 else -near[1])
        if at_guess * (at_other := gain_over_cost(other)) < 0:
            return root(gain_over_cost, guess, other, at_guess, at_other, xp)
    most = xp.minimum(s.capacity, 1.0)
    at_most = gain_over_cost(most)
    if xp.all(at_most > 0):
        return most
    at_none = gain_over_cost(0.0 * most)
    # Where the answer is 0 or 1 the bracket is that single point.
    low = xp.where((at_none > 0) & (at_most >= 0), most, 0.0)
    high = xp.where(at_none > 0, most, 0.0)
    return root(gain_over_cost, low, high, at_none, at_most, xp)
