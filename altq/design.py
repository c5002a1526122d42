"""The best information policy for a system: always show, never show, or alternate.

The search covers the edges of the (gamma, B) plane exactly. At gamma = 0 shown periods are instant
announcements, and at B = 0 switching is infinitely fast. The edge B = inf only averages the two
classic queues, so it never beats both.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from . import classic
from .core.formatting import short
from .core.model import Model, check_model
from .core.optimize import maximize
from .core.outcome import Outcome
from .core.parameters import CLASSIC, check_choice, check_nonnegative

__all__ = [
    "GOALS",
    "Contest",
    "Policy",
    "best",
    "best_on_grid",
    "contest",
    "gap_closed",
    "rivals",
    "value",
]

#: What a policy can maximize.
GOALS = ("throughput", "surplus", "revenue")

SHARES = (0, 0.02, 0.08, 0.17, 0.28, 0.39, 0.5, 0.61, 0.72, 0.83, 0.92, 0.98, 1)
CYCLES = 14  # points on the logarithmic grid of B
NOISE = 1e-8  # a relative gain smaller than this does not displace a simpler policy


@dataclass(frozen=True)
class Policy:
    """The best policy for a goal. Printing it gives the recommendation in words."""

    goal: str
    #: "always show", "never show" or "alternate".
    kind: str
    #: The system under this policy.
    model: Model
    #: The goal's value, less the cost of showing.
    value: float
    #: By how much it beats the better classic queue, or, if it is one of them, the other.
    lead: float

    @property
    def gamma(self) -> float:
        """The share of time shown."""
        return self.model.gamma

    @property
    def B(self) -> float:
        """The mean length of a cycle; inf for a policy that never switches."""
        return self.model.B

    @property
    def limit(self) -> str:
        """The limit in which alternation reaches its best value, such as "B → 0"; else ""."""
        edges = {"γ → 0": self.gamma == 0, "B → 0": self.B == 0}
        return " and ".join(name for name, on in edges.items() if on and self.kind == "alternate")

    def __str__(self) -> str:
        share = f"show the queue {short(100 * self.gamma)}% of the time"
        advice = {
            "": f"{share}, in cycles of mean length {short(self.B, 3)}",
            "B → 0": f"{share}, switching as fast as you can",
            "γ → 0": f"hide the queue, but announce positions at rate {short(self.model.theta, 3)}",
            "γ → 0 and B → 0": "tell customers their position just after they join",
        }[self.limit]
        if self.kind != "alternate":
            advice = f"{self.kind} the queue"
        limit = f" (the limit {self.limit})" if self.limit else ""
        rival = "the better" if self.kind == "alternate" else "the other"
        return (
            f"For {self.goal}, {advice}{limit}. That gives {short(self.value)}, which is "
            f"{short(self.lead, 3)} more than {rival} classic queue."
        )


@dataclass(frozen=True)
class Contest:
    """The best policy for a goal, beside the best that two neighbouring models can do."""

    policy: Policy
    #: The best value in the model of Hu, Li and Wang.
    hu_li_wang: float
    #: The best value with announcements.
    announcements: float

    @property
    def rival(self) -> float:
        """The better of those two values."""
        return max(self.hu_li_wang, self.announcements)


def value(model: Model, goal: str, cost: float = 0) -> float:
    """A goal in equilibrium, less `cost` for each unit of time shown, in the goal's own units."""
    check_model(model)
    return _scorer(goal, cost)(model.equilibrium(), model.gamma)


def best(model: Model, goal: str = "throughput", cost: float = 0) -> Policy:
    """The policy that maximizes `value`. The model's own switching is ignored.

    For each B on a logarithmic grid, a golden-section search refines every peak of a grid over
    gamma; the same search then runs over B. This is a numerical search, not a proof.

    >>> m = Model(lam=1, mu=1, R=3, C=1, r=-math.inf, gamma=0.5, B=1)
    >>> policy = best(m, "throughput")
    >>> round(policy.gamma, 5), policy.limit
    (0.57735, 'B → 0')
    """
    check_model(model)
    shown, hidden = (value(model.replace(**limit), goal, cost) for limit in CLASSIC.values())
    noise = _noise(shown, hidden)

    @cache
    def best_share(B: float) -> tuple[float, float]:
        return maximize(
            lambda x: value(model.replace(gamma=x, B=B), goal, cost), SHARES, 1e-9, noise
        )

    # The two edges get searches of their own, and win a near tie with a point inside.
    cycle, _ = _best_cycle(model, lambda B: best_share(B)[1], noise, 1e-4)
    places = [
        (best_share(0)[0], 0),
        (0, _best_announcements(model, goal, noise)[0]),
        (best_share(cycle)[0], cycle),
    ]
    found = [(value(m, goal, cost), m) for m in (model.replace(gamma=x, B=B) for x, B in places)]
    most = max(y for y, _ in found)
    top, chosen = next((y, m) for y, m in found if y >= most - noise)
    return _winner(goal, chosen, top, shown, hidden)


def best_on_grid(
    model: Model, goal: str, cost: float = 0, *, R: Sequence[float], lam: Sequence[float]
) -> list[list[Policy]]:
    """The best policy at each point of a grid, with a row for each `R`. This needs NumPy.

    It searches all the points at once, and less finely than `best`: enough for a map.
    """
    check_model(model)
    import numpy as np

    from ._policy_grid_search import best_switching
    from ._sweep import check_axis, sweep

    score = _scorer(goal, cost)
    axes: dict[str, Any] = {"R": check_axis("R", R).ravel(), "lam": check_axis("lam", lam).ravel()}
    shown, hidden = (
        np.ravel(score(sweep(pure, **axes), pure.gamma)).tolist()
        for pure in (model.replace(**limit) for limit in CLASSIC.values())
    )
    systems = [model.replace(R=x, lam=y) for x in axes["R"] for y in axes["lam"]]
    cycles, noise = [_cycle_range(m) for m in systems], list(map(_noise, shown, hidden))
    found = best_switching(systems, goal, cost, cycles, noise)
    policies = [
        _winner(goal, m.replace(gamma=gamma, B=B), top, always, never)
        for m, (gamma, B, top), always, never in zip(systems, found, shown, hidden, strict=True)
    ]
    width = len(axes["lam"])
    return [policies[i : i + width] for i in range(0, len(policies), width)]


def rivals(model: Model, goal: str = "throughput", cost: float = 0) -> dict[str, float]:
    """The best `value` that each neighbouring model reaches with this model's parameters.

    The keys are "always show", "never show", "Hu-Li-Wang" and "announcements".
    """
    check_model(model)
    score = _scorer(goal, cost)

    def informed(gamma: float) -> float:
        return score(classic.hu_li_wang(model.replace(gamma=gamma, B=0)), gamma)

    hidden = score(classic.edelson_hildebrand(model), 0)
    return {
        "always show": score(classic.naor(model), 1),
        "never show": hidden,
        "Hu-Li-Wang": maximize(informed, SHARES, 1e-9)[1],
        "announcements": max(_best_announcements(model, goal, 0)[1], hidden),
    }


def contest(model: Model, goal: str = "throughput", cost: float = 0) -> Contest:
    """The result of `best`, with those of `rivals` that the paper says it typically beats."""
    others = rivals(model, goal, cost)
    return Contest(best(model, goal, cost), others["Hu-Li-Wang"], others["announcements"])


def gap_closed(model: Model) -> float:
    """The share of the way from the better classic queue to the planner's surplus that the best
    policy goes. The planner sets Naor's social threshold. It is 0 if there is no gap."""
    policy = best(model, "surplus")
    gained = policy.lead if policy.kind == "alternate" else 0.0
    planner = classic.naor(model, classic.social_threshold(model)).surplus
    gap = planner - (policy.value - gained)
    return gained / gap if gap > NOISE * planner else 0.0


def _noise(shown: float, hidden: float) -> float:
    return NOISE * max(abs(shown), abs(hidden))


def _winner(goal: str, alternating: Model, top: float, shown: float, hidden: float) -> Policy:
    """The best of an alternating system, whose value is `top`, and its two classic queues."""
    if top > max(shown, hidden) + _noise(shown, hidden):
        return Policy(goal, "alternate", alternating, top, top - max(shown, hidden))
    always, never = (alternating.replace(**limit) for limit in CLASSIC.values())
    if shown >= hidden:
        return Policy(goal, "always show", always, shown, shown - hidden)
    return Policy(goal, "never show", never, hidden, hidden - shown)


def _scorer(goal: str, cost: float) -> Callable[[Outcome[Any], float], float]:
    check_choice(goal, GOALS, "goal")
    cost = check_nonnegative("cost", cost)
    return lambda outcome, gamma: getattr(outcome, goal) - cost * gamma


def _best_announcements(m: Model, goal: str, noise: float) -> tuple[float, float]:
    return _best_cycle(m, lambda B: value(m.replace(gamma=0, B=B), goal), noise, 1e-9)


def _cycle_range(m: Model) -> tuple[float, float]:
    """A cycle that hardly differs from 0, and one far beyond the queue's time to settle."""
    return 0.01 / (m.lam + m.mu), 100 * m.n_e**2 / min(m.lam, m.mu)


def _best_cycle(
    m: Model, f: Callable[[float], float], noise: float, tolerance: float
) -> tuple[float, float]:
    """The best B and f(B)."""
    shortest, longest = _cycle_range(m)
    reach = math.log1p(longest / shortest)
    grid = [reach * i / (CYCLES - 1) for i in range(CYCLES)]
    u, top = maximize(lambda u: f(shortest * math.expm1(u)), grid, tolerance, noise)
    return shortest * math.expm1(u), top
