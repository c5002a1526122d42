"""`Model`, the front of the core, and the functions by which the rest of altq looks inside it.

Those are internal, and no other module touches a Model's private attributes.
"""

from collections.abc import Iterable, Mapping
from dataclasses import FrozenInstanceError
from typing import TYPE_CHECKING, Any

from . import joining_benefit, parameters, stationary
from .equilibrium import joining_probability, stable
from .formatting import format_number
from .numerical_tools import FLOATS, reciprocal
from .outcome import Outcome, at_equilibrium, equilibrium, measure
from .parameters import CYCLE, NAMES, RATES, ParameterError, System

if TYPE_CHECKING:
    from .appendix import GeneratingFunctions


class Model:
    """An M/M/1 queue whose length is hidden and shown in turn. Immutable.

    Give `theta` and `zeta`, or `gamma` and `B`; all four can then be read as attributes.
    The limits of their ranges are solved exactly.

    :param lam: arrival rate.
    :param mu: service rate.
    :param R: value of service. Condition (2.1) asks for R > f_e + f_s + C/mu.
    :param C: cost of a unit of time in the system.
    :param f_e: entrance fee, 0 by default.
    :param f_s: service fee, 0 by default.
    :param r: refund on reneging, 0 by default and at most `f_e` (2.2). A negative refund is a
        penalty, and ``-math.inf`` forbids reneging.
    :param theta: rate at which a hidden period ends, from 0 to ``math.inf``.
    :param zeta: rate at which a shown period ends, from 0 to ``math.inf``.
    :param gamma: share of time shown, theta/(theta + zeta), from 0 to 1.
    :param B: mean length of a cycle, 1/theta + 1/zeta; 0 is the limit of fast switching.
    :raises ParameterError: if a parameter is missing, is not a number or breaks a rule.

    >>> m = Model(lam=1.3, mu=1, R=7, C=1, f_e=5, r=2.5, theta=1, zeta=10)
    >>> m.n_e, m.n_s
    (2, 4)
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
    #: The last position at which an informed customer joins (2.3).
    n_e: int
    #: The last position at which a customer stays once she sees it (2.4); inf if r is -inf.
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
        **misspelt: float,
    ) -> None:
        named = zip(NAMES, (lam, mu, R, C, f_e, f_s, r, theta, zeta, gamma, B), strict=True)
        given = {k: x for k, x in named if x is not None or k in ("f_e", "f_s", "r")}
        self._fill(parameters.check_parameters(given | misspelt))

    def _fill(self, given: dict[str, float]) -> None:
        s = parameters.derive(given, FLOATS)
        cycle = reciprocal(s.theta, FLOATS) + reciprocal(s.zeta, FLOATS)
        vars(self).update(theta=s.theta, zeta=s.zeta, gamma=s.gamma, B=cycle, n_e=s.n_e, n_s=s.n_s)
        vars(self).update(given, _given=given, _system=s)

    def replace(self, **changes: float) -> "Model":
        """A copy with some parameters changed.

        Changing one of `theta` and `zeta` keeps the other, and likewise for `gamma` and `B`.
        """
        return Model(**kept_values(self, changes), **changes)

    def conditional_benefit(self, n: int) -> float:
        """Theorem 3.1: the expected net benefit of joining a hidden queue of n customers."""
        return joining_benefit.conditional(self._system, parameters.check_integer("n", n, 0))

    def stationary(self, q: float) -> stationary.Stationary:
        """The distribution ``p(n, i)`` when uninformed customers join with probability q."""
        return stationary.stationary(self._system, self._stable(q))

    def generating_functions(self, q: float) -> "GeneratingFunctions":
        """The roots, boundary probabilities and generating functions of the paper's appendix."""
        from .appendix import solve

        return solve(self._system, self._stable(q))

    def outcome(self, q: float, method: str = "auto") -> Outcome[float]:
        """The performance when uninformed customers join with probability q.

        :param method: ``"qbd"`` eliminates the levels of the censored chain, ``"gf"`` uses the
            generating functions of the paper's appendix, and ``"auto"`` takes ``"qbd"``, which
            covers every model. ``"gf"`` raises `ParameterError` where it cannot be accurate.
        """
        q = parameters.check_probability("q", q)
        if _by_appendix(method) and stable(self._system, q):
            return self.generating_functions(q).outcome
        return measure(self._system, q, FLOATS)

    def equilibrium(self, method: str = "auto") -> Outcome[float]:
        """Theorem 4.1: the performance at the equilibrium q. `method` is as for `outcome`."""
        if not _by_appendix(method):
            return equilibrium(self._system, FLOATS)
        q = joining_probability(self._system, lambda q: self.outcome(q, method).benefit, FLOATS)
        return at_equilibrium(self.outcome(q, method), FLOATS)

    def _stable(self, q: float) -> float:
        q = parameters.check_probability("q", q)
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
    """`m` as the solvers take it."""
    return m._system


def unchecked_model(values: dict[str, float]) -> Model:
    """A Model made without checking `values`, which must be as `check_parameters` returns them.

    This is for the points of a curve between two checked ends, where the checks would take a
    good part of an explorer's redraw.
    """
    m = Model.__new__(Model)
    m._fill(values)
    return m


def _by_appendix(method: str) -> bool:
    if not isinstance(method, str) or method not in ("auto", "qbd", "gf"):
        raise ParameterError(f"method = {method!r:.60} must be 'auto', 'qbd' or 'gf'")
    return method == "gf"
