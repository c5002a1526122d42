"""What a map shows: the winner at each point, as arrays, in words and as a table."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from altq.core.formatting import listed, short
from altq.core.parameters import NAMES
from altq.design import Policy


def grid(cells: Sequence[Sequence[Policy]]) -> tuple[Any, Any, Any, Any]:
    """Return the loads and the values of service, and at each point the winner's kind and lead."""
    loads, values = _axes(cells)
    kinds = np.array([[p.kind for p in row] for row in cells])
    leads = np.array([[_lead(p) for p in row] for row in cells])
    if len(loads) == 1:  # a region needs some width, and some height
        loads, kinds, leads = loads * [0.9, 1.1], kinds.repeat(2, 1), leads.repeat(2, 1)
    if len(values) == 1:
        values, kinds, leads = values + [-0.5, 0.5], kinds.repeat(2, 0), leads.repeat(2, 0)
    return loads, values, kinds, leads


def description(cells: Sequence[Sequence[Policy]]) -> str:
    """Describe the map in words, with each region's share of its area."""
    loads, values = _axes(cells)
    widths: Any = [np.gradient(x) if len(x) > 1 else [1] for x in (values, np.log(loads))]
    policies = [p for row in cells for p in row]
    areas = dict.fromkeys(("alternate", "always show", "never show"), 0.0)
    for p, area in zip(policies, np.outer(*widths).flat, strict=True):
        areas[p.kind] += area
    shares = [f'"{kind}" on {x / sum(areas.values()):.0%}' for kind, x in areas.items() if x]
    text = f"The best policy for {policies[0].goal} is {listed(shares)} of the map."
    if areas["alternate"]:
        most = short(max(map(_lead, policies)), 2)
        text += f" Shades give alternation's lead over the better classic queue, at most {most}%."
    return text


def rows(cells: Sequence[Sequence[Policy]]) -> list[dict[str, Any]]:
    """The map's data: a row for each point, with its parameters and its best policy."""
    return [
        {name: getattr(p.model, name) for name in NAMES}
        | {"goal": p.goal, "kind": p.kind, "value": p.value, "lead": p.lead}
        for row in cells
        for p in row
    ]


def distance_to_boundary(leads: Any, *places: Any) -> Any:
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


def _axes(cells: Sequence[Sequence[Policy]]) -> tuple[Any, Any]:
    loads = [p.model.lam / p.model.mu for p in cells[0]]
    return np.array(loads), np.array([m.R * m.mu / m.C for m in (row[0].model for row in cells)])


def _lead(p: Policy) -> float:
    """Alternation's lead, in per cent of its value."""
    return 100 * p.lead / abs(p.value) if p.kind == "alternate" and p.value else 0.0
