"""Showing and hiding the queue at rates that depend on its length.

In the paper the switching ignores the queue. Here the operator controls it:
with n customers present, a hidden period ends at rate theta(n), and a shown
one at rate zeta(n). `show_when` makes such rates from a simple rule,
`outcome` solves the queue at one joining probability, and `equilibria`
searches for the equilibria. Such rates are worked out for one server only.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from .core.equilibrium import stable
from .core.equilibrium_scan import scan
from .core.formatting import format_number
from .core.joining_benefit import gain_if_served
from .core.model import Model, check_model, check_one_server, system_of
from .core.numerical_tools import FLOATS
from .core.outcome import Outcome, at_equilibrium, make_outcome
from .core.stationary import NEARLY_INFINITE, upper
from .core.validation import (
    LARGEST,
    SMALLEST,
    ParameterError,
    as_sequence,
    check_choice,
    check_integer,
    check_number,
    check_positive,
    check_probability,
)

__all__ = ["equilibria", "outcome", "show_when"]

Rates = Sequence[float] | float | None

MAX_LEVELS = 2000
STEPS = 200  # of the scan over q


def outcome(model: Model, q: float, theta: Rates = None, zeta: Rates = None) -> Outcome[float]:
    """Return the performance at joining probability q, with rates by queue length.

    Theorem 3.1 no longer applies. Later arrivals now change when a hidden
    customer learns her place, so her benefit depends both on her position and
    on the queue's length. Its mean is still a sum over the stationary
    distribution p(n, i). She gains what she would by always staying, plus what
    she saves by reneging. And what all joiners save in a unit of time can be
    counted where it happens, at the moments when a long queue is shown::

        benefit = R - f_e - f_s
                  - C (E[N given hidden] + 1) / mu
                  + saved / (lam q P(hidden))

        saved = sum over n_s < j <= n of
            theta(n) p(n, 0) (r - R + f_s + C j / mu)

    At q = 0 the last term of the benefit is 0/0, and its limit is taken.

    Parameters
    ----------
    model : Model
        The queue, and the constant rate for any list that is left out.
    q : float
        The probability that an uninformed customer joins, from 0 to 1.
    theta : sequence of float, optional
        The rates at which a hidden period ends, as for `equilibria`.
    zeta : sequence of float, optional
        The rates at which a shown period ends, as for `equilibria`.

    Returns
    -------
    Outcome
        The measures. With neither list they are those of ``model.outcome(q)``.
        If the queue grows without bound, the benefit is -inf.

    Raises
    ------
    ParameterError
        If `q` is not a probability, or for the reasons given in `equilibria`.

    Examples
    --------
    Rates that do not vary give the paper's model:

    >>> from altq import Model, control
    >>> m = Model(lam=2, mu=1, R=6, C=1, f_e=2, theta=1, zeta=1)
    >>> out = control.outcome(m, 0.5, theta=[1, 1], zeta=[1, 1])
    >>> abs(out.benefit - m.outcome(0.5).benefit) < 1e-9
    True
    """
    return _solver(model, theta, zeta)(check_probability("q", q))


def equilibria(model: Model, theta: Rates = None, zeta: Rates = None) -> list[Outcome[float]]:
    """Search for every equilibrium when the switching depends on the queue's length.

    With the benefit of joining from `outcome`, a joining probability q is an
    equilibrium in any of these cases::

        q = 0        and  benefit(0) <= 0
        0 < q < 1    and  benefit(q) = 0
        q = 1        and  benefit(1) >= 0

    Unlike in Theorem 4.1, the benefit need not fall as q rises, so there can be
    several equilibria. The search takes 200 steps over [0, 1], and 200 more up
    to a load lam q / mu of 2 if that comes sooner. It solves for each change of
    sign, and refines each turning point in case it hides two more roots. It
    could still miss roots in a wiggle narrower than a step.

    Parameters
    ----------
    model : Model
        The queue, and the constant rate for any list that is left out.
    theta : sequence of float, optional
        Entry n is the rate at which a hidden period ends while n customers are
        present. The last entry repeats for all longer queues, and a single
        number is a constant rate.
    zeta : sequence of float, optional
        The same for the rate at which a shown period ends.

    Returns
    -------
    list of Outcome
        Every equilibrium that the search finds, in order of q. There is at least
        one.

    Raises
    ------
    ParameterError
        If a rate is negative, or is infinite while rates vary; if a list is empty
        or has more than 2,000 entries, or n_e is above 2,000; or if rates vary
        and `zeta` is 0 at every length up to n_e, so that a queue once shown is
        never hidden again.

    Examples
    --------
    >>> from altq import Model, control
    >>> m = Model(lam=2, mu=1, R=6, C=1, f_e=2, theta=1, zeta=1)
    >>> rates = {"theta": [0.2] * 6 + [1, 3], "zeta": [2, 1, 0.5]}
    >>> [round(eq.q, 6) for eq in control.equilibria(m, **rates)]
    [0.595384]
    """
    check_model(model)
    if theta is None and zeta is None:
        return list(_equilibria(model, None, None))
    return list(_equilibria(model, *map(tuple, check_rates(model, theta, zeta))))


@lru_cache(maxsize=256)
def _equilibria(model: Model, theta: Rates, zeta: Rates) -> list[Outcome[float]]:
    """The search of `equilibria`. Looking for the best rule asks about each rule for every goal."""
    solve = _solver(model, theta, zeta)
    found = sorted(scan(system_of(model), lambda q: solve(q).benefit, STEPS))
    return [at_equilibrium(solve(q), FLOATS) for q in found]


def show_when(when: str, low: int, high: int, rate: float) -> dict[str, list[float]]:
    """Make the rates that show the queue only when it is short, or only when long.

    Short means at most `low` present, and long at least `high`. While the
    queue is in the wrong mode for its length, the operator switches at `rate`.
    Between the two lengths the mode stays as it is, so `high` above `low` + 1
    gives hysteresis, as in a thermostat. For the rule "long"::

        theta(n) = rate if n >= high, and otherwise 0
        zeta(n)  = rate if n <= low,  and otherwise 0

    The rule "short" swaps the two.

    Parameters
    ----------
    when : {"short", "long"}
        When the queue is to be shown.
    low : int
        The greatest length that counts as short, 0 or more.
    high : int
        The least length that counts as long: above `low`, and below 2,000.
    rate : float
        How fast the operator reacts. A switch takes 1/rate on average.

    Returns
    -------
    dict of str to list of float
        The lists "theta" and "zeta", to pass as keyword arguments to
        `equilibria`, `outcome` or `altq.simulate`.

    Raises
    ------
    ParameterError
        If the rule is unknown, a length is out of range, or the rate is not
        positive and finite.

    Examples
    --------
    >>> from altq import control
    >>> control.show_when("long", 0, 2, 5)
    {'theta': [0.0, 0.0, 5.0], 'zeta': [5.0, 0.0]}
    """
    check_choice(when, ("short", "long"), "rule")
    low = check_integer("low", low, 0, MAX_LEVELS - 2)
    high = check_integer("high", high, low + 1, MAX_LEVELS - 1)
    rate = check_positive("rate", rate)
    short, long = [rate] * (low + 1) + [0.0], [0.0] * high + [rate]
    return {"theta": short, "zeta": long} if when == "short" else {"theta": long, "zeta": short}


def check_rates(m: Model, theta: Rates, zeta: Rates) -> tuple[list[float], list[float]]:
    """Check theta and zeta and return them as lists of floats. None is the model's own rate."""
    check_one_server(m)

    def check(name: str, given: Any) -> list[float]:
        listed = as_sequence(getattr(m, name) if given is None else given)
        if not 0 < len(listed) <= MAX_LEVELS:
            raise ParameterError(f"{name} has {len(listed):,} rates: give 1 to {MAX_LEVELS:,}")
        rates = [check_number(f"{name}[{n}]", x) for n, x in enumerate(listed)]
        for n, x in enumerate(rates):
            if x not in (0, math.inf) and not SMALLEST <= x <= LARGEST:
                raise ParameterError(
                    f"{name}[{n}] = {format_number(x)} must be 0, or between 1e-50 and 1e50"
                )
        return rates

    return check("theta", theta), check("zeta", zeta)


def _solver(m: Model, theta: Rates, zeta: Rates) -> Callable[[float], Outcome[float]]:
    """Check the rates, and return the function that gives the Outcome under them at any q."""
    check_model(m)
    if theta is None and zeta is None:
        return m.outcome
    shows, hides = check_rates(m, theta, zeta)
    if len(set(shows)) == len(set(hides)) == 1 and {0, math.inf} & {shows[0], hides[0]}:
        return m.replace(theta=shows[0], zeta=hides[0]).outcome  # one of the paper's limits
    for name, rates in (("theta", shows), ("zeta", hides)):
        if math.inf in rates:
            raise ParameterError(
                f"{name}[{rates.index(math.inf)}] = inf must be finite when rates vary"
            )
    if not any(hides[: m.n_e + 1]):
        raise ParameterError(
            f"zeta is 0 at every length up to n_e = {m.n_e}, so once shown the queue is never "
            "hidden again: that is the model with zeta = 0"
        )
    size = max(check_integer("n_e", m.n_e, 1, MAX_LEVELS) + 1, len(shows), len(hides))
    shows, hides = (rates + rates[-1:] * (size - len(rates)) for rates in (shows, hides))
    # From the last entry on, this is the paper's model. With theta = 0 there, zeta has no effect.
    s = system_of(m.replace(theta=shows[-1], zeta=hides[-1] if shows[-1] else m.mu))

    # The saving for each joiner is 0/0 at q = 0. A float cannot tell this q from that limit.
    hardly = 1e-30 * min(1, m.mu / m.lam)

    def solve(q: float) -> Outcome[float]:
        if not stable(s, q):
            return make_outcome(s, q, -math.inf, s.mu, 0.0, math.inf)
        benefit, *measures = _measure(s, q, shows, hides)
        return make_outcome(s, q, benefit if q else _measure(s, hardly, shows, hides)[0], *measures)

    return solve


def _measure(
    s: Any, q: float, theta: list[float], zeta: list[float]
) -> tuple[float, float, float, float]:
    """The benefit, throughput, reneging rate and mean number, eliminating levels from the top."""
    a, mu, last = s.lam * q, s.mu, len(theta) - 1
    up = upper(s.race, a / mu, max(s.n_s - last, 0), FLOATS)
    show, hide, steps = theta[last] * up.boost, zeta[last] * (last <= s.n_s), []
    for n in reversed(range(last)):
        total, informed = mu + show + hide, s.lam * (n < s.n_e)
        steps.append((show / total, hide / total, mu / total, informed))
        show, hide = theta[n] + a * show / total, zeta[n] * (n <= s.n_s) + informed * hide / total

    p = [(hide / (show + hide), show / (show + hide))] if show + hide else [(0.0, 0.0)]
    for n, (shows, hides, neither, informed) in enumerate(reversed(steps), 1):
        blind, seeing = a * p[-1][0] / mu, informed * p[-1][1] / mu
        shown = blind * shows + seeing * (neither + shows)
        p.append((blind * (neither + hides) + seeing * hides, shown * (n <= s.n_s)))
        if (size := sum(p[-1])) > 1e50:
            p = [(x / size, y / size) for x, y in p]
    edge = p[-1][0]
    p = [(x * up.first, y * up.first) for x, y in p]
    middle, excess, beyond = edge * up.middle, edge * up.excess, edge * up.beyond
    odds = up.tail.odds
    start = min(max(s.n_s, last), NEARLY_INFINITE)  # the geometric tail starts there

    hidden = sum(x for x, _ in p[:-1]) + middle + beyond
    if not hidden:
        raise ParameterError("zeta hides the queue too rarely for the benefit to be computed")
    found = sum(n * x for n, (x, _) in enumerate(p[:-1])) + last * middle + excess
    found += (start + odds) * beyond
    over = beyond * odds / (1 + odds)
    busy = sum(x + y for x, y in p[1:]) + a / mu * middle + over
    mean = sum(n * (x + y) for n, (x, y) in enumerate(p)) + over * (start + 1 + odds)
    mean += a / mu * ((last + 1) * middle + excess)

    # When k customers renege together they save k first + (C/mu) k (k + 1)/2 between them.
    leaving = pairs = saved = 0.0
    if s.n_s < math.inf:
        for n in range(s.n_s + 1, last):
            k = n - s.n_s
            leaving += theta[n] * p[n][0] * k
            pairs += theta[n] * p[n][0] * k * (k + 1)
        k = start - s.n_s + odds
        leaving += theta[last] * beyond * k
        pairs += theta[last] * beyond * (k * (k + 1) + odds * (1 + odds))
        saved = leaving * (s.refund - s.f_e - gain_if_served(s, s.n_s)) + pairs * s.C / (2 * mu)
    total = busy + sum(p[0])
    benefit = gain_if_served(s, found / hidden + 1) + (saved / hidden / a if a else 0.0)
    return benefit, mu * busy / total, leaving / total, mean / total
