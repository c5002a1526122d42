"""Hassin and Roet-Green (2021): customers who look at the queue from home, and then travel.

The chain of travellers and queue length is solved by eliminating states without subtracting. It has
room for the mean number of travellers if all set out, plus eight standard deviations, plus n_e + 8.
One solution costs about n_e^3 times that number, which is why both sizes have a limit.
"""

import math
from dataclasses import dataclass
from functools import cache, partial

from ..core import markov_chain
from ..core.formatting import format_number
from ..core.joining_benefit import gain_if_served
from ..core.model import Model, check_one_server, system_of
from ..core.validation import ParameterError, check_nonnegative, check_positive
from .best_responses import Strategy, equilibrium

MAX_N_E, MAX_TRAVELLERS, MAX_LOAD = 30, 100, 10**6


@dataclass(frozen=True)
class Travel:
    """The equilibrium when customers look first and then travel, as `travel` returns it.

    Attributes
    ----------
    go : tuple[float, ...]
        For each length from 0 to n_e, the probability that a customer who sees
        it from home sets out.
    throughput : float
        Services completed per unit of time.
    surplus : float
        The value of those services, less the cost of all waiting and of all
        trips, per unit of time.
    gain : tuple[float, ...]
        For each length seen, what she expects to gain by setting out, after the
        cost of the trip.
    travel_rate : float
        Trips per unit of time. Those beyond the throughput are made in vain.
    """

    go: tuple[float, ...]
    throughput: float
    surplus: float
    gain: tuple[float, ...]
    travel_rate: float


def travel(m: Model, rate: float, cost: float) -> Travel:
    """Solve the queue of Hassin and Roet-Green (2021), which is seen from home.

    A customer sees the queue length n, and sets out with probability go[n]. At
    the door she sees the queue again, and joins if fewer than n_e are present.
    She never sees the other travellers. That the trip takes an exponential time,
    and costs a fixed sum however long it takes, is our choice.

    The number of travellers and the queue length form a Markov chain. If N is
    the length that she finds at the door, and ``V = R - f_e - f_s``::

        gain[n] = E[max(0, V - C (N + 1) / mu)
                    given that she saw n] - cost

    In equilibrium go[n] is 1 where this gain is positive, and 0 where it is
    negative. It can lie between at several lengths at once. The equilibrium is
    found by a search, and we have no proof that it is the only one.

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored.
    rate : float
        The rate at which a trip ends, so that it takes 1/rate on average.
    cost : float
        What a trip costs, whether or not she then joins. If it is at least what
        an empty queue is worth, V - C/mu, nobody sets out.

    Returns
    -------
    Travel
        Who sets out, and the queue's performance.

    Raises
    ------
    ParameterError
        If the rate is not positive, the cost is negative, or either is infinite.
        Also if the chain is too large: n_e may be at most 30, lam/rate at most
        100, and lam/mu at most a million. Near the first two limits at once, the
        search can take minutes.

    Examples
    --------
    Nobody sets out on seeing three, although she would join three at the door:

    >>> from altq import Model, related
    >>> m = Model(lam=1, mu=1, R=4, C=1, theta=1, zeta=0)
    >>> out = related.travel(m, rate=1, cost=1)
    >>> out.go, round(out.throughput, 4)
    ((1.0, 1.0, 1.0, 0.0, 0.0), 0.7326)
    """
    check_one_server(m)
    rate, cost = check_positive("rate", rate), check_nonnegative("cost", cost)
    check_size(m, rate, MAX_N_E, MAX_TRAVELLERS, "travel")
    outcome = cache(partial(_outcome, m, rate, cost))
    # The search starts from what customers would do if the trip took no time.
    go = tuple(float(gain_if_served(system_of(m), n + 1) > cost) for n in range(m.n_e + 1))
    return outcome(equilibrium(lambda x: outcome(x).gain, go, 1e-12 * cost) if any(go) else go)


def check_size(m: Model, rate: float, n_e: int, travellers: int, user: str) -> None:
    """Refuse a system whose n_e, or whose mean number on the road if all set out, is too large."""
    for what, size, limit in [
        (f"R = {format_number(m.R)} puts the threshold n_e", m.n_e, n_e),
        (f"rate = {format_number(rate)} puts lam/rate", m.lam / rate, travellers),
        (f"lam = {format_number(m.lam)} puts lam/mu", m.lam / m.mu, MAX_LOAD),
    ]:
        if size > limit * (1 + 1e-12):
            raise ParameterError(f"{what} at {size:,.6g}: the limit for {user} is {limit:,}")


def _outcome(m: Model, rate: float, cost: float, go: Strategy) -> Travel:
    """Return the queue's performance and each customer's gain when all follow a strategy."""
    # The travellers are never more than if all set out, and then their number is Poisson's. We cut
    # it off far in its tail, and allow n_e more, since it may take that many to fill the queue.
    mean, width = m.lam * max(go) / rate, m.n_e + 1
    most = math.ceil(mean + 8 * math.sqrt(mean)) + 8 + m.n_e
    states = [(k, n) for k in range(most + 1) for n in range(width)]  # travellers, queue length
    chain: markov_chain.Chain = [{} for _ in states]
    for i, (k, n) in enumerate(states):
        if k < most:
            chain[i][i + width] = m.lam * go[n]  # somebody sets out
        if k:
            chain[i][i - width + (n < m.n_e)] = k * rate  # a traveller joins, or turns back
        if n:
            chain[i][i - 1] = m.mu  # a service ends
    p = markov_chain.stationary(chain)
    at_door = [max(0.0, gain_if_served(system_of(m), n + 1)) for _, n in states]
    # Nobody sees her on her way, so the others go on as before until she arrives.
    value = markov_chain.reward_when_stopped(chain, rate, at_door)
    seen, gain = [sum(p[n::width]) for n in range(width)], []
    for n, total in enumerate(seen):
        worth = sum(x * y for x, y in zip(p[n::width], value[n::width], strict=True))
        gain.append((worth / total if total > 1e-290 else value[n]) - cost)
    served = m.mu * min(sum(seen[1:]), 1.0)
    trips = m.lam * sum(x * y for x, y in zip(seen, go, strict=True))
    surplus = m.R * served - m.C * sum(n * x for n, x in enumerate(seen)) - cost * trips
    return Travel(go, served, surplus, tuple(gain), trips)
