"""Simulate the animation's frames, with their captions and running averages.

The script only draws them. A frame holds the whole state of the queue, so the animation can go on
from any frame, at another speed or under other settings. Only the standard library may be imported
from here.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from random import Random
from typing import Any, NamedTuple

from altq.core.formatting import format_number, pluralize, short
from altq.core.model import Model, given_values
from altq.core.validation import check_choice, check_probability
from altq.experiments import DESK, against_gamma
from altq.simulation.animated_queue import Customer, Event, Queue

SLIDERS = ("gamma", "q")
MAX_PRESENT = 1000  # the animation ends when more than this many are present
OPENING_FRAME_COUNT = 120  # the number of frames that come with the page
SEEDS_TRIED, EVENTS_COMPARED = 200, 40  # in choosing a lively seed

Frame = dict[str, Any]


class Units(NamedTuple):
    """The words of the animation that depend on how time and money are counted."""

    money: str
    clock: str
    gain: str
    served: str


AT_THE_DESK = Units("€", "{} hours", "gain from joining blind, €", "served an hour")
ANY_UNITS = Units("", "time {}", "gain from joining blind", "served per unit of time")


def next_frames(
    model: Mapping[str, str],
    gamma: float | None,
    q: float,
    after: Mapping[str, Any],
    afresh: bool,
    stride: int,
    count: int,
    lively: bool = False,
) -> dict[str, Any]:
    """Simulate `count` frames, `stride` events apart, from the queue's state `after`.

    Without `gamma` the model is as given. `afresh` is for new settings: it adds their scene (see
    `_scene`), and a first frame where the averages restart. `lively` is for settings that a link
    in the text has asked for, whose point should be seen soon.
    """
    m = Model(**{name: float(x) for name, x in model.items()})
    lacks_cycle = gamma is not None and m.B == math.inf
    m = m if gamma is None else against_gamma(m).model(m.lam, gamma)
    queue = Queue(**{**after, "line": [Customer(*who) for who in after["line"]]})
    random = Random(f"{queue.arrivals} {queue.time}")
    if not afresh:
        return {"frames": _frames(m, q, queue, random, stride, count)}
    queue = queue.restarted(m) if len(queue.line) <= MAX_PRESENT else Queue().restarted(m)
    if lively:
        queue, random = _liveliest(m, q, lambda seed: (deepcopy(queue), Random(seed)), 100)
    first = _frame(m, queue, None, "The averages start again.")
    scene = _scene(m, q)
    if lacks_cycle:
        scene["verdict"] += (
            " The page's own display never switches, so the cycle here is one mean service time, "
            f"B = {short(m.B)}."
        )
    return {"scene": scene, "frames": [first, *_frames(m, q, queue, random, stride, count)]}


def describe(m: Model, q: float, sliders: Sequence[str]) -> dict[str, Any]:
    """Return what the script needs to animate a model, when the uninformed start with this q."""
    for name in sliders:
        check_choice(name, SLIDERS, "control")
    return {
        "kind": "animation",
        "first": opening_frames(m, q),
        "model": {name: format_number(x) for name, x in given_values(m).items()},
        "start": {"gamma": m.gamma, "q": float(q)},
        "sliders": list(sliders),
    }


def opening_frames(m: Model, q: float) -> dict[str, Any]:
    """Return the scene and the frames that are stored in the page, and play until Python loads.

    They start once a few customers are there.
    """
    q = check_probability("q", q)

    def start(seed: int) -> tuple[Queue, Random]:
        queue, random = Queue().restarted(m), Random(seed)
        for _ in range(EVENTS_COMPARED):
            if len(queue.line) < min(3, m.n_e):
                queue.step(m, q, random)
        return queue, random

    queue, random = _liveliest(m, q, start, 3)
    first = _frame(m, queue, None, "Customers come from the left, and are served on the right.")
    return {
        "scene": _scene(m, q),
        "frames": [first, *_frames(m, q, queue, random, 1, OPENING_FRAME_COUNT)],
    }


def _liveliest(
    m: Model, q: float, start: Callable[[int], tuple[Queue, Random]], weight: int
) -> tuple[Queue, Random]:
    """Of some seeds, start with the one that soonest shows every kind of event.

    A reader may not stay long. Reneging is the rarest kind, and counts `weight` times.
    """

    def variety(seed: int) -> int:
        queue, random = start(seed)
        firsts: dict[Any, int] = {}
        for i in range(EVENTS_COMPARED):
            kind, who, reneged = queue.step(m, q, random)
            firsts.setdefault((kind, who and who.informed, len(reneged) > 1, bool(reneged)), i)
        return sum(
            (EVENTS_COMPARED - i) * (weight if seen[-1] else 1) for seen, i in firsts.items()
        )

    return start(max(range(SEEDS_TRIED), key=variety))


def _frames(
    m: Model, q: float, queue: Queue, random: Random, stride: int, count: int
) -> list[Frame]:
    frames: list[Frame] = []
    for _ in range(count):
        for _ in range(stride):
            event = queue.step(m, q, random)
            if len(queue.line) > MAX_PRESENT:
                caption = f"More than {MAX_PRESENT:,} are waiting, so the animation stops. Lower q."
                return [*frames, {**_frame(m, queue, None, caption), "last": True}]
        if stride == 1:
            frames.append(_frame(m, queue, event, _describe_event(m, queue, event)))
        else:
            frames.append(_frame(m, queue, None, f"{stride:,} events pass between two pictures."))
    return frames


def _frame(m: Model, queue: Queue, event: Event | None, caption: str) -> Frame:
    averages = [
        queue.uninformed_gain / queue.uninformed_left if queue.uninformed_left else None,
        queue.served / queue.time if queue.time else None,
        queue.waiting / queue.time if queue.time else None,
    ]
    informed = sum(who.informed for who in queue.line)
    frame: Frame = {
        "queue": {**vars(queue), "line": list(queue.line)},
        "said": caption,
        "seen": f"The display is {'on' if queue.shown else 'off'}. Present: {informed} informed "
        f"and {len(queue.line) - informed} uninformed.",
        "clock": _units(m).clock.format(f"{queue.time:,.{int(queue.time < 100)}f}"),
        "averages": averages,
        "leaving": [],
    }
    if event and event.who and event.kind == "serve":
        gain = queue.gain(m, event.who, served=True)
        tag = f"served: {'−' if gain < 0 else '+'}{_units(m).money}{abs(gain):,.2f}"
        frame.update(leaving=[event.who], how="served", tag=tag)
    elif event and event.kind == "balk":
        frame.update(leaving=[event.who], how="balked", tag="balks")
    elif event and event.reneged:
        tag = "leave" if event.reneged[1:] else "leaves"
        frame.update(leaving=list(event.reneged), how="reneged", tag=tag)
    return {**frame, "flash": bool(event and event.kind == "flash")}


def _describe_event(m: Model, queue: Queue, event: Event) -> str:
    """The event in a sentence or two."""
    kind, who, reneged = event
    present = len(queue.line)
    if who is None:
        if kind == "hide":
            return "The display goes off. Arrivals must now guess."
        news = "The display comes on." if kind == "show" else "The display flashes for an instant."
        if m.n_s == math.inf:
            return f"{news} Reneging is forbidden, so everybody stays."
        if not reneged:
            return f"{news} Nobody is far enough back to give up."
        beyond = pluralize(len(reneged), "customer")
        return f"{news} It sends home {beyond} beyond position n_s = {m.n_s}."
    if kind == "serve":
        gain, stay = queue.gain(m, who, served=True), queue.time - who.arrived
        minutes = (
            pluralize(round(60 * stay), "minute") if round(60 * stay) else "less than a minute"
        )
        guest = "A customer" if m.theta == 0 else "One who joined blind"
        return (
            f"{'An informed customer' if who.informed else guest} is served after "
            f"{minutes if _units(m) is AT_THE_DESK else f'a time of {short(stay, 2)}'}, "
            f"and {'loses' if gain < 0 else 'gains'} {_units(m).money}{abs(gain):,.2f}."
        )
    if who.informed and kind == "join":
        return f"An informed customer sees that she would be at position {present}, and joins."
    if who.informed:
        return f"An informed customer sees {present} ahead of her. That is too many, and she balks."
    if kind == "balk":
        return "A customer cannot see the queue, and stays away."
    if reneged:
        return "A customer joins blind, learns her place at once, and leaves."
    regret = " Had she known, she would have balked." if present > m.n_e else ""
    return f"A customer gambles and joins blind, at position {present}.{regret}"


def _scene(m: Model, q: float) -> dict[str, Any]:
    """Return what all frames share: the thresholds, a verdict on q, and the exact averages."""
    exact, q_e = m.outcome(q), m.equilibrium().q
    values = (exact.benefit, exact.throughput, exact.mean_number)
    labels = (_units(m).gain, _units(m).served, "mean number present")
    # How far a trace reaches to either side of its exact value.
    reaches = ((m.R - m.f_e - m.f_s) / 2, m.mu / 3, max(1, min(exact.mean_number, MAX_PRESENT)))
    return {
        "marks": _threshold_marks(m),
        "q_e": q_e,
        "verdict": _verdict(m, q_e, exact.benefit),
        "averages": [
            {"label": label, "exact": x if math.isfinite(x) else None, "reach": reach}
            for label, x, reach in zip(labels, values, reaches, strict=True)
        ],
    }


def _threshold_marks(m: Model) -> list[tuple[str, float]]:
    """Return the name and value of each threshold that some customers act on."""
    marks: list[tuple[str, float]] = [("n_e", m.n_e)] if m.gamma > 0 else []
    if m.theta > 0 and m.gamma < 1 and m.n_s < math.inf:
        return [("n_e = n_s", m.n_e)] if marks and m.n_s == m.n_e else [*marks, ("n_s", m.n_s)]
    return marks


def _verdict(m: Model, q_e: float, benefit: float) -> str:
    """Say in a sentence or two whether joining blind pays, and where the equilibrium is."""
    if m.gamma == 1:
        return "The display is always on, so nobody joins blind and q does not matter."
    if benefit == -math.inf:
        return "More join than can be served and nobody leaves, so the queue grows without bound."
    if abs(benefit) < 1e-9 * m.R:
        return f"At q_e = {short(q_e, 3)} joining blind neither pays nor costs: the equilibrium."
    size = _units(m).money + short(abs(benefit), 3)
    if benefit > 0:
        until = "even if all do, so q_e = 1" if q_e == 1 else f"until q is q_e = {short(q_e, 3)}"
        return f"Joining blind pays, {size} on average. It pays {until}."
    since = "even if nobody else joins, so q_e = 0" if q_e == 0 else f"past q_e = {short(q_e, 3)}"
    return f"Joining blind loses {size} on average. It loses {since}."


def _units(m: Model) -> Units:
    """With another service rate or waiting cost, a reader may have left hours and euros."""
    return AT_THE_DESK if (m.mu, m.C) == (DESK.mu, DESK.C) else ANY_UNITS
