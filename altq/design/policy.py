"""A recommended policy, and the words in which it is given."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from operator import methodcaller

from ..core.formatting import percent, pluralize, short
from ..core.model import Model, given_values
from ..core.outcome import Outcome
from ..core.parameters import CLASSIC, on_a_jump

Solver = Callable[[Model], Outcome[float]]

NOISE = 1e-8  # a relative gain smaller than this does not displace a simpler policy


@dataclass(frozen=True)
class Policy:
    """The best information policy for a goal, as `best` returns it.

    Printing it gives the recommendation in words, with what it costs: where it
    does worse than a classic queue, and how many customers it makes renege.

    Attributes
    ----------
    goal : str
        What was maximized: "throughput", "surplus", "revenue" or "welfare".
    kind : str
        "always show", "never show" or "alternate".
    model : Model
        The system under this policy.
    value : float
        The goal's value in equilibrium, less the cost of showing.
    lead : float
        By how much that value beats the better classic queue. If the policy is
        itself a classic queue, by how much it beats the other one.
    """

    goal: str
    kind: str
    model: Model
    value: float
    lead: float
    # How a model's equilibrium is found. `altq.robustness` has other ways.
    _solve: Solver = field(default=methodcaller("equilibrium"), repr=False, compare=False)

    @property
    def gamma(self) -> float:
        """The share of time for which the policy shows the queue.

        Returns
        -------
        float
            From 0 to 1. It is 0 both for "never show" and for instant
            announcements, which `kind` tells apart.
        """
        return self.model.gamma

    @property
    def B(self) -> float:
        """The mean length of a cycle of one hidden and one shown period.

        Returns
        -------
        float
            The length 1/theta + 1/zeta. It is 0 for infinitely fast switching, and
            inf for a policy that never switches.
        """
        return self.model.B

    @property
    def limit(self) -> str:
        """The limit, if any, in which alternation reaches its best value.

        The best policy often lies on an edge that a real display can only
        approach. "B → 0" means switching as fast as possible, and "γ → 0" means
        showing the queue only for an instant at a time.

        Returns
        -------
        str
            "B → 0", "γ → 0" or "γ → 0 and B → 0". It is "" for a policy on neither
            edge, and for a classic queue.
        """
        edges = {"γ → 0": self.gamma == 0, "B → 0": self.B == 0}
        return " and ".join(name for name, on in edges.items() if on and self.kind == "alternate")

    def __str__(self) -> str:
        m, goal = self.model, self.goal
        if goal == "revenue" and m.f_e == m.f_s == 0 and m.r in (0, -math.inf):
            return "For revenue there is nothing to gain: with no fees and no penalty, nobody pays."
        ours = self._solve(m)
        classics = {name: self._solve(m.replace(**limit)) for name, limit in CLASSIC.items()}
        sentences = [
            f"For {goal}, {self._action()}.",
            self._gain(ours, classics["never shown"]),
            self._price(ours, classics),
            on_a_jump(given_values(m.replace(gamma=0.5, B=1))),  # any policy might have been chosen
        ]
        return " ".join(filter(None, sentences))

    def _action(self) -> str:
        if self.kind != "alternate":
            return f"{self.kind} the queue"
        verb, share = ("show", self.gamma) if self.gamma < 0.9 else ("hide", 1 - self.gamma)
        part = f"{verb} the queue {percent(share)} of the time"
        cycle = f"{pluralize(float(f'{self.B:.2g}'), 'unit')} of time"
        return {
            "": f"{part}, switching at random, with a mean cycle of {cycle}",
            "B → 0": f"{part}, switching as fast as you can",
            "γ → 0": f"hide the queue, but announce positions at random times, {cycle} apart on "
            "average",
            "γ → 0 and B → 0": "tell customers their position just after they join",
        }[self.limit] + f" (the limit {self.limit})" * bool(self.limit)

    def _gain(self, ours: Outcome[float], hidden: Outcome[float]) -> str:
        other = self.value - self.lead  # a queue that is never shown has no cost of showing
        rival = "never" if math.isclose(other, getattr(hidden, self.goal)) else "always"
        rival = {"always show": "never", "never show": "always"}.get(self.kind, rival)
        what = f"gives a {self.goal} of {short(self.value, 3)}"
        if self.goal == "throughput":
            what = f"serves {pluralize(float(f'{self.value:.3g}'), 'customer')}"
        net = ", net of the cost of showing" * (
            not math.isclose(self.value, getattr(ours, self.goal))
        )
        margin = f"{short(self.lead, 2)} more than"
        if self.lead <= NOISE * abs(self.value):
            margin = "the same as"
        elif other > self.lead:
            margin = f"{short(self.lead, 2)} ({percent(self.lead / other)}) more than"
        return f"That {what} per unit of time{net}, which is {margin} {rival} showing it."

    def _price(self, ours: Outcome[float], classics: dict[str, Outcome[float]]) -> str:
        losses = []
        for measure in (x for x in ("throughput", "surplus") if x != self.goal):
            most, name = max((getattr(out, measure), name) for name, out in classics.items())
            left = getattr(ours, measure)
            texts = [short(x * (abs(x) > NOISE * most), 3) for x in (most, left)]
            if left < most and len(set(texts)) == 2:
                losses.append(
                    f"the {measure} falls from {texts[0]} per unit of time ({name}) to {texts[1]}"
                )
        if (share := ours.reneging_rate / self.model.lam) >= 0.0005:
            losses.append(f"{percent(share)} of the customers join but then walk out")
        return f"In return, {', and '.join(losses)}." if losses else ""
