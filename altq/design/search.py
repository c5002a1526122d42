"""The search for one system's best policy, and how it compares with the neighbouring models."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any

from .. import classic
from ..core.model import Model, check_model, check_one_server, given_values, unchecked_model
from ..core.numerical_tools import FLOATS, root
from ..core.optimize import maximize
from ..core.outcome import Outcome
from ..core.parameters import CLASSIC
from ..core.validation import check_choice, check_nonnegative
from .policy import NOISE, Policy

GOALS = ("throughput", "surplus", "revenue", "welfare")

SHARES = (0, 0.02, 0.08, 0.17, 0.28, 0.39, 0.5, 0.61, 0.72, 0.83, 0.92, 0.98, 1)
# Near the shortest cycle that is allowed, a peak can be narrow, and very close to either end.
ENDS = [0.5**k for k in range(6, 14)]
FINE_SHARES = sorted([*(i / 32 for i in range(33)), *ENDS, *(1 - x for x in ENDS)])
RARELY_HIDDEN = 0.999  # a share at which to test whether a little hiding helps
CYCLES = 14  # points on a logarithmic grid of times


@dataclass(frozen=True)
class Contest:
    """The best policy for a goal, beside the best that two neighbouring models can do.

    `contest` returns one. Alternation wins if ``policy.value`` exceeds `rival`.

    Attributes
    ----------
    policy : Policy
        The best policy in the paper's model.
    hu_li_wang : float
        The best value in the model of Hu, Li and Wang, over all shares of
        informed customers.
    announcements : float
        The best value with instant announcements, over all their rates.
    """

    policy: Policy
    hu_li_wang: float
    announcements: float

    @property
    def rival(self) -> float:
        """The value that the better of the two neighbouring models reaches.

        Returns
        -------
        float
            The larger of `hu_li_wang` and `announcements`.
        """
        return max(self.hu_li_wang, self.announcements)


def value(model: Model, goal: str, cost: float = 0) -> float:
    """Score a model's own policy: a goal in equilibrium, less the cost of showing.

    The display runs for a share gamma of the time, so the score is::

        value = goal in equilibrium - cost * gamma

    Parameters
    ----------
    model : Model
        The queue, with the switching that is to be scored.
    goal : {"throughput", "surplus", "revenue", "welfare"}
        The field of the equilibrium's Outcome that counts.
    cost : float, default 0
        The cost of each unit of time shown, in the goal's own units: customers
        for throughput, and otherwise money.

    Returns
    -------
    float
        The score, per unit of time.

    Raises
    ------
    ParameterError
        If the goal is unknown, or the cost is negative or infinite.

    Examples
    --------
    This queue is always shown, and has a throughput of 4/5:

    >>> from altq import Model, design
    >>> m = Model(lam=1, mu=1, R=4, C=1, theta=1, zeta=0)
    >>> round(design.value(m, "throughput", cost=0.1), 6)
    0.7
    """
    check_model(model)
    goal, cost = check_choice(goal, GOALS, "goal"), check_nonnegative("cost", cost)
    return getattr(model.equilibrium(), goal) - cost * model.gamma


def best(model: Model, goal: str = "throughput", cost: float = 0, min_cycle: float = 0) -> Policy:
    """Search for the information policy that does best on a goal.

    It maximizes `value` over the share of time shown, gamma, and the cycle
    length, B, and compares the result with always and never showing the queue.
    Alternation must beat both by a relative 1e-8 to be chosen.

    For each length of the hidden periods on a logarithmic grid, a golden-section
    search refines every peak of a grid over gamma. A peak on a kink, where q
    reaches 0 or 1, is found as a root instead. The golden-section search then runs
    over that length. This is a numerical search, not a proof.

    Parameters
    ----------
    model : Model
        The queue. Its own switching is ignored.
    goal : {"throughput", "surplus", "revenue", "welfare"}, default "throughput"
        What to maximize.
    cost : float, default 0
        The cost of each unit of time shown, as for `value`.
    min_cycle : float, default 0
        The shortest mean cycle B that the operator can use. The best policy may
        still have gamma = 0: positions are then announced at random times, B apart
        on average.

    Returns
    -------
    Policy
        The best policy found. Print it for a recommendation in words.

    Raises
    ------
    ParameterError
        If the goal is unknown, or the cost or `min_cycle` is negative or infinite.

    Examples
    --------
    Here it is best to switch very fast, and to inform a share 1/sqrt(3):

    >>> import math
    >>> from altq import Model, design
    >>> m = Model(lam=1, mu=1, R=3, C=1, r=-math.inf, gamma=0.5, B=1)
    >>> policy = design.best(m, "throughput")
    >>> round(policy.gamma, 5), policy.limit
    (0.57735, 'B → 0')
    """
    return _best(*_checked(model, goal, cost), check_nonnegative("min_cycle", min_cycle))


def best_on_grid(
    model: Model, goal: str, cost: float = 0, *, R: Sequence[float], lam: Sequence[float]
) -> list[list[Policy]]:
    """Search for the best policy at each point of a grid over R and lam.

    It searches all the points at once, and less finely than `best`: well enough
    for a map of where each kind of policy wins, which
    `altq.notebook.policy_map` draws. This function needs NumPy.

    Parameters
    ----------
    model : Model
        It supplies the other parameters. Its switching is ignored.
    goal : {"throughput", "surplus", "revenue", "welfare"}
        What to maximize.
    cost : float, default 0
        The cost of each unit of time shown, as for `value`.
    R : sequence of float
        The values of service, one for each row.
    lam : sequence of float
        The arrival rates, one for each column.

    Returns
    -------
    list of list of Policy
        Entry ``[i][j]`` is the best policy for ``R[i]`` and ``lam[j]``.

    Raises
    ------
    ParameterError
        If the goal or the cost is invalid, or `Model` refuses a point.

    Examples
    --------
    Hiding serves everybody while arrivals are few, but not once they are many:

    >>> from altq import Model, design
    >>> m = Model(lam=1, mu=1, R=4, C=1, r=-30, gamma=0.5, B=1)
    >>> [row] = design.best_on_grid(m, "throughput", R=[4], lam=[0.5, 1.1])
    >>> [policy.kind for policy in row]
    ['never show', 'alternate']
    """
    from ..core.sweep import check_axis, sweep
    from .grid_search import best_policies

    model, goal, cost = _checked(model, goal, cost)
    axes: dict[str, Any] = {"R": check_axis("R", R).ravel(), "lam": check_axis("lam", lam).ravel()}
    sweep(model.replace(**CLASSIC["never shown"]), **axes)  # it names any point that is invalid
    systems = [model.replace(R=x, lam=y) for x in axes["R"] for y in axes["lam"]]
    policies, width = best_policies(systems, goal, cost), len(axes["lam"])
    return [policies[i : i + width] for i in range(0, len(policies), width)]


def rivals(model: Model, goal: str = "throughput", cost: float = 0) -> dict[str, float]:
    """Return the best value that each neighbouring model reaches on a goal.

    Each model of `altq.classic` gets this model's parameters, and is scored as
    in `value`. The two that have a choice make the best of it: Hu, Li and Wang
    of the share who are informed, and announcements of their rate, which may be
    0. Announcements take no time, so they cost nothing.

    Parameters
    ----------
    model : Model
        The queue. Its own switching is ignored.
    goal : {"throughput", "surplus", "revenue", "welfare"}, default "throughput"
        What to maximize.
    cost : float, default 0
        The cost of each unit of time shown, as for `value`.

    Returns
    -------
    dict of str to float
        The values, under the keys "always show", "never show", "Hu-Li-Wang" and
        "announcements".

    Raises
    ------
    ParameterError
        If the goal is unknown, or the cost is negative or infinite.

    Examples
    --------
    >>> from altq import Model, design
    >>> found = design.rivals(Model(lam=1, mu=1, R=4, C=1, gamma=0.5, B=1))
    >>> round(found["always show"], 6), round(found["never show"], 6)
    (0.8, 0.75)
    """
    m, goal, cost = _checked(model, goal, cost)

    def informed(gamma: float) -> float:
        return getattr(classic.hu_li_wang(_switching(m, gamma, 0)), goal) - cost * gamma

    hidden = getattr(classic.edelson_hildebrand(m), goal)
    _, announced = best_time(m, lambda B: getattr(_equilibrium(m, 0, B), goal), 0, 1e-9)
    return {
        "always show": getattr(classic.naor(m), goal) - cost,
        "never show": hidden,
        "Hu-Li-Wang": maximize(informed, SHARES, 1e-9)[1],
        "announcements": max(announced, hidden),
    }


def contest(model: Model, goal: str = "throughput", cost: float = 0) -> Contest:
    """Compare the best policy with the two models that it is said to beat.

    Section 1.1 of the paper claims that well-tuned alternation typically does
    better than the best system of Hu, Li and Wang, and than the best system of
    announcements. This puts the result of `best` beside those two of `rivals`.

    Parameters
    ----------
    model : Model
        The queue. Its own switching is ignored.
    goal : {"throughput", "surplus", "revenue", "welfare"}, default "throughput"
        What to maximize.
    cost : float, default 0
        The cost of each unit of time shown, as for `value`.

    Returns
    -------
    Contest
        The best policy, and the best value of each of the two rivals.

    Raises
    ------
    ParameterError
        If the goal is unknown, or the cost is negative or infinite.

    Examples
    --------
    >>> from altq import design
    >>> from altq.experiments import DESK
    >>> c = design.contest(DESK, "throughput")
    >>> round(c.policy.value, 2), round(c.rival, 2)
    (5.75, 5.72)
    """
    others = rivals(model, goal, cost)
    return Contest(best(model, goal, cost), others["Hu-Li-Wang"], others["announcements"])


def gap_closed(model: Model) -> float:
    """Return the share of a planner's extra surplus that the best policy wins.

    A planner who can turn customers away sets Naor's social threshold (see
    `altq.classic.social_threshold`). An operator who can only show or hide the
    queue usually gets less. This says how far the best policy goes, on the way
    from the better classic queue to the planner::

        (best - classic) / (planner - classic)

    Each of the three is a surplus, and showing costs nothing.

    Parameters
    ----------
    model : Model
        The queue, with one server. Its own switching is ignored.

    Returns
    -------
    float
        The share. It is 0 if alternation does not beat both classic queues, and
        also if there is no gap to close.
    """
    check_one_server(model)
    policy = best(model, "surplus")
    gained = policy.lead if policy.kind == "alternate" else 0.0
    planner = classic.naor(model, classic.social_threshold(model)).surplus
    gap = planner - (policy.value - gained)
    return gained / gap if gap > NOISE * planner else 0.0


def _checked(model: Model, goal: str, cost: float) -> tuple[Model, str, float]:
    """Check the arguments of a search, and return them in the one form that its cache knows."""
    check_model(model)
    goal, cost = check_choice(goal, GOALS, "goal"), check_nonnegative("cost", cost)
    # The model's own switching is ignored. This one checks that the longest cycle is allowed.
    return model.replace(gamma=0, B=time_range(model)[1]), goal, cost


@lru_cache(maxsize=256)
def _best(m: Model, goal: str, cost: float, min_cycle: float) -> Policy:
    """The search of `best`. A page that is rerun asks again about many of the same systems.

    A policy is given here by gamma and a delay, which is how much longer its hidden periods are
    than in the shortest cycle. What a hidden period does depends on its length, and not on B, so a
    gain from hiding rarely is a wide ridge in these terms, and a sliver in terms of B.
    """
    shown, hidden = (value(m.replace(**limit), goal, cost) for limit in CLASSIC.values())
    noise = _noise(shown, hidden)

    def cycle(gamma: float, delay: float) -> float:
        return min_cycle + (delay / (1 - gamma) if gamma < 1 else 0)

    def worth(gamma: float, delay: float) -> float:
        return getattr(_equilibrium(m, gamma, cycle(gamma, delay)), goal) - cost * gamma

    @cache
    def best_share(delay: float, tolerance: float = 1e-4) -> tuple[float, float]:
        grid = FINE_SHARES if delay <= min_cycle else SHARES
        kinks = partial(_kinks, lambda gamma: _switching(m, gamma, cycle(gamma, delay)))
        return maximize(partial(worth, delay=delay), grid, tolerance, noise, kinks)

    # Where always showing wins at every delay of the grid, this one may be an exception between.
    rare, _ = best_time(m, partial(worth, RARELY_HIDDEN), noise, 1e-2)
    inside, _ = best_time(m, lambda delay: best_share(delay)[1], noise, 1e-4, rare)
    # The two edges get searches of their own, and win a near tie with a point inside.
    places = [
        (best_share(0, 1e-9)[0], 0),
        (0, best_time(m, partial(worth, 0), noise, 1e-9)[0]),
        (best_share(inside, 1e-9)[0], inside),
    ]
    most = max(worth(*place) for place in places)
    gamma, delay = next(place for place in places if worth(*place) >= most - noise)
    return winner(goal, m, gamma, cycle(gamma, delay), worth(gamma, delay), shown, hidden)


def _switching(m: Model, gamma: float, B: float) -> Model:
    """A model from `_checked` under another policy, without checking every parameter again."""
    return unchecked_model(given_values(m) | {"gamma": float(gamma), "B": float(B)})


@lru_cache(maxsize=2**14)  # enough for about 40 systems
def _equilibrium(m: Model, gamma: float, B: float) -> Outcome[float]:
    """The equilibrium under one policy. The searches for all goals start from the same grid."""
    return _switching(m, gamma, B).equilibrium()


def _kinks(model_at: Callable[[float], Model], low: float, high: float) -> Iterator[float]:
    """Yield the shares between `low` and `high` at which the equilibrium's q reaches 1 or 0."""

    def gain(q: float, gamma: float) -> float:
        m = model_at(gamma)
        return math.atan(m.outcome(q).benefit / m.R)  # finite even if the benefit is -inf

    for q in (1, 0):
        if (at_low := gain(q, low)) * (at_high := gain(q, high)) < 0:
            kink = root(partial(gain, q), low, high, at_low, at_high, FLOATS)
            beyond = low if (at_low > 0) == q else high  # the side on which q is exactly that
            yield kink + 1e-10 * (beyond - kink)


def _noise(shown: float, hidden: float) -> float:
    """Return the gain below which a difference from the classic queues counts as rounding error."""
    return NOISE * max(abs(shown), abs(hidden))


def winner(
    goal: str, m: Model, gamma: float, B: float, top: float, shown: float, hidden: float
) -> Policy:
    """The best of alternating with gamma and B, whose value is `top`, and the classic queues."""
    if top > max(shown, hidden) + _noise(shown, hidden):
        return Policy(goal, "alternate", m.replace(gamma=gamma, B=B), top, top - max(shown, hidden))
    always, never = CLASSIC.values()
    if shown >= hidden:
        return Policy(goal, "always show", m.replace(**always), shown, shown - hidden)
    return Policy(goal, "never show", m.replace(**never), hidden, hidden - shown)


def time_range(m: Model) -> tuple[float, float]:
    """Return the range of times to search: from nearly 0 to far past the queue's time to settle."""
    pace = m.servers * m.mu
    return 0.01 / (m.lam + pace), 100 * m.n_e**2 / min(m.lam, pace)


def best_time(
    m: Model, f: Callable[[float], float], noise: float, tolerance: float, also: float = 0
) -> tuple[float, float]:
    """Search a logarithmic grid of times, with one more if given, for the best t and f(t)."""
    shortest, longest = time_range(m)
    reach = math.log1p(longest / shortest)
    grid = sorted({reach * i / (CYCLES - 1) for i in range(CYCLES)} | {math.log1p(also / shortest)})
    u, top = maximize(lambda u: f(shortest * math.expm1(u)), grid, tolerance, noise)
    return shortest * math.expm1(u), top
