"""Label points on a Matplotlib panel, clear of its curves and of each other."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from . import Series
from .colours import COLOURS

Label = tuple[float, float, str]
#: Where a point's label may go, best first, as steps to the right and up.
SIDES = ((0, 1), (1, 1), (-1, 1), (0, -1), (1, -1), (-1, -1), (1, 0), (-1, 0))
RING: Any = {"markersize": 8, "color": COLOURS["ink"], "fillstyle": "none", "markeredgewidth": 0.8}
LABEL: Any = {"textcoords": "offset points", "ha": "center", "va": "center", "style": "italic"}
LABEL |= {"path_effects": [withStroke(linewidth=2.5, foreground="white")], "zorder": 5}


def annotate(
    axes: Axes, series: Sequence[Series], labels: Sequence[Label], size: tuple[float, float]
) -> None:
    """Ring each labelled point, and put its label on the side where it covers least.

    `size` is about that of the axes, in points. The layout is not known until they are drawn.
    """
    if not labels:
        return
    axes.autoscale_view()

    def in_points(xy: Any) -> Any:
        return (axes.transScale + axes.transLimits).transform(xy) * size

    ink = np.empty((0, 2))  # points along every series
    for s in series:
        xs, ys = (np.where(np.isfinite(v), v, np.nan) for v in (s.x, s.y))
        if s.kind in ("line", "guide") and len(xs):
            at = np.linspace(0, len(xs) - 1, 400)
            xs, ys = (np.interp(at, range(len(v)), v) for v in (xs, ys))
        ink = np.concatenate([ink, in_points(np.column_stack([xs, ys]))])
    taken: list[Any] = []  # the centre and half the size of each label so far
    named: list[Any] = []  # the points that have one, and its text
    for x, y, text in (label for label in labels if math.isfinite(sum(label[:2]))):
        axes.plot(x, y, "o", **RING)
        point, half = in_points((x, y)), np.array([2.7 * len(text), 5.5])
        if any(text == word and math.dist(point, other) < 22 for other, word in named):
            continue
        offsets = np.array(SIDES) * (half + 4)
        costs = [
            (abs(ink - at) < half).all(axis=1).sum()
            + 1e6 * sum((abs(at - other) < half + reach).all() for other, reach in taken)
            + 1e6 * ((at < half) | (at + half > np.add(size, (5, 3)))).any()
            for at in point + offsets
        ]
        best = offsets[np.argmin(costs)]
        taken.append((point + best, half))
        named.append((point, text))
        axes.annotate(text, (x, y), best, **LABEL).set_in_layout(False)
