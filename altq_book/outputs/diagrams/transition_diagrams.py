"""Draw a transition diagram with Matplotlib."""

from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch

from altq.plot.charts import our_style

from .layout import RADIUS, WIDTH, Diagram


def draw(d: Diagram) -> Figure:
    """Return the diagram as a figure."""
    with our_style():
        figure = Figure(figsize=(WIDTH, min(3.6, WIDTH * d.aspect)))
        axes = figure.add_axes((0, 0, 1, 1), xlim=d.xlim, ylim=d.ylim, aspect="equal")
        axes.set_axis_off()
        if d.cut:
            axes.plot(*zip(*d.cut, strict=True), color="black", linestyle="--", linewidth=1)
        for state in d.states:
            axes.add_patch(Circle(state.label[:2], RADIUS, fc=state.colour, ec="black", lw=0.8))
        for start, end, bend, label, width in d.arrows:
            a, b = (Circle(x, RADIUS + 0.01, transform=axes.transData) for x in (start, end))
            style: Any = {"arrowstyle": "-|>", "mutation_scale": 9, "color": label.colour}
            style |= {"lw": width, "connectionstyle": f"arc3,rad={bend}"}
            axes.add_patch(FancyArrowPatch(start, end, patchA=a, patchB=b, **style))
        for x, y, text, colour, scale in d.labels:
            axes.text(x, y, text, ha="center", va="center", size=d.font_size * scale, color=colour)
    return figure
