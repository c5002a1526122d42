"""Plots of the paper's model, and of the other ways to inform its queue."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .. import classic, control, design, signals
from ..core.formatting import listed, short
from ..core.model import Model, check_model, check_one_server, given_values, system_of
from ..core.parameters import CLASSIC
from ..core.validation import check_probability
from ..plot import Panel, Plot, Series, label
from ..plot.labels import describe_parameters


def plain_queue(m: Model, q: float) -> Plot:
    """Plot the plain M/M/1 queue that results when a share q of arrivals join.

    The queue is never shown, and nobody reneges. With ``rho = lam q / mu``, the
    probability of n present, and the gain of a customer who joins n others, are::

        p(n)    = (1 - rho) rho^n
        gain(n) = R - f_e - f_s - C (n + 1) / mu

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored.
    q : float
        The probability that an arrival joins, from 0 to 1.

    Returns
    -------
    Plot
        Two panels against n, named "p" and "gain".

    Raises
    ------
    ParameterError
        If `q` is not a probability, or if rho is 1 or more.

    Examples
    --------
    >>> from altq import Model, views
    >>> m = Model(lam=1, mu=1, R=4, C=1, theta=0, zeta=1)
    >>> p, gain = views.plain_queue(m, 0.5).panels
    >>> [round(y, 4) for y in p.series[0].y[:3]], gain.series[0].y[:3]
    ([0.5, 0.25, 0.125], [3.0, 2.0, 1.0])
    """
    check_one_server(m)
    never = m.replace(**CLASSIC["never shown"])
    p, out = never.stationary(q), never.outcome(q)
    ns = _levels(max(m.n_e + 4, min(4 * out.mean_number, 60)))
    gain = _without_noise(m, out.benefit)
    return Plot(
        "n",
        "number present n",
        [
            Panel("p", "probability p(n)", [_at(ns, "p(n)", p.seen_hidden, 0, "stems")]),
            Panel("gain", "gain from joining", [_at(ns, "gain", never.conditional_benefit, 1)]),
        ],
        f"With λq = {short(m.lam * q)} and μ = {short(m.mu)}, the mean number present is "
        f"{short(out.mean_number)} and a customer who joins {'loses' if gain < 0 else 'gains'} "
        f"{short(abs(gain))} on average.",
        "whole",
    )


def two_queues(m: Model) -> Plot:
    """Plot the two classic queues in equilibrium, against the arrival rate.

    One is always shown (the observable queue of `altq.classic.naor`), and the
    other never (the unobservable queue of `altq.classic.edelson_hildebrand`).
    Their throughputs cross at `altq.classic.critical_rate`.

    Parameters
    ----------
    m : Model
        The parameters. Its own arrival rate is marked by a vertical line, and its
        switching is ignored.

    Returns
    -------
    Plot
        Two panels, "throughput" and "surplus", each with a curve for each queue.
        The arrival rate runs up to three times what the servers can do, or to
        1.2 lam if that is more.
    """
    check_model(m)
    most = max(3 * m.servers * m.mu, 1.2 * m.lam)
    filled = classic.edelson_hildebrand(m.replace(lam=most)).throughput  # where that curve bends
    rates = sorted({filled, *(most * i / 120 for i in range(1, 121))})
    outcomes = {
        name: [m.replace(lam=lam, **limit).equilibrium() for lam in rates]
        for name, limit in CLASSIC.items()
    }
    critical = classic.critical_rate(m)
    crossing = [(critical, min(critical, filled), "crossing, λ*")] if critical <= most else []
    panels = [
        Panel(x, label(x), curves(rates, outcomes, x), [(m.lam, "λ")], annotations=labels)
        for x, labels in (("throughput", crossing), ("surplus", []))
    ]
    shown, hidden = (m.replace(**limit).equilibrium().throughput for limit in CLASSIC.values())
    return Plot(
        "lam",
        label("lam"),
        panels,
        f"Equilibrium throughput and surplus of the two classic queues. At λ = {short(m.lam)}, the "
        f"throughput is {short(shown)} if the queue is always shown and {short(hidden)} if never.",
    )


def block_signals(m: Model) -> Plot:
    """Plot three ways to cut the queue lengths into blocks, against a size k.

    Arrivals learn only the block that holds the length, as in
    `altq.signals.blocks`. The three ways are equal blocks of k lengths, showing
    the exact length only below k, and showing it only from k on. Level lines give
    the two classic queues, and the bound of `altq.signals.best`.

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored.

    Returns
    -------
    Plot
        Two panels against k, "throughput" and "surplus". The description names
        the best way and the best k for each.
    """
    bounds = {goal: signals.best(m, goal) for goal in signals.BOUNDED}
    sizes = _levels(max(2 * m.n_e, min(bounds["throughput"].threshold, 4 * m.n_e)) + 3)[1:]
    ways = {
        "blocks of k": [signals.blocks(m, range(0, m.n_e + k, k)) for k in sizes],
        "show below k": [signals.blocks(m, range(min(k, m.n_e) + 1)) for k in sizes],
        "show from k on": [signals.blocks(m, [0, *range(k, max(k, m.n_e) + 1)]) for k in sizes],
    }
    ends: list[float] = [sizes[0], sizes[-1]]
    panels, sentences = [], []
    for goal, bound in bounds.items():
        series = [
            Series(name, list(sizes), [getattr(x, goal) for x in found], style, "dots")
            for style, (name, found) in zip((1, 2, 0), ways.items(), strict=True)
        ]
        top = max(series, key=lambda s: max(s.y))
        k = sizes[top.y.index(max(top.y))]
        sentences.append(
            f'The most {goal} here is {short(max(top.y))}, from "{top.label}" with '
            f"k = {k}, and the bound is {short(getattr(bound, goal))}."
        )
        series.append(Series("the bound", ends, [getattr(bound, goal)] * 2, 4))
        for style, (name, limit) in enumerate(CLASSIC.items()):
            own = getattr(m.replace(**limit).equilibrium(), goal)
            series.append(Series(name, ends, [own] * 2, style, "guide"))
        best = [(k, max(top.y), "best")]
        panels.append(Panel(goal, label(goal), series, [(m.n_e, "n_e")], annotations=best))
    return Plot("k", "size k", panels, " ".join(sentences), "whole")


def thresholds(m: Model) -> Plot:
    """Plot what a customer who sees her position gains by joining, and by staying.

    In position n, joining rather than balking, and staying rather than reneging,
    gain her::

        joining:  R - f_e - f_s - C n / mu
        staying:  R - r - f_s - C n / mu

    The last positions at which these are at least 0 are n_e of (2.3) and n_s of
    (2.4). The entrance fee is missing from the second, since she has already paid
    it, and what she gives up by staying is the refund. With c servers, her mean
    stay is max(n, c) / (c mu) in place of n / mu.

    Parameters
    ----------
    m : Model
        The parameters. Its arrival rate and its switching do not matter.

    Returns
    -------
    Plot
        Two panels against the position, "joining" and "staying", each with its
        threshold marked. If reneging is forbidden, there is only the first.

    Examples
    --------
    >>> from altq import views
    >>> from altq.experiments import DESK
    >>> [panel.marks for panel in views.thresholds(DESK).panels]
    [[(5, 'n_e = 5')], [(7, 'n_s = 7')]]
    """
    check_model(m)
    positions = _levels((m.n_e if m.n_s == math.inf else m.n_s) + 3)[1:]

    def cost(n: int) -> float:
        return m.C * max(n / m.servers, 1) / m.mu

    joining = _at(positions, "join, not balk", lambda n: m.R - m.f_e - m.f_s - cost(n), 0)
    panels = [Panel("joining", "gain from joining", [joining], [(m.n_e, f"n_e = {m.n_e}")])]
    staying = "never leaves, because reneging is forbidden"
    if m.n_s < math.inf:
        gains = _at(positions, "stay, not renege", lambda n: m.R - m.f_s - m.r - cost(n), 1)
        panels.append(Panel("staying", "gain from staying", [gains], [(m.n_s, f"n_s = {m.n_s}")]))
        staying = f"stays up to position n_s = {m.n_s}"
    return Plot(
        "position",
        "position in the queue",
        panels,
        f"A customer who sees the queue joins up to position n_e = {m.n_e}. "
        f"One who has already joined {staying}.",
        "whole",
    )


def distribution(m: Model, q: float) -> Plot:
    """Plot the stationary distribution, beside the benefit of joining each length.

    These are the two ingredients of Theorem 3.2. The benefit of joining a hidden
    queue is the mean of U(n), from Theorem 3.1, with weights in proportion to the
    hidden probabilities p(n, 0).

    Parameters
    ----------
    m : Model
        The queue.
    q : float
        The probability that an uninformed customer joins, from 0 to 1.

    Returns
    -------
    Plot
        Two panels against the number present. "p" has p(n, 0) and p(n, 1), and
        "U" has U(n). The thresholds are marked where they are in range.

    Raises
    ------
    ParameterError
        If `q` is not a probability, or the queue grows without bound at that q.
    """
    check_model(m)
    p, out = m.stationary(check_probability("q", q)), m.outcome(q)
    reach = m.n_e + 4 + 3 * out.mean_number
    ns = _levels(max(reach, m.n_s + 4) if m.n_s < 2 * reach else reach)
    marks = [(m.n_e, "n_e = n_s")] if m.n_e == m.n_s else [(m.n_e, "n_e"), (m.n_s, "n_s")]
    marks = [mark for mark in marks if mark[0] <= ns[-1]]
    modes = [
        _at(ns, "hidden, p(n, 0)", lambda n: p(n, 0), 0),
        _at(ns, "shown, p(n, 1)", lambda n: p(n, 1), 1),
    ]
    weights = "Weighted by the hidden probabilities"
    if m.gamma == 1:
        weights = (
            "The queue is always shown, so the hidden probabilities are all 0. "
            "In the limit as the share of time hidden falls to 0"
        )
    return Plot(
        "n",
        "number present n",
        [
            Panel("p", "probability p(n, i)", modes, list(marks)),
            Panel("U", "benefit U(n)", [_at(ns, "U(n)", m.conditional_benefit, 2)], list(marks)),
        ],
        f"The stationary distribution at q = {short(q)}, and the benefit of joining n others in a "
        f"hidden period. {weights}, its mean is {short(_without_noise(m, out.benefit))}.",
        "whole",
    )


def benefit_curve(m: Model) -> Plot:
    """Plot the benefit of joining uninformed against the q of the other customers.

    This is the picture of Theorem 4.1. The curve falls, and the equilibrium q_e
    is where it crosses zero. If it lies below zero throughout then q_e = 0, and
    if above then q_e = 1.

    Parameters
    ----------
    m : Model
        The queue.

    Returns
    -------
    Plot
        One panel, "benefit", with a dot at the equilibrium. If a large q would
        make the queue grow without bound, the curve stops short of it.
    """
    check_model(m)
    eq = m.equilibrium()
    most = min(1.0, max(eq.q, (eq.q + system_of(m).capacity) / 2))  # short of the pole at capacity
    qs = sorted({eq.q, *(most * i / 100 for i in range(101))})
    series = [
        Series("benefit of joining", qs, [m.outcome(q).benefit for q in qs]),
        Series("equilibrium", [eq.q], [eq.benefit], 1, "dots"),
    ]
    point = (eq.q, eq.benefit, "equilibrium")
    reason = {0: "joining gains nothing even if nobody else does", 1: "joining pays even if all do"}
    always_shown = (
        "The queue is always shown, so this only says what uninformed customers would do if there "
        "were any. "
    )
    unused = ("r", "theta", "zeta", "gamma", "B") if m.theta == 0 else ()
    values = {name: x for name, x in given_values(m).items() if name not in unused}
    return Plot(
        "q",
        "probability q that the others join blind",
        [Panel("benefit", label("benefit"), series, [(eq.q, "q_e")], annotations=[point])],
        f"The equilibrium is q_e = {short(eq.q)}: "
        f"{reason[int(eq.q)] if eq.q in reason else 'there the benefit crosses zero'}. "
        f"{always_shown if m.gamma == 1 else ''}"
        f"{'The queue is never shown. ' if unused else ''}"
        f"Parameters: {describe_parameters(values)}.",
    )


def recommendation(m: Model, goal: str, cost: float = 0, min_cycle: float = 0) -> Plot:
    """Plot the best policy for a goal, among all policies with its cycle length.

    The policy is that of `altq.design.best`. The curve gives `altq.design.value`
    as the share of time shown, gamma, runs from 0 to 1. If the best policy never
    switches, the curve is for a cycle of one mean service time, or `min_cycle`.

    Level lines give the two classic queues. With one server, throughput and surplus
    also come with the bound of `altq.signals.best` on any way of informing customers.

    Parameters
    ----------
    m : Model
        The queue. Its own switching is ignored.
    goal : {"throughput", "surplus", "revenue", "welfare"}
        What to maximize.
    cost : float, default 0
        The cost of each unit of time shown, in the goal's own units.
    min_cycle : float, default 0
        The shortest mean cycle that may be chosen.

    Returns
    -------
    Plot
        One panel, with a dot at the best policy. The description is the
        recommendation in words.

    Raises
    ------
    ParameterError
        If the goal is unknown, or the cost or `min_cycle` is negative or infinite.
    """
    best = design.best(m, goal, cost, min_cycle)
    cycle = float(f"{best.B:.4g}") if best.kind == "alternate" else max(1 / m.mu, min_cycle)
    share = round(best.gamma, 6)
    shares = sorted({share, *(i / 100 for i in range(101))})
    values = [design.value(m.replace(gamma=x, B=cycle), goal, cost) for x in shares]
    series = [
        Series(f"B = {short(cycle)}", shares, values),
        *(
            Series(name, [0, 1], [design.value(m.replace(**limit), goal, cost)] * 2, style, "guide")
            for style, (name, limit) in enumerate(CLASSIC.items())
        ),
        Series("best", [share], [best.value], 1, "dots"),
    ]
    if goal in signals.BOUNDED and m.servers == 1:
        series.append(Series("the bound", [0, 1], [getattr(signals.best(m, goal), goal)] * 2, 4))
    title = f"{goal} less the cost of showing" if cost else goal
    panel = Panel(goal, title, series, annotations=[(share, best.value, "best")])
    return Plot("gamma", label("gamma"), [panel], str(best))


def switching_rules(m: Model, low: int, high: int, rate: float) -> Plot:
    """Plot the benefit against q when the queue is shown only if short, or only if long.

    The two rules are those of `altq.control.show_when`. Under such a rule the
    benefit of joining need not fall as q rises, so a curve can cross zero more
    than once, and there can be several equilibria.

    Parameters
    ----------
    m : Model
        The queue. The rules take the place of its own switching.
    low : int
        The greatest length that counts as short.
    high : int
        The least length that counts as long, above `low`.
    rate : float
        The rate at which the operator switches when the rule calls for it.

    Returns
    -------
    Plot
        One panel, "benefit", with a curve for each rule and a dot at each
        equilibrium. A curve is left out where it falls to -R or below. If `high`
        is above n_e, the rule "short" never hides the queue, and has no curve.

    Raises
    ------
    ParameterError
        If `altq.control.show_when` or `altq.control.equilibria` refuses a rule.
    """
    check_one_server(m)
    lines, dots, found = [], [], []
    for style, when in enumerate(("short", "long")):
        rates = control.show_when(when, low, high, rate)
        if when == "short" and high > m.n_e:
            found.append(
                f"Show when short has no curve: a shown queue stops growing at n_e = {m.n_e}, so "
                "it would never become long, and never be hidden again."
            )
            continue
        points = control.equilibria(m, **rates)
        qs = sorted({*(i / 100 for i in range(101)), *(eq.q for eq in points)})
        gains = [control.outcome(m, q, **rates).benefit for q in qs]
        seen = [i for i, gain in enumerate(gains) if gain > -m.R or i == 0]  # not the pole
        lines.append(
            Series(f"show when {when}", [qs[i] for i in seen], [gains[i] for i in seen], style)
        )
        places = [eq.q for eq in points], [eq.benefit for eq in points]
        dots.append(Series(f"equilibria, {when}", *places, style, "dots"))
        each = [f"q_e = {short(eq.q, 3)} with throughput {short(eq.throughput)}" for eq in points]
        found.append(f"Show when {when}: {listed(each)}.")
    labels = [(q, gain, "equilibrium") for s in dots for q, gain in zip(s.x, s.y, strict=True)]
    return Plot(
        "q",
        "probability q that the others join blind",
        [Panel("benefit", label("benefit"), lines + dots, annotations=labels)],
        " ".join(found),
    )


def curves(xs: list[float], results: Mapping[str, Sequence[Any]], measure: str) -> list[Series]:
    """Return a curve of this measure for each named list of results, which has one at each x."""
    return [
        Series(name, xs, [getattr(result, measure) for result in found], style)
        for style, (name, found) in enumerate(results.items())
    ]


def _without_noise(m: Model, benefit: float) -> float:
    """A benefit, or 0 if it is so small that it is only rounding error."""
    return benefit if abs(benefit) > 1e-12 * m.R else 0.0


def _levels(last: float) -> list[int]:
    """Whole numbers from 0 to `last`, thinned to at most 120."""
    return list(range(0, math.ceil(last) + 1, math.ceil(last / 119)))


def _at(
    ns: list[int], name: str, f: Callable[[int], float], style: int, kind: str = "dots"
) -> Series:
    return Series(name, list(ns), [f(n) for n in ns], style, kind)
