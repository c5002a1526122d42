"""The performance measures of Section 5."""

import math
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar

from .equilibrium import joining_probability, stable
from .joining_benefit import unconditional, without_news
from .numerical_tools import Real
from .parameters import System, on_a_jump
from .stationary import NEARLY_INFINITE, Solution, solve

T = TypeVar("T")
M = TypeVar("M", bound="Measures")

MEANINGS = {
    "q": "probability that an uninformed customer joins",
    "benefit": "her expected net benefit if she does",
    "throughput": "services completed per unit of time",
    "reneging_rate": "customers who leave unserved, per unit of time",
    "mean_number": "customers present, on average",
    "welfare": "R throughput + r reneging_rate - C mean_number",
    "surplus": "R throughput - C mean_number",
    "revenue": "fees less refunds, per unit of time",
}


class Measures:
    """A result that prints as a table of its measures, each with its meaning."""

    __slots__ = ("_source",)  # its model's parameters, out of `vars`, which has the measures alone
    _meanings: ClassVar[dict[str, str]]

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_source": getattr(self, "_source", {})}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        of_model(self, vars(self).pop("_source", {}))

    def _remark(self) -> str:
        remark = on_a_jump(source) if (source := getattr(self, "_source", {})) else ""
        return remark and f"\n\n{remark}"

    def _rows(self) -> list[tuple[str, str, str]]:
        def cell(x: Any) -> str:
            return f"array of shape {x.shape}" if getattr(x, "ndim", 0) else f"{x:.6g}"

        return [(name, cell(x), meaning) for name, x, meaning in explained(self)]

    def __str__(self) -> str:
        rows = self._rows()
        width = max(len(value) for _, value, _ in rows)
        lines = (f"{name:14} {value:{width}}  {meaning}" for name, value, meaning in rows)
        return "\n".join(lines) + self._remark()

    def _repr_markdown_(self) -> str:
        rows = [f"| `{name}` | {value} | {meaning} |" for name, value, meaning in self._rows()]
        return "\n".join(["| Field | Value | Meaning |", "|:--|--:|:--|", *rows]) + self._remark()


def of_model(result: M, given: dict[str, float]) -> M:
    """The same result, which will say when it is printed if these parameters sit on a jump."""
    object.__setattr__(result, "_source", given)
    return result


def explained(result: Measures) -> list[tuple[str, Any, str]]:
    """The name, the value and the meaning of each measure of a result."""
    meanings = result._meanings  # noqa: SLF001
    return [(name, getattr(result, name), meaning) for name, meaning in meanings.items()]


@dataclass(frozen=True)
class Outcome(Measures, Generic[T]):
    """The measures of how the queue performs in the long run.

    They are those of Section 5, with surplus and revenue added. In terms of
    the stationary distribution p(n, i)::

        throughput    = mu (1 - p(0, 0) - p(0, 1))
        reneging_rate = theta * sum over n > n_s
                                of (n - n_s) p(n, 0)
        mean_number   = sum of n (p(n, 0) + p(n, 1))

        surplus = R throughput - C mean_number
        welfare = surplus + r reneging_rate
        revenue = (f_e + f_s) throughput
                  + (f_e - r) reneging_rate

    With c servers, the throughput is mu times the mean of min(n, c).

    The fields are floats for a `Model`, arrays for a `sweep` and estimates for
    `simulate`. Printing an Outcome gives a table of them with their meanings.

    If the queue grows without bound, `mean_number` is inf, and the benefit,
    the welfare and the surplus are -inf. If reneging is forbidden, no refund
    is ever paid, and the terms with r are 0.

    Attributes
    ----------
    q : float
        The probability that a customer joins while the queue is hidden.
    benefit : float
        Her expected net benefit if she joins (Theorem 3.2).
    throughput : float
        Services completed per unit of time: the paper's mu_e.
    reneging_rate : float
        Customers who leave unserved, per unit of time: the paper's a_e.
    mean_number : float
        The mean number of customers present, with those in service: E[N].
    welfare : float
        Social welfare per unit of time as the paper prints it, S_e. It counts
        refunds as a gain, but does not count fees as a loss.
    surplus : float
        Social welfare per unit of time with all payments cancelled, since a
        payment only moves money between a customer and the operator.
    revenue : float
        The operator's fees less refunds, per unit of time.
    """

    q: T
    benefit: T
    throughput: T
    reneging_rate: T
    mean_number: T
    welfare: T
    surplus: T
    revenue: T

    _meanings = MEANINGS


class ObservableOutcome(Outcome[float]):
    """The Outcome of a queue in which everybody is informed, so `q` and `benefit` are about all."""

    _meanings = MEANINGS | {"q": "share of arrivals who join", "benefit": "their mean net benefit"}


FIELDS = tuple(f.name for f in fields(Outcome))


def make_outcome(
    s: System, q: Real, benefit: Real, served: Real, reneged: Real, mean: Real
) -> Outcome:
    """The Outcome with these rates of service and reneging and this mean number present."""
    surplus = s.R * served - s.C * mean
    revenue = (s.f_e + s.f_s) * served + (s.f_e - s.refund) * reneged
    return Outcome(
        q, benefit, served, reneged, mean, surplus + s.refund * reneged, surplus, revenue
    )


def measure(s: System, q: Real, xp: Any, solution: Solution | None = None) -> Outcome:
    """Return the Outcome at joining probability q, reusing the `solution` at q if one is given."""
    ok = stable(s, q)
    solution = solution or solve(s, q * ok, xp)
    x, y, low, up, high = solution
    busy = mean = 0.0  # the share of the servers that are busy, and the number present
    for n in range(1, s.n_e + 1):
        level = low * (s.hidden * x[n] + s.gamma * y[n])
        busy += level * n / s.servers if n < s.servers else level
        mean += n * level
    # Above n_e the cut equation gives the whole of level n + 1 as load times p(n, 0).
    load, odds, hidden = s.lam * q / s.mu, up.tail.odds, s.hidden * high
    over = hidden * up.beyond * odds / (1 + odds)  # P(N > n_s)
    busy += hidden * load * up.middle + over
    mean += hidden * load * ((s.n_e + 1) * up.middle + up.excess)
    mean += over * (xp.minimum(s.n_s, NEARLY_INFINITE) + 1 + odds)
    return make_outcome(
        s,
        q,
        xp.where(ok, unconditional(s, solution, xp), -math.inf),
        s.mu * xp.where(ok, xp.minimum(busy, 1.0), 1.0),
        s.lam * q * hidden * up.beyond * s.race.shown_first / up.tail.exits * ok,
        xp.where(ok, mean, math.inf),
    )


def equilibrium(s: System, xp: Any, near: tuple[float, float] | None = None) -> Outcome:
    """The Outcome at q_e. The search usually ends there, and then its last solution is reused."""
    if s.servers > 1 and xp.all((s.gamma == 0) & (s.capacity < math.inf)):  # a shorter way
        q = joining_probability(s, partial(without_news, s), xp, near)
        return at_equilibrium(measure(s, q, xp), xp)
    last: list[Any] = []

    def benefit(q: Real) -> Real:
        last[:] = q, solve(s, q, xp)
        return unconditional(s, last[1], xp)

    q = joining_probability(s, benefit, xp, near)
    return at_equilibrium(measure(s, q, xp, last[1] if xp.all(last[0] == q) else None), xp)


def at_equilibrium(outcome: Outcome, xp: Any) -> Outcome:
    """The same Outcome, with the benefit of a mixed equilibrium as 0 and not as rounding error."""
    mixed = (outcome.q > 0) & (outcome.q < 1)
    return Outcome(**{**vars(outcome), "benefit": xp.where(mixed, 0.0, outcome.benefit)})
