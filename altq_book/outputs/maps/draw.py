"""Draw a map: the regions in which each policy wins, with alternation shaded by its lead."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from altq.core.formatting import short
from altq.design import Policy
from altq.plot.colours import COLOURS, mixed

from ..shapes import Drawing, Path, Text
from .contours import contours
from .regions import distance_to_boundary, grid

# The classic queues are plain and dotted, and alternation is shaded, so the map reads in grey.
CLASSIC = {
    "always show": (mixed(COLOURS["shown"], "#ffffff", 0.9), ""),
    "never show": (mixed(COLOURS["hidden"], "#ffffff", 0.85), COLOURS["hidden"]),
}
LEADS = (0, 0.1, 1, 3, 10)  # in per cent; each starts a shade
SPANS = (*(f"{a} to {b}%" for a, b in pairwise(LEADS)), f"over {LEADS[-1]}%")
OUTLINE, GREY = "#2b3038", COLOURS["neutral"]
#: The picture's size, the map's top left and bottom right, the legend's start, and its rows.
WIDE = 590 + 281j, 40 + 6j, 458 + 249j, 468 + 99j, 7
NARROW = 274 + 331j, 40 + 66j, 266 + 299j, 14 + 12j, 4


def draw_map(cells: Sequence[Sequence[Policy]], narrow: bool = False) -> Drawing:
    """Return the shapes of a map. The `narrow` one, for a phone, has its legend on top."""
    size, corner, opposite, legend, rows = NARROW if narrow else WIDE
    loads, values, kinds, leads = grid(cells)
    colour = COLOURS[cells[0][0].goal]
    shades = [mixed(colour, "#ffffff", white) for white in (0.8, 0.64, 0.45, 0.23, 0)]

    def x_of(load: Any) -> Any:
        return np.interp(
            np.log(load), np.log([min(loads), max(loads)]), [corner.real, opposite.real]
        )

    def y_of(value: Any) -> Any:
        return np.interp(value, [min(values), max(values)], [opposite.imag, corner.imag])

    def shapes() -> Iterator[Path | Text]:
        xs, ys, frame = x_of(loads), y_of(values), _box(corner, opposite)
        yield Path(frame, shades[0])
        for lead, shade in zip(LEADS[1:], shades[1:], strict=True):
            yield Path(contours(xs, ys, leads - lead), shade)
        depth = distance_to_boundary(leads, values, np.log(loads))
        for kind, (fill, dots) in CLASSIC.items():
            lines = contours(xs, ys, np.where(kinds == kind, depth, -depth))
            yield Path(lines, fill, OUTLINE, dots=dots)
        yield Path(frame, stroke=OUTLINE)
        powers = [2.0**k for k in _ticks(np.log2(loads)) if k % 1 == 0]
        for load in powers if powers[1:] else _ticks(loads):
            foot = complex(x_of(load), opposite.imag)
            yield Path([[foot, foot + 3.5j]], stroke=GREY)
            yield Text(foot + 12j, short(load), GREY)
        for value in _ticks(values):
            yield Text(complex(corner.real - 4, y_of(value)), short(value), GREY, align="right")
        middle = (corner + opposite) / 2
        yield Text(complex(middle.real, size.imag - 8), "load λ/μ", GREY)
        yield Text(complex(8, middle.imag), "value of service Rμ/C", GREY, angle=90)
        keys = CLASSIC | {f"alternate: {x}": (s, "") for x, s in zip(SPANS, shades, strict=True)}
        for i, (name, (fill, dots)) in enumerate(keys.items()):
            at = legend + 128 * (i // rows) + 13.5j * (i % rows)
            yield Path(_box(at - 3j, at + 16 + 3j), fill, OUTLINE, 0.5, dots=dots)
            yield Text(at + 23, name, COLOURS["ink"], align="left")

    return Drawing(size.real, size.imag, list(shapes()))


def _ticks(places: Any) -> list[float]:
    """Up to nine round numbers between the least of the places and the greatest."""
    low, high = min(places), max(places)
    unit = 10 ** math.floor(math.log10((high - low or 1) / 8))
    step = next(unit * k for k in (1, 2, 5, 10) if 8 * unit * k >= high - low)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [round(k * step, 12) for k in range(first, last + 1)]


def _box(a: complex, b: complex) -> list[list[complex]]:
    return [[a, complex(b.real, a.imag), b, complex(a.real, b.imag), a]]
