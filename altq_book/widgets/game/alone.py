"""A dozen visits to the desk, each simulated to its end before the player chooses.

Nobody ahead of her reacts to what she does. So one simulation tells how every choice would turn
out, and her choices can be compared with the equilibrium strategy's on the very same visits.
"""

from random import Random
from typing import Any

from altq.core.model import Model
from altq.simulation.animated_queue import Customer, Queue

#: The day of each visit, and whether the display is on. The seed decides their order.
VISITS = [(day, shown) for day in ("quiet", "usual", "busy") for shown in (True, False, False)]
VISITS += [("usual", False)] * 3
#: She is this arrival among those who find the display as she does. Unlike the first to come after
#: some time, such a customer finds the stationary distribution, once the empty start is forgotten.
ARRIVAL = 100


def days(m: Model) -> dict[str, Model]:
    """Return the desk on each kind of day.

    A crowd alone would leave the equilibrium mixed, since the queue drains in a hidden period. So
    on the busy day the display is also off for only a minute at a time.
    """
    busy = m.replace(lam=5 * m.lam, theta=60)
    return {"quiet": m.replace(lam=m.lam / 2), "usual": m, "busy": busy}


def visits(m: Model, seed: int) -> dict[str, Any]:
    """Return the game that has this seed."""
    random, desks = Random(seed), days(m)
    order = random.sample(VISITS, len(VISITS))
    return {"visits": [{"day": day, **visit(desks[day], shown, random)} for day, shown in order]}


def visit(m: Model, shown: bool, random: Random) -> dict[str, Any]:
    """Simulate a visit on which all the other customers play the equilibrium.

    In the result, `expected` is what joining is worth on average, given what she can see, and
    `best` is the equilibrium strategy's choice. `served` is how the visit ends if she stays. `news`
    is how it ends if she gives up when the display comes on, unless she is served before that.
    """
    equilibrium, queue, arrivals = m.equilibrium(), Queue(), 0
    while arrivals < ARRIVAL:
        kind, who, _ = queue.step(m, equilibrium.q, random)
        arrivals += kind in ("join", "balk") and queue.shown == shown
    ahead, news = len(queue.line) - (kind == "join"), None
    queue.line[ahead:] = [she := Customer(0, shown, queue.time)]

    def ending(served: bool) -> dict[str, float]:
        return {"minutes": 60 * (queue.time - she.arrived), "gain": queue.gain(m, she, served)}

    def staying(position: int) -> float:
        return m.R - m.f_s - m.C * position / m.mu

    while she in queue.line:
        kind, _, reneged = queue.step(m, 0, random)  # it does not matter who joins behind her
        queue.line += [she] if she in reneged else []  # those between n_s and her have gone
        if kind == "show" and not (shown or news) and m.n_s < float("inf"):
            position = queue.line.index(she) + 1
            news = {"position": position, "advantage": staying(position) - m.r, **ending(False)}
            news["sunk"] = position > m.n_e  # only a ticket that is paid can make it worth keeping
    joins = ahead < m.n_e if shown else random.random() < equilibrium.q
    return {
        "lam": m.lam,
        "dark": 60 / m.theta,
        "shown": shown,
        "ahead": ahead,
        "expected": staying(ahead + 1) - m.f_e if shown else equilibrium.benefit,
        "best": "walk" if not joins else "leave" if news and news["position"] > m.n_s else "stay",
        "news": news,
        "served": ending(True),
    }
