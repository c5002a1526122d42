"""Draw a map of the winning policy over load and value of service, with Matplotlib."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from altq.core.parameters import NAMES
from altq.design import Policy
from altq.plot.charts import log_scale, our_style

from . import map_regions
from .map_regions import CLASSIC, HATCH_COLOUR, LEADS, OUTLINE_COLOUR, legend, shades


def draw_map(cells: Sequence[Sequence[Policy]], narrow: bool = False) -> Figure:
    """Draw the regions in which each policy wins, with alternation shaded by its lead."""
    loads, values, kinds, leads = map_regions.grid(cells)
    goal = cells[0][0].goal
    with our_style(), rc_context({"hatch.color": HATCH_COLOUR, "hatch.linewidth": 0.5}):
        figure = Figure(figsize=(3.8, 4.6) if narrow else (8.2, 3.9), layout="constrained")
        axes = figure.add_subplot(xlabel=map_regions.X_LABEL, ylabel=map_regions.Y_LABEL)
        axes.contourf(loads, values, leads, [-1, *LEADS[1:], 1e300], colors=shades(goal))
        depth = _distance_to_boundary(leads, values, np.log(loads))
        for kind, (colour, hatch) in CLASSIC.items():
            inside = np.where(kinds == kind, depth, -depth)
            if (inside > 0).any():
                axes.contourf(loads, values, inside, [0, 1e300], colors=[colour], hatches=[hatch])
                if (inside < 0).any():
                    axes.contour(loads, values, inside, [0], colors=OUTLINE_COLOUR, linewidths=0.9)
        log_scale(axes)
        axes.spines[:].set_visible(True)
        keys = [Patch(fc=c, hatch=h, label=name) for name, (c, h) in legend(goal).items()]
        for key in keys:
            key.set(edgecolor=OUTLINE_COLOUR, linewidth=0.5)
        place: Any = "outside upper center" if narrow else "outside right center"
        figure.legend(handles=keys, loc=place, ncols=1 + narrow, handlelength=1.8)
    return figure


def rows(cells: Sequence[Sequence[Policy]]) -> list[dict[str, Any]]:
    """The map's data: a row for each point, with its parameters and its best policy."""
    return [
        {name: getattr(p.model, name) for name in NAMES}
        | {"goal": p.goal, "kind": p.kind, "value": p.value, "lead": p.lead}
        for row in cells
        for p in row
    ]


def _distance_to_boundary(leads: Any, *places: Any) -> Any:
    """Estimate how far each grid point is from a region's boundary, in units of the lead.

    This lets a boundary be drawn between points. Where a classic queue wins there is no lead, so
    that of the two points beside it is continued in a straight line, to below zero.
    """
    total, count = np.zeros_like(leads), np.zeros_like(leads)
    for axis, way in product((0, 1), (1, -1)):
        y, sums, counts = (a.swapaxes(0, axis)[::way] for a in (leads, total, count))
        gaps = abs(np.diff(places[axis][::way]))[:, None] + 1e-300
        beyond = (y[2:] - y[1:-1]) * gaps[:-1] / gaps[1:] - y[1:-1]
        usable = (y[1:-1] > 0) & (y[2:] > y[1:-1]) & (gaps[:-1] < 2 * gaps[1:])
        sums[:-2] += np.where(usable, beyond.clip(1e-12), 0)
        counts[:-2] += usable
    return np.where(leads > 0, leads, np.where(count > 0, total / count.clip(1), 1))
