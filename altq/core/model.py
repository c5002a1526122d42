"""`Model`, the class through which users reach the solver, and helpers that look inside one.

The helpers are internal, and no other module touches a Model's private attributes.
"""

from collections.abc import Iterable, Mapping
from dataclasses import FrozenInstanceError
from functools import cache
from typing import TYPE_CHECKING, Any

from . import joining_benefit, parameters
from .equilibrium import joining_probability, stable
from .experience import Experience, experience
from .formatting import format_number
from .numerical_tools import FLOATS, reciprocal
from .outcome import Outcome, at_equilibrium, equilibrium, measure, of_model
from .parameters import CYCLE, NAMES, RATES, System
from .stationary import Stationary, stationary
from .validation import ParameterError, check_integer, check_probability

if TYPE_CHECKING:
    from .appendix import GeneratingFunctions


class Model:
    """An M/M/1 queue whose length is hidden and shown in turn.

    Customers arrive as a Poisson process, and one server serves them in order
    of arrival, with exponential service times. Hidden periods and shown
    periods alternate, and their lengths are exponential too. Each customer
    does what is best for herself on average (Section 2).

    A customer who arrives in a shown period is *informed*. She joins if her
    position, counting herself, would be at most `n_e`, and otherwise she
    *balks*. One who arrives in a hidden period is *uninformed*, and joins with
    some probability q. When the queue is next shown, she *reneges* (leaves
    unserved) if her position is beyond `n_s`. Each threshold is the last
    position at which service is worth the wait::

        n_e = floor(mu (R - f_e - f_s) / C)      (2.3)
        n_s = floor(mu (R - r - f_s) / C)        (2.4)

    That leaves only q unknown, and `equilibrium` finds it.

    The paper has one server. With ``servers=c``, there are c of them behind the
    one queue. A position then counts those in service too, and c mu takes the
    place of mu in (2.3) and (2.4). A function that is worked out only for one
    server refuses such a model.

    Every argument is given by keyword. Describe the switching either by
    `theta` and `zeta`, or by `gamma` and `B`. The two pairs are related by::

        gamma = theta / (theta + zeta)
        B     = 1/theta + 1/zeta

    All twelve parameters can then be read as attributes. A model cannot be
    changed, but `replace` makes a changed copy.

    Parameters
    ----------
    lam : float
        The arrival rate, above 0.
    mu : float
        The rate of each server, above 0. A service takes 1/mu on average.
    R : float
        What service is worth to a customer. Condition (2.1) asks for
        ``R > f_e + f_s + C/mu``, so that an empty queue is worth joining.
    C : float
        What a unit of time in the system costs her, in service too. Above 0.
    f_e : float, default 0
        The entrance fee, paid by everyone who joins.
    f_s : float, default 0
        The service fee, paid only by those who are served.
    r : float, default 0
        The refund on reneging, at most `f_e` by condition (2.2). A negative
        refund is a penalty, and ``-math.inf`` forbids reneging.
    theta : float
        The rate at which a hidden period ends, from 0 to ``math.inf``.
    zeta : float
        The rate at which a shown period ends, from 0 to ``math.inf``.
    gamma : float
        The share of time for which the queue is shown, from 0 to 1.
    B : float
        The mean length of a cycle, which is one hidden and one shown period.
        It is finite, and at least 0.
    servers : int, default 1
        The number of servers.
    misspelt : float
        Any other keyword argument. It is refused, with the nearest right name.

    Attributes
    ----------
    n_e : int
        The last position at which an informed customer joins (2.3).
    n_s : int | float
        The last position at which a customer stays once she sees it (2.4). It
        is at least `n_e`, and is inf if `r` is -inf.

    Raises
    ------
    ParameterError
        If a parameter is missing, is not a number or breaks a rule. Besides the
        rules above, a size other than 0 or inf must lie between 1e-50 and 1e50,
        `n_e` may be at most a million, and a finite `n_s` at most 1e12.

    Notes
    -----
    The ends of the ranges are solved exactly, as limits:

    - ``theta=0``: the queue is never shown.
    - ``zeta=0``, or ``gamma=1``: the queue is always shown.
    - ``zeta=math.inf``, or ``gamma=0``: a shown period is an instant
      announcement. Nobody sees the queue on arrival, but those who wait learn
      their positions at rate theta, which is 1/B. So ``gamma=0`` is not the
      queue that is never shown.
    - ``B=0``: switching is infinitely fast. Each arrival is informed with
      probability gamma, and the others learn their positions just after joining.

    `theta` and `zeta` cannot both be 0 or both be inf, since that would leave
    gamma undefined.

    Examples
    --------
    Here n_e = floor(7 - 5) and n_s = floor(7 - 2.5):

    >>> from altq import Model
    >>> m = Model(lam=1.3, mu=1, R=7, C=1, f_e=5, r=2.5, theta=1, zeta=10)
    >>> m.n_e, m.n_s
    (2, 4)
    >>> round(m.gamma, 4), round(m.B, 4)
    (0.0909, 1.1)
    """

    lam: float
    mu: float
    R: float
    C: float
    f_e: float
    f_s: float
    r: float
    theta: float
    zeta: float
    gamma: float
    B: float
    servers: int = 1
    n_e: int
    n_s: float
    _given: dict[str, float]
    _system: System

    def __init__(
        self,
        *,
        lam: float | None = None,
        mu: float | None = None,
        R: float | None = None,
        C: float | None = None,
        f_e: float = 0,
        f_s: float = 0,
        r: float = 0,
        theta: float | None = None,
        zeta: float | None = None,
        gamma: float | None = None,
        B: float | None = None,
        servers: float = 1,
        **misspelt: float,
    ) -> None:
        named = zip(NAMES, (lam, mu, R, C, f_e, f_s, r, theta, zeta, gamma, B), strict=False)
        given = {k: x for k, x in named if x is not None or k in ("f_e", "f_s", "r")}
        if type(servers) is not int or servers != 1:
            given["servers"] = servers
        self._fill(parameters.check_parameters(given | misspelt))

    def _fill(self, given: dict[str, float]) -> None:
        s = parameters.derive(given, FLOATS)
        if s.servers == 1:  # the paper's model is the same, whether or not it names its server
            given.pop("servers", None)
        cycle = reciprocal(s.theta, FLOATS) + reciprocal(s.zeta, FLOATS)
        vars(self).update(theta=s.theta, zeta=s.zeta, gamma=s.gamma, B=cycle, n_e=s.n_e, n_s=s.n_s)
        vars(self).update(given, servers=s.servers, _given=given, _system=s)

    def replace(self, **changes: float) -> "Model":
        """Return a copy of the model with some parameters changed.

        The switching can be changed in either notation, whichever the model was
        made with. Changing one of `theta` and `zeta` keeps the other, and likewise
        for `gamma` and `B`.

        Parameters
        ----------
        changes : float
            Keyword arguments: any parameters of `Model`, with their new values.

        Returns
        -------
        Model
            The new model. The original stays as it was.

        Raises
        ------
        ParameterError
            If the new model breaks a rule, or the changes mix the two notations.

        Examples
        --------
        A new gamma keeps B = 1/2 + 1/2, so both rates change:

        >>> from altq import Model
        >>> m = Model(lam=1, mu=1, R=4, C=1, theta=2, zeta=2)
        >>> other = m.replace(gamma=0.25)
        >>> other.B, round(other.theta, 4), other.zeta
        (1.0, 1.3333, 4.0)
        """
        return Model(**kept_values(self, changes), **changes)

    def conditional_benefit(self, n: int) -> float:
        """Return the expected net benefit of joining n others while they are hidden.

        This is U(n) of Theorem 3.1, equation (3.2). If n < n_s, the customer is
        sure to stay, and pays for the time of n + 1 services::

            U(n) = R - f_e - f_s - C (n + 1) / mu

        If n >= n_s, she stays only if n + 1 - n_s services end before the hidden
        period does. Each of them wins that race with probability w::

            U(n)  = worst + lead * w^(n + 1 - n_s)

            w     = mu / (mu + theta)
            worst = r - f_e - C/theta
            lead  = R - r - f_s - C n_s/mu + C/theta

        Here `worst` is the payoff of someone so far back that she surely reneges,
        and `lead` is how much better off a customer in position n_s is. With
        theta = 0 or r = -inf nobody reneges, and the first formula holds for all n.

        With c servers, c mu takes the place of mu, and U(n) = U(c - 1) for n < c,
        since she is then served at once.

        Parameters
        ----------
        n : int
            The number of customers already present, 0 or more. She cannot see it.

        Returns
        -------
        float
            Her expected reward and refund, less her fees and her cost of waiting.
            It never rises with n (Proposition 4.2), and does not depend on q.

        Raises
        ------
        ParameterError
            If `n` is not a whole number of at least 0.

        Examples
        --------
        At the book's repair desk, n_s = 7, worst = -19, lead = 13 and w = 3/4:

        >>> from altq.experiments import DESK
        >>> [round(DESK.conditional_benefit(n), 4) for n in (6, 7, 100)]
        [-6.0, -9.25, -19.0]
        """
        return joining_benefit.conditional(self._system, check_integer("n", n, 0))

    def stationary(self, q: float) -> Stationary:
        """Return the long-run distribution of the queue at joining probability q.

        The state is a pair (n, i): n customers are present, and the queue is shown
        (i = 1) or hidden (i = 0). Its probability p(n, i) is the long-run share of
        time spent there. The probabilities solve the balance equations (3.6) to
        (3.13), which say that each state is left as often as it is entered, and
        they sum to 1 (3.14). For a hidden state with 1 <= n <= n_s, for example::

            (lam q + mu + theta) p(n, 0)                (3.12)
              = lam q p(n-1, 0) + mu p(n+1, 0) + zeta p(n, 1)

        The queue is not cut off at any length: its tail is summed exactly.

        Parameters
        ----------
        q : float
            The probability that an uninformed customer joins, from 0 to 1.

        Returns
        -------
        Stationary
            The distribution, which you call as ``p(n, i)``.

        Raises
        ------
        ParameterError
            If `q` is not a probability, or the queue grows without bound. That
            happens only if nobody reneges (theta = 0 or r = -inf) and
            ``lam q (1 - gamma) >= servers * mu``.

        Examples
        --------
        A queue that is never shown is a plain M/M/1 queue, here at load 1/2:

        >>> from altq import Model
        >>> p = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1).stationary(0.5)
        >>> [round(p(n, 0), 4) for n in range(3)]
        [0.5, 0.25, 0.125]
        """
        return stationary(self._system, self._stable(q))

    def generating_functions(self, q: float) -> "GeneratingFunctions":
        """Solve the queue by the generating functions of the paper's appendix.

        This is a second route to the distribution that `stationary` gives. Five
        power series with the p(n, i) as coefficients, (3.24) and (3.25), are each
        a ratio of polynomials, (A.15) to (A.17), in which only nine probabilities
        are unknown. Those follow from (A.18) to (A.20) and a total of 1.

        The method loses many digits, so it runs in decimal arithmetic with 120
        digits or more, and is much slower than `stationary`. Cases that the
        formulas exclude, such as q = 0 or an infinite rate, are solved a relative
        1e-40 away, which changes no digit of a float. A root or a probability
        whose limit is 0 or infinite is given as that limit.

        Parameters
        ----------
        q : float
            The probability that an uninformed customer joins, from 0 to 1.

        Returns
        -------
        GeneratingFunctions
            The roots, the boundary probabilities and the five functions.

        Raises
        ------
        ParameterError
            If `stationary` would refuse `q`, if r = -inf makes n_s infinite, if there
            are several servers, or if even 1,920 digits do not give an accurate answer.

        Examples
        --------
        >>> from altq.experiments import DESK
        >>> P, p = DESK.generating_functions(0.5), DESK.stationary(0.5)
        >>> abs(P.boundary["p(0, 0)"] - p(0, 0)) < 1e-12
        True
        """
        from .appendix import solve_with_limits

        check_one_server(self)
        return solve_with_limits(self._system, self._stable(q))

    def outcome(self, q: float, method: str = "auto") -> Outcome[float]:
        """Return the queue's long-run performance at joining probability q.

        Customers keep to the thresholds n_e and n_s, and the uninformed join with
        probability q, whether or not that is in their interest. The field
        `benefit` says whether it is. It is the mean of `conditional_benefit`, U(n),
        over the queue that an uninformed arrival finds (3.21, Theorem 3.2)::

            benefit = sum over n of p(n, 0) U(n) / (1 - gamma)

        `Outcome` gives the formulas for the other fields.

        Parameters
        ----------
        q : float
            The probability that an uninformed customer joins, from 0 to 1.
        method : {"auto", "qbd", "gf"}, default "auto"
            ``"qbd"`` solves the censored quasi-birth-death chain of Figure 2, by
            eliminating one queue length after another. ``"gf"`` uses the generating
            functions of the paper's appendix. ``"auto"`` takes ``"qbd"``, which
            covers every model.

        Returns
        -------
        Outcome
            The measures, as floats. If the queue grows without bound, the
            servers never rest, the mean number is inf and the benefit is -inf.

        Raises
        ------
        ParameterError
            If `q` is not a probability, if the method is unknown, or where ``"gf"``
            cannot be accurate (see `generating_functions`).

        Examples
        --------
        In an M/M/1 queue at load 1/2, a customer stays for 2 units of time:

        >>> from altq import Model
        >>> out = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1).outcome(0.5)
        >>> round(out.throughput, 4), round(out.benefit, 4)
        (0.5, 2.0)
        """
        q = check_probability("q", q)
        if _by_appendix(self, method) and stable(self._system, q):
            from .appendix import solve

            return of_model(solve(self._system, q).outcome, self._given)
        return of_model(measure(self._system, q, FLOATS), self._given)

    def equilibrium(self, method: str = "auto") -> Outcome[float]:
        """Return the queue's long-run performance when customers act selfishly.

        In equilibrium no customer can gain by acting differently from the rest.
        The more uninformed customers join, the longer the queue, so the benefit of
        joining falls as q rises (Proposition 4.3). Exactly one joining probability
        q_e is therefore a best response to itself (Theorem 4.1)::

            q_e = 0    if benefit(0) <= 0
            q_e = 1    if benefit(1) >= 0
            otherwise, q_e solves benefit(q_e) = 0

        Here benefit(q) is ``outcome(q).benefit``. In the last case the equilibrium
        is called *mixed*: so many join that joining is no better than balking.

        Parameters
        ----------
        method : {"auto", "qbd", "gf"}, default "auto"
            How to solve the queue at each q, as for `outcome`.

        Returns
        -------
        Outcome
            The measures at q_e, which is the field `q`. The benefit of a mixed
            equilibrium is reported as exactly 0. If the queue is always shown, `q`
            is a limit: what a very rare uninformed customer would do. When printed, it
            also says if the model sits on a jump of n_e or n_s.

        Raises
        ------
        ParameterError
            If the method is unknown, or where ``"gf"`` cannot be accurate.

        Examples
        --------
        If the queue is never shown, customers join until the cost of waiting,
        C / (mu - lam q), uses up the whole of R:

        >>> from altq import Model
        >>> eq = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1).equilibrium()
        >>> round(eq.q, 6), eq.benefit
        (0.75, 0.0)
        """
        if not _by_appendix(self, method):
            return of_model(equilibrium(self._system, FLOATS), self._given)
        outcome = cache(lambda q: self.outcome(q, method))  # the search ends at a q that it tried
        q = joining_probability(self._system, lambda q: outcome(q).benefit, FLOATS)
        return of_model(at_equilibrium(outcome(q), FLOATS), self._given)

    def experience(self) -> Experience[float]:
        """Return what becomes of the customers in equilibrium, and how long they wait.

        With c servers, a customer who joins in position k <= n_s waits for k - c
        services to end, each after an exponential time of rate c mu. From further
        back she is served only if she first wins k - n_s races against the display,
        each of which lasts an exponential time of rate c mu + theta. The wait's
        distribution is the mixture of these, and the queue is not cut off to find it.

        Returns
        -------
        Experience
            The shares who are served, balk and renege, with the mean wait and a method
            for any quantile of the wait.

        Examples
        --------
        In an M/M/1 queue at load 1/2, half do not wait, and the others wait an
        exponential time of mean 2. So one in ten waits longer than 2 log 5:

        >>> from altq import Model
        >>> seen = Model(lam=0.5, mu=1, R=4, C=1, theta=0, zeta=1).experience()
        >>> round(seen.mean_wait, 4), round(seen.wait_quantile(0.9), 4)
        (1.0, 3.2189)
        """
        return of_model(experience(self._system, self.equilibrium().q), self._given)

    def _stable(self, q: float) -> float:
        q = check_probability("q", q)
        if not stable(self._system, q):
            raise ParameterError(
                f"q = {format_number(q)} has no stationary distribution: nobody reneges, so the "
                f"queue grows without bound unless q < {self._system.capacity:.6g}"
            )
        return q

    def __setattr__(self, name: str, value: Any = None) -> None:
        raise FrozenInstanceError(f"a Model is immutable: use replace({name}=...)")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._given == other._given

    def __hash__(self) -> int:
        return hash(tuple(self._given.items()))

    def __repr__(self) -> str:
        return f"Model({', '.join(f'{k}={format_number(x)}' for k, x in self._given.items())})"


def check_model(m: Any) -> None:
    """Refuse anything but a Model, as the first argument of a public function."""
    if not isinstance(m, Model):
        raise ParameterError(f"the first argument must be a Model, not {m!r:.60}")


def check_one_server(m: Any) -> None:
    """Refuse anything but a Model with one server, where only that case is worked out."""
    check_model(m)
    if m.servers > 1:
        raise ParameterError(f"servers = {m.servers} cannot be used: this is for one server only")


def given_values(m: Model) -> dict[str, float]:
    """The parameters that make `m`: with theta and zeta or with gamma and B, as it was given."""
    return dict(m._given)


def kept_values(m: Model, changed: Iterable[str]) -> dict[str, float]:
    """The parameters that stay as they are when those named are changed."""
    names = set(changed)
    pairs = [pair for pair in (RATES, CYCLE) if not names.isdisjoint(pair)]
    kept = {k: x for k, x in m._given.items() if not (pairs and k in RATES + CYCLE)}
    if len(pairs) == 1:
        kept.update({k: getattr(m, k) for k in pairs[0]})
    return {k: x for k, x in kept.items() if k not in names}


def changed_values(values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`values` with the changes, which may describe the switching in the other way.

    >>> changed_values({"lam": 8, "theta": 2, "zeta": 4}, {"gamma": 0.5})
    {'lam': 8, 'B': 0.75, 'gamma': 0.5}
    """
    for old, new in ((RATES, CYCLE), (CYCLE, RATES)):
        if changes.keys() & new and not (changes.keys() & old or values.keys() & new):
            others = {name: x for name, x in values.items() if name not in old}
            if changes.keys() >= set(new):
                return {**others, **changes}
            if values.keys() >= set(old):
                m = Model(lam=1, mu=1, R=2, C=1, **{name: values[name] for name in old})
                implied = {name: getattr(m, name) for name in new if name not in changes}
                return {**others, **implied, **changes}
    return {**values, **changes}


def system_of(m: Model) -> System:
    """Return the `System` of `m`: its parameters and thresholds in the form that solvers take."""
    return m._system


def load_and_value(m: Model) -> tuple[float, float]:
    """Check a model, and return its load rho and its `value`, which is mu (R - f_e - f_s) / C.

    These describe the queue when time is counted in mean services, and money in the cost of
    waiting for one. In those units a customer who joins n others gains value - n - 1.
    """
    check_one_server(m)
    return m.lam / m.mu, m.n_e + system_of(m).slack


def unchecked_model(values: dict[str, float]) -> Model:
    """A Model made without checking `values`, which must be as `check_parameters` returns them.

    This is for the points of a curve between two checked ends, where the checks would take a
    good part of an explorer's redraw.
    """
    m = Model.__new__(Model)
    m._fill(values)
    return m


def _by_appendix(m: Model, method: str) -> bool:
    """Check the name of a method, and say whether it asks for the generating functions."""
    if not isinstance(method, str) or method not in ("auto", "qbd", "gf"):
        raise ParameterError(f"method = {method!r:.60} must be 'auto', 'qbd' or 'gf'")
    if method == "gf":
        check_one_server(m)
    return method == "gf"
