"""Draw a map of the best policies as SVG, for a page that is rerun, where there is no Matplotlib.

Each point of the grid colours the rectangle around it, so the boundaries are steps.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from altq.core.formatting import short
from altq.design import Policy

from . import map_regions as regions
from .diagrams.svg_diagram import picture

WIDTH, HEIGHT = 590, 280
LEFT, RIGHT, TOP, BOTTOM = 42, 440, 8, 244  # the edges of the map itself
OUTLINE = f'stroke="{regions.OUTLINE_COLOUR}" stroke-width="0.8"'
SHARP = 'shape-rendering="crispEdges"'  # or else a pale line shows between two rectangles
DOTS = (
    '<pattern id="dots" width="6" height="6" patternUnits="userSpaceOnUse">'
    f'<rect width="6" height="6" fill="{regions.CLASSIC["never show"][0]}"/>'
    f'<circle cx="3" cy="3" r="0.8" fill="{regions.HATCH_COLOUR}"/></pattern>'
)


def draw(cells: Sequence[Sequence[Policy]]) -> str:
    """Return the map as an SVG file."""
    loads, values, kinds, leads = regions.grid(cells)
    entries = len(regions.CLASSIC) + np.searchsorted(regions.LEADS[1:], leads)  # of the legend
    for entry, kind in enumerate(regions.CLASSIC):
        entries[kinds == kind] = entry
    powers, legend = np.log2(loads), regions.legend(cells[0][0].goal)
    fills = ["url(#dots)" if hatch else colour for colour, hatch in legend.values()]

    def x_of(power: Any) -> Any:
        return np.interp(power, powers[[0, -1]], [LEFT, RIGHT])

    def y_of(value: Any) -> Any:
        return np.interp(value, values[[0, -1]], [BOTTOM, TOP])

    def shapes() -> Iterator[str]:
        yield DOTS
        yield from _regions(entries, fills, kinds, _edges(x_of(powers)), _edges(y_of(values)))
        yield _box(LEFT, TOP, RIGHT, BOTTOM, f'fill="none" {OUTLINE}')
        for power in _ticks(powers):
            yield f'<path d="M{x_of(power):.1f},{BOTTOM}v3" {OUTLINE}/>'
            yield _text(x_of(power), BOTTOM + 14, short(2.0**power, 3))
        for value in _ticks(values):
            yield f'<path d="M{LEFT},{y_of(value):.1f}h-3" {OUTLINE}/>'
            yield _text(LEFT - 6, y_of(value) + 3, short(value), "end")
        yield _text((LEFT + RIGHT) / 2, HEIGHT - 7, regions.X_LABEL)
        yield f'<g transform="rotate(-90)">{_text(-(TOP + BOTTOM) / 2, 13, regions.Y_LABEL)}</g>'
        for i, (name, fill) in enumerate(zip(legend, fills, strict=True)):
            y = 80 + 15 * i
            yield _box(RIGHT + 10, y - 8, RIGHT + 28, y, f'fill="{fill}" {OUTLINE}')
            yield _text(RIGHT + 34, y, name, "start")

    return picture(WIDTH, HEIGHT, shapes())


def _regions(entries: Any, fills: list[str], kinds: Any, xs: Any, ys: Any) -> Iterator[str]:
    """A rectangle for each run of one colour in a row, and a line wherever the winner changes."""
    for i, row in enumerate(entries.tolist()):
        start = 0
        for entry, run in groupby(row):
            end, paint = start + len(list(run)), f'fill="{fills[entry]}" {SHARP}'
            yield _box(xs[start], ys[i + 1], xs[end], ys[i], paint)
            start = end
    upright = np.argwhere(kinds[:, 1:] != kinds[:, :-1])
    level = np.argwhere(kinds[1:] != kinds[:-1])
    lines = [f"M{xs[j + 1]:.1f},{ys[i]:.1f}V{ys[i + 1]:.1f}" for i, j in upright]
    lines += [f"M{xs[j]:.1f},{ys[i + 1]:.1f}H{xs[j + 1]:.1f}" for i, j in level]
    yield f'<path d="{"".join(lines)}" {OUTLINE}/>'


def _edges(places: Any) -> Any:
    """The two ends, and the middle of each gap between the places."""
    return np.concatenate([places[:1], (places[1:] + places[:-1]) / 2, places[-1:]])


def _ticks(places: Any) -> range:
    """Up to about ten whole numbers between the first place and the last."""
    low, high = math.ceil(places[0] - 1e-9), math.floor(places[-1] + 1e-9)
    return range(low, high + 1, 1 + max(high - low, 0) // 10)


def _box(left: float, top: float, right: float, bottom: float, paint: str) -> str:
    return f'<path d="M{left:.1f},{top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z" {paint}/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="9.5" text-anchor="{anchor}">{text}</text>'
