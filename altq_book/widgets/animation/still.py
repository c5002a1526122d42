"""Draw two consecutive frames of the animation as a figure, which stands in for it in print."""

from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from altq.plot.charts import GREY, our_style, to_mathtext
from altq.plot.colours import COLOURS

PLACES = 11  # as on a phone; any more customers are counted


def draw_two_frames(opening: Mapping[str, Any]) -> tuple[Figure, str]:
    """Return a figure of two consecutive frames, and its description.

    The second is the first frame in which somebody reneges, or else balks.
    """
    frames = opening["frames"]
    ways = [frame.get("how") for frame in frames]
    last = next((ways.index(how) for how in ("reneged", "balked") if how in ways), 1)
    pair = frames[last - 1 : last + 1]
    with our_style():
        figure = Figure(figsize=(6.4, 2.7), layout="constrained")
        for axes, frame in zip(figure.subplots(2), pair, strict=True):
            _draw(axes, frame, opening["scene"])
    return figure, (
        "Two moments in the queue, which is served from the right. Customers with a question mark "
        f"could not see it when they came. First: {pair[0]['seen']} Then: {pair[1]['said']}"
    )


def _draw(axes: Axes, frame: Mapping[str, Any], scene: Mapping[str, Any]) -> None:
    line, shown = frame["queue"]["line"], frame["queue"]["shown"] or frame["flash"]
    axes.set(xlim=(PLACES + 2.6, -0.9), ylim=(-1, 1.25))
    axes.set_axis_off()
    sign = {"boxstyle": "round", "facecolor": "#f7d354" if shown else "#d9dde3", "linewidth": 0}
    axes.text(PLACES + 2.4, 0.9, f"display {'on' if shown else 'off'}", bbox=sign)
    axes.text(0.35, 0, "in\nservice", va="center", color=GREY)
    for place in range(1, PLACES + 1):
        axes.text(place, -0.9, str(place), ha="center", color=GREY, size=8)
    for name, n in scene["marks"]:
        if n < PLACES:
            axes.vlines(n + 0.5, -0.9, 0.75, color=GREY, linestyle=":", linewidth=1)
            axes.text(n + 0.5, 0.9, to_mathtext(f"{name} = {n}"), ha="center")
    for place, (_, informed, _) in enumerate(line[:PLACES], 1):
        _person(axes, place, informed, 1)
    if line[PLACES:]:
        axes.text(PLACES + 0.5, 0, f"+{len(line) - PLACES}", ha="right", va="center")
    if frame.get("how") in ("reneged", "balked"):
        first = min(len(line), PLACES - 1) + 1 if frame["how"] == "reneged" else PLACES + 1.6
        gone = frame["leaving"][: PLACES + 2 - int(first)]
        for place, (_, informed, _) in enumerate(gone):
            _person(axes, first + place, informed, 0.35)
        axes.text(first + len(gone) - 0.55, 0, frame["tag"], ha="right", va="center", color=GREY)


def _person(axes: Axes, place: float, informed: bool, alpha: float) -> None:
    colour = COLOURS["shown" if informed else "hidden"]
    paint: Any = {"color": colour, "alpha": alpha, "markeredgewidth": 0}
    axes.plot(place, 0.36, "o", markersize=11, **paint)
    axes.plot(place, -0.18, "s", markersize=18, **paint)
    if not informed:
        axes.text(place, -0.22, "?", color="white", weight="bold", ha="center", va="center")
