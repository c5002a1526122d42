"""A week at the desk, for customers who all behave like a class, or who learn from their gains."""

from math import isfinite
from random import Random
from statistics import fmean
from typing import Any

from altq.core.model import Model
from altq.plot import Panel, Plot, Series
from altq.simulation.animated_queue import Queue

WEEK = 7 * 24  # hours. The desk never closes, so that luck does not drown the average
REGULARS, WEEKS = 10, 25
STEPS = {"small steps": 0.01, "large steps": 0.2}  # of probability, for each euro
FIRST_CHANCE, LEAST_CHANCE = 0.2, 0.05  # one who never joined again would learn nothing more


def blind_gains(m: Model, q: float, random: Random) -> list[float]:
    """Simulate a week that starts empty, and return the gain of each customer who joins blind.

    Whoever is still there at the end gets what she can then expect. To leave her out would flatter
    a queue that keeps growing.
    """
    queue, gains = Queue(), []
    while queue.time < WEEK:
        kind, who, reneged = queue.step(m, q, random)
        if who and kind == "serve" and not who.informed:
            gains.append(queue.gain(m, who, served=True))
        gains += [queue.gain(m, gone, served=False) for gone in reneged]
    return gains + [
        m.conditional_benefit(ahead) - m.C * (queue.time - who.arrived)
        for ahead, who in enumerate(queue.line)
        if not who.informed
    ]


def week(m: Model, q: float, seed: str) -> dict[str, Any]:
    """Play a class's round. `exact` is the long-run gain, or None if the queue grows for ever.

    If nobody joins, the week's gain is what one more customer could expect.
    """
    gains, exact = blind_gains(m, q, Random(seed)), m.outcome(q).benefit
    gain = fmean(gains) if gains else m.outcome(0).benefit
    return {"joined": len(gains), "gain": gain, "exact": exact if isfinite(exact) else None}


def learning(m: Model, step: float, random: Random) -> list[float]:
    """Return the share who join blind in each week, if each regular learns from her own gains.

    After a week she adds `step` times her average gain to her chance of joining.
    """
    chances, shares = [FIRST_CHANCE] * REGULARS, []
    for _ in range(WEEKS):
        shares.append(fmean(chances))
        own: list[list[float]] = [[] for _ in chances]
        for gain in blind_gains(m, shares[-1], random):  # the bolder are more often the joiner
            random.choices(own, chances)[0].append(gain)
        moved = (x + step * fmean(gains or [0]) for x, gains in zip(chances, own, strict=True))
        chances = [min(1, max(LEAST_CHANCE, x)) for x in moved]
    return shares


def learning_plot(m: Model, seed: int) -> Plot:
    """Plot `learning` for each step, beside the equilibrium."""
    weeks, random = [1.0 + i for i in range(WEEKS)], Random(seed)
    series = [
        Series(label, weeks, [100 * share for share in learning(m, step, random)], style)
        for style, (label, step) in enumerate(STEPS.items())
    ]
    level = Series("the equilibrium", [1, WEEKS], [100 * m.equilibrium().q] * 2, 1, "guide")
    description = (
        f"The share who join blind in each week, in two crowds of {REGULARS} who learn from their "
        "own gains by small steps or by large steps. They do not know the equilibrium."
    )
    panel = Panel("share", "who join blind, %", [*series, level])
    return Plot("week", "week", [panel], description, "whole")
