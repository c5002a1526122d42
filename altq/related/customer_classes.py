"""Economou and Grigoriou (2015): informed and uninformed customers with different values."""

import math
from dataclasses import dataclass

from ..core.equilibrium import equilibrium_share
from ..core.formatting import format_number
from ..core.model import Model, check_one_server
from ..core.numerical_tools import FLOATS
from ..core.parameters import MAX_N_E, ROUNDING, unrounded_threshold
from ..core.stationary import birth_death, with_tail
from ..core.validation import ParameterError, check_positive


@dataclass(frozen=True)
class TwoClasses:
    """The equilibrium of two classes of customers, as `two_classes` returns it.

    Attributes
    ----------
    q : float
        The probability that an uninformed customer joins.
    throughput : float
        Services completed per unit of time, for both classes together.
    surplus : float
        The value of those services, less the cost of all waiting, per unit of
        time. Each customer counts with the R and the C of her own class.
    informed_rate : float
        The part of the throughput that goes to informed customers.
    """

    q: float
    throughput: float
    surplus: float
    informed_rate: float


def two_classes(m: Model, R: float, C: float) -> TwoClasses:
    """Solve the queue of Economou and Grigoriou (2015), which has two classes.

    A share gamma of arrivals are informed. They have the model's own R and C,
    see the queue, and join if fewer than n_e are present. The others have the R
    and C given here. They see nothing, and join with probability q. Both classes
    pay the model's fees and wait in one line, so with ``rho = lam/mu``::

        p(n + 1) / p(n)
          = rho (gamma + (1 - gamma) q)   if n < n_e
          = rho (1 - gamma) q             if n >= n_e

        gain of an uninformed customer who joins
          = R - f_e - f_s - C (E[N] + 1) / mu

    That gain falls as q rises, so there is one equilibrium: q is 0, is 1, or
    makes the gain 0. If the classes have the same R and C, this is the queue of
    `altq.classic.hu_li_wang`.

    Parameters
    ----------
    m : Model
        The queue and the informed customers. Its `gamma` is their share of all
        arrivals. Its cycle length and its refund are ignored.
    R : float
        The value of service to an uninformed customer, before fees.
    C : float
        Her cost of a unit of time in the system.

    Returns
    -------
    TwoClasses
        The joining probability of the uninformed, and the queue's performance.

    Raises
    ------
    ParameterError
        If R or C is not positive and finite, or if an uninformed customer would
        accept a position beyond a million, which is also the limit on n_e.

    Examples
    --------
    If nobody is informed, customers join until 1 / (1 - q) equals R / C:

    >>> from altq import Model, related
    >>> m = Model(lam=1, mu=1, R=4, C=1, gamma=0, B=0)
    >>> round(related.two_classes(m, R=10, C=2).q, 6)
    0.8
    """
    check_one_server(m)
    R, C = check_positive("R", R), check_positive("C", C)
    # The mean position at which an uninformed customer just breaks even.
    position = unrounded_threshold({"mu": m.mu, "R": R, "C": C, "f_s": m.f_s}, m.f_e, FLOATS)
    if position >= MAX_N_E + 1:
        raise ParameterError(
            f"R = {format_number(R)} with C = {format_number(C)} puts the last position that an "
            f"uninformed customer would accept past its limit of {MAX_N_E:,}"
        )

    def gain_over_cost(q: float) -> float:
        """This has the sign of her gain, and stays finite if the queue grows without bound."""
        return position / (_lengths(m, q)[1] + 1) - 1

    q = equilibrium_share(gain_over_cost, ROUNDING)
    short, mean = _lengths(m, q)
    informed = [m.lam * m.gamma * p for p in short]  # the rate at which they join n others
    uninformed = m.lam * (1 - m.gamma) * q
    surplus = math.fsum(x * (m.R - m.C * (n + 1) / m.mu) for n, x in enumerate(informed))
    # If only some of the uninformed join, waiting takes all that the fees leave them.
    surplus += uninformed * (R - C * (mean + 1) / m.mu if q == 1 else m.f_e + m.f_s)
    return TwoClasses(q, math.fsum(informed) + uninformed, surplus, math.fsum(informed))


def _lengths(m: Model, q: float) -> tuple[list[float], float]:
    """Return the probabilities of the lengths below n_e, and the mean number present."""
    ratio = m.lam * (1 - m.gamma) * q / m.mu  # of the geometric tail, from n_e on
    if ratio >= 1:
        return [], math.inf
    p, odds = birth_death(ratio + m.lam * m.gamma / m.mu, m.n_e), ratio / (1 - ratio)
    return [x / (1 + p[-1] * odds) for x in p[:-1]], with_tail(p, odds)[1]
