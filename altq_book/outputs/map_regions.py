"""What a map of the winning policy shows: its regions, their colours and its description.

Matplotlib draws a map for the book, and a page that is rerun draws it as SVG.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from altq.core.formatting import listed, short
from altq.design import Policy
from altq.plot.colours import COLOURS, mixed

# The classic queues are plain and dotted, and alternation is shaded, so the map reads in grey.
CLASSIC = {
    "always show": (mixed(COLOURS["shown"], "#ffffff", 0.9), ""),
    "never show": (mixed(COLOURS["hidden"], "#ffffff", 0.85), ".."),
}
LEADS = (0, 0.1, 1, 3, 10)  # in per cent; each starts a shade
SPANS = (*(f"{a} to {b}%" for a, b in pairwise(LEADS)), f"over {LEADS[-1]}%")
OUTLINE_COLOUR, HATCH_COLOUR = "#2b3038", COLOURS["hidden"]
X_LABEL, Y_LABEL = "load λ/μ", "value of service Rμ/C"


def shades(goal: str) -> list[str]:
    """Return a shade of the goal's colour for each span of alternation's lead."""
    return [mixed(COLOURS[goal], "#ffffff", white) for white in (0.8, 0.64, 0.45, 0.23, 0)]


def legend(goal: str) -> dict[str, tuple[str, str]]:
    """Return each entry of the legend, with its colour and its hatching."""
    pairs = zip(SPANS, shades(goal), strict=True)
    return CLASSIC | {f"alternate: {span}": (shade, "") for span, shade in pairs}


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
    areas = dict.fromkeys(("alternate", *CLASSIC), 0.0)
    for p, area in zip(policies, np.outer(*widths).flat, strict=True):
        areas[p.kind] += area
    shares = [f'"{kind}" on {x / sum(areas.values()):.0%}' for kind, x in areas.items() if x]
    text = f"The best policy for {policies[0].goal} is {listed(shares)} of the map."
    if areas["alternate"]:
        most = short(max(map(_lead, policies)), 2)
        text += f" Shades give alternation's lead over the better classic queue, at most {most}%."
    return text


def _axes(cells: Sequence[Sequence[Policy]]) -> tuple[Any, Any]:
    loads = [p.model.lam / p.model.mu for p in cells[0]]
    return np.array(loads), np.array([m.R * m.mu / m.C for m in (row[0].model for row in cells)])


def _lead(p: Policy) -> float:
    """Alternation's lead, in per cent of its value."""
    return 100 * p.lead / abs(p.value) if p.kind == "alternate" and p.value else 0.0
