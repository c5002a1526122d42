"""Wang, Cui and Wang (2019): customers who may pay to go first.

The helpers count time in mean services, and money in the cost of waiting for one. In those units
`value` is R - f_e - f_s, and `rho` is the arrival rate.

No chain is needed. In the shown queue customers pay only when all the regular places are taken, so
the total number present is that of one M/M/1 queue with limited room.
"""

import math
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass

from ..core.model import Model, load_and_value
from ..core.numerical_tools import FLOATS, geometric
from ..core.validation import check_boolean, check_nonnegative

TIE = 1e-12  # two costs whose relative difference is smaller than this are equal


@dataclass(frozen=True)
class Priority:
    """The equilibrium when customers may pay to go first, as `priority` returns it.

    Attributes
    ----------
    throughput : float
        Services completed per unit of time, for both kinds of customer.
    revenue : float
        What customers pay for priority per unit of time. The model's own fees
        are not included.
    paying_rate : float
        The part of the throughput that goes to customers who paid.
    """

    throughput: float
    revenue: float
    paying_rate: float


def priority(m: Model, price: float, shown: bool = True) -> Priority:
    """Solve the queue of Wang, Cui and Wang (2019), in which priority is for sale.

    An arrival balks, takes a regular place, or pays the price. Those who pay go
    ahead of all regular customers, and interrupt one who is being served. Within
    each class, service is in order of arrival. The interruption is our choice,
    and so are the rules below for picking one of several equilibria.

    If the queue is shown, she takes a regular place while fewer than n regular
    customers are present. Otherwise she pays if the position that she gets is
    worth its price and its wait, and balks if not. We take the largest n from
    which nobody gains by deviating.

    If it is hidden, let payers arrive at rate a, and all who join at rate b. The
    mean times in the system are::

        a payer:             1 / (mu - a)
        a regular customer:  mu / ((mu - a) (mu - b))

    The more others pay, the more it is worth paying, so there can be three
    equilibria. We take the one with the fewest payers.

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored. The work grows
        in proportion to n_e, which a `Model` limits to a million.
    price : float
        The price of priority, on top of the model's fees. It may be 0.
    shown : bool, default True
        Whether arrivals always see how many of each class are present, or never.

    Returns
    -------
    Priority
        The throughput, and what the sale of priority brings in.

    Raises
    ------
    ParameterError
        If the price is negative or infinite, or `shown` is not True or False.

    Examples
    --------
    Here there is one place of each kind. The lengths 0, 1 and 2 are in the ratio
    1 : 2 : 4, and those who find one customer pay:

    >>> from altq import Model, related
    >>> m = Model(lam=2, mu=1, R=4, C=1, theta=0, zeta=1)
    >>> out = related.priority(m, price=2.5)
    >>> round(7 * out.throughput, 6), round(7 * out.paying_rate, 6)
    (6.0, 4.0)
    """
    rho, value = load_and_value(m)
    price = check_nonnegative("price", price)
    rates = _shown if check_boolean("shown", shown) else _hidden
    paying, served = rates(rho, value, price * m.mu / m.C)
    return Priority(m.mu * served, price * m.mu * paying, m.mu * paying)


def best_priority_revenue(m: Model, shown: bool = True) -> float:
    """Return the most that any price of priority can earn in the queue of `priority`.

    Revenue drops at each price at which customers change their behaviour. So
    the result is a supremum: often no price earns it exactly, but a price just
    below such a drop comes as close as one likes. No search is needed, because
    those prices are known.

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored. The work grows
        roughly in proportion to n_e, which a `Model` limits to a million.
    shown : bool, default True
        Whether the queue is always shown, or never.

    Returns
    -------
    float
        The revenue from priority per unit of time, without the model's own fees.

    Raises
    ------
    ParameterError
        If `shown` is not True or False.

    Examples
    --------
    Hidden, this queue sells priority to all its customers at any price below 4:

    >>> from altq import Model, related
    >>> m = Model(lam=0.8, mu=1, R=10, C=1, theta=0, zeta=1)
    >>> round(related.best_priority_revenue(m, shown=False), 6)
    3.2
    """
    rho, value = load_and_value(m)
    if not check_boolean("shown", shown):
        # Revenue rises while all arrivals pay, and after that up to value - sqrt(value).
        peak = value - min(math.sqrt(value), 1 / (1 - rho) if rho < 1 else math.inf)
        price = min(peak, _highest_hidden_price(rho, value))
        return m.C * price * min(rho, 1 - 1 / (value - price))
    stay, best = _regular_stay(rho, m.n_e), 0.0
    for places in range(1, m.n_e + 1):
        # This many priority places are worth having at prices from `top` - 1 up to `top`. One more
        # regular place comes into use at most once in that range, at the price `drop`.
        top = value - places
        n = _regular_places(stay, places, top)
        best = max(best, top * _longer_than(n, n + places, rho))
        if n and (drop := stay(n, places) - 1) > (top - 1) * (1 + TIE):
            best = max(best, drop * _longer_than(n - 1, n - 1 + places, rho))
    return m.C * best


def _shown(rho: float, value: float, price: float) -> tuple[float, float]:
    """Return the rates of paying and of joining when the queue is shown.

    Customers pay only when the n regular places are full, and no regular customer leaves while a
    payer is present. So this is one M/M/1 queue, and the payers are those beyond position n.
    """
    n_e, places = math.floor(value), max(0, math.floor(value * (1 + TIE) - price))
    places = min(places, n_e)
    n = _regular_places(_regular_stay(rho, n_e), places, price) if places else n_e
    return _longer_than(n, n + places, rho), _longer_than(0, n + places, rho)


def _regular_stay(rho: float, most: int) -> Callable[[int, int], float]:
    """Return stay(n, places): the mean stay of the customer who takes the last of n regular places.

    She needs n services. If the regular places are full at some moment of a service, payers
    lengthen it by rho + ... + rho^places on average. That happens to the i-th service with the
    probability that a busy period of the M/M/1 queue serves at least i customers.
    """
    delay, delayed = [0.0], [0.0]  # by the number of priority places; by n
    at_least, exactly = 1.0, 1 / (1 + rho)
    for i in range(1, most + 1):
        delay.append(rho * (1 + delay[-1]))
        delayed.append(delayed[-1] + at_least)
        at_least = max(0.0, at_least - exactly)
        exactly *= (4 * i - 2) / (i + 1) * rho / (1 + rho) ** 2  # by Catalan's numbers
    return lambda n, places: n + delay[places] * delayed[n]


def _regular_places(stay: Callable[[int, int], float], places: int, price: float) -> int:
    """Return the largest n whose last regular place costs no more than paying and going first.

    Nobody then wants a further regular place, since it would cost at least stay(n + 1, places).
    """
    candidates = range(1, math.floor(price * (1 + TIE)) + 2)
    return bisect_right(candidates, (price + 1) * (1 + TIE), key=lambda n: stay(n, places))


def _longer_than(n: int, room: int, rho: float) -> float:
    """Return the probability of more than n customers in an M/M/1 queue with this much room."""
    above, total = (geometric(abs(math.log(rho)), k, FLOATS)[0] for k in (room - n, room + 1))
    return min(rho, 1) ** (n + 1) * above / total


def _hidden(rho: float, value: float, price: float) -> tuple[float, float]:
    """Return the rates of paying and of joining when the queue is hidden."""
    if price >= _highest_hidden_price(rho, value) * (1 - TIE):
        return 0.0, min(rho, 1 - 1 / value)
    # Customers pay until all do, or a payer gains nothing. Others may then join behind the payers,
    # until a regular customer gains nothing either.
    paying = min(rho, 1 - 1 / (value - price))
    return paying, max(paying, price / value)


def _highest_hidden_price(rho: float, value: float) -> float:
    """Return the wait that priority saves if nobody else pays. From this price on, nobody does."""
    return min(value - 1, rho / (1 - rho) if rho < 1 else math.inf)
