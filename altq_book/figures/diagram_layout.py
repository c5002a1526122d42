"""Where each state, arrow and label of Figures 1 and 2 goes, for a model's own thresholds.

Matplotlib draws the result for the book, and a page that is rerun draws it as SVG. So only the
standard library may be imported from here.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from altq.core.formatting import short
from altq.core.model import Model
from altq.plot._colours import COLOURS, mixed, shaded

RADIUS, HEIGHT = 0.25, 1.45  # of a state, and of the shown row above the hidden one
WIDTH = 8.2  # of the whole picture, in inches
# The colours of the arrows, and those of the states.
ARRIVAL, SHOWING, OTHER = COLOURS["length"], shaded("shown", 1), COLOURS["neutral"]
SHOWN, HIDDEN = (mixed(COLOURS[mode], "#ffffff", 0.82) for mode in ("shown", "hidden"))

Point = tuple[float, float]


class Label(NamedTuple):
    """Text that is centred on a point. A formula stands between dollar signs."""

    x: float
    y: float
    text: str
    colour: str = "black"
    scale: float = 1


class Arrow(NamedTuple):
    """An arrow between the centres of two states. It bends to its right, or left if negative."""

    start: Point
    end: Point
    bend: float
    colour: str


@dataclass
class Diagram:
    """A transition diagram, in units of the distance between two levels."""

    xlim: Point
    ylim: Point
    font_size: float  # in points
    states: list[tuple[Point, str]] = field(default_factory=list)  # each with its colour
    arrows: list[Arrow] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    @property
    def aspect(self) -> float:
        """The picture's height as a share of its width."""
        return (self.ylim[1] - self.ylim[0]) / (self.xlim[1] - self.xlim[0])


def layout(m: Model, censored: bool) -> Diagram:
    """Lay out the full chain, or the chain censored at n_s."""
    columns = _columns(m, censored)
    d = Diagram((-1.3, len(columns) - 0.4), (-0.85, 2.25), min(10, 105 / len(columns)))
    write, draw = d.labels.append, d.arrows.append

    # A column of dots stands for the levels between its neighbours.
    level = [n if n is not None else (columns[x - 1] or 0) + 1 for x, n in enumerate(columns)]
    for i, mode in enumerate(("hidden", "shown")):
        y = i * HEIGHT
        write(Label(-0.85, y, f"{mode}\n$i={i}$", OTHER))
        row = [x for x, n in enumerate(level) if i == 0 or n <= m.n_s]
        for x in row:
            if columns[x] is None:
                write(Label(x, y, "⋯"))
            else:
                d.states.append(((x, y), SHOWN if i else HIDDEN))
                write(Label(x, y, f"{level[x]}, {i}", scale=min(0.9, 2 / len(str(level[x])))))
        for a, b in pairwise(row):
            draw(Arrow((b, y), (a, y), -0.25, OTHER))
            write(Label(a + 0.5, y - 0.26, r"$\mu$", OTHER))
            if i == 0 or level[a] < m.n_e:
                draw(Arrow((a, y), (b, y), -0.25, ARRIVAL))
                write(Label(a + 0.5, y + 0.26, r"$\lambda$" if i else r"$\lambda q$", ARRIVAL))
    for x, n in enumerate(columns):
        if level[x] > m.n_s:
            top = columns.index(int(m.n_s))
            draw(Arrow((x, 0), (top, HEIGHT), 0.25, SHOWING))
            write(Label(top + (x - top) * 0.8 + 0.28, 0.78, r"$\theta$", SHOWING))
        elif n is not None:
            draw(Arrow((x, 0), (x, HEIGHT), 0.16, SHOWING))
            draw(Arrow((x, HEIGHT), (x, 0), 0.16, OTHER))
            write(Label(x - 0.22, HEIGHT / 2, r"$\zeta$", OTHER))
            if censored and n == m.n_s:
                write(Label(x + 0.37, HEIGHT / 2, r"$\dfrac{\theta}{1-\rho_-}$", SHOWING, 0.85))
            else:
                write(Label(x + 0.22, HEIGHT / 2, r"$\theta$", SHOWING))
        if names := [name for name, k in (("n_e", m.n_e), ("n_s", m.n_s)) if k == n]:
            write(Label(x, HEIGHT + 0.55, f"${'='.join(names)}$", scale=1.1))
    return d


def description(m: Model, censored: bool) -> str:
    """Describe the diagram in words."""
    return _states(m, censored) + _limits(m)


def _columns(m: Model, censored: bool) -> list[int | None]:
    """The levels to draw: those near 0 and the thresholds, with None for a run left out."""
    wanted = {0, 1, m.n_e - 1, m.n_e, m.n_e + 1}
    if m.n_s < math.inf:
        last = int(m.n_s) + (not censored)
        wanted = {n for n in wanted | {int(m.n_s) - 1, int(m.n_s), last} if n <= last}
    columns: list[int | None] = [0]
    for a, b in pairwise(sorted(wanted)):
        columns += [b] if b == a + 1 else [a + 1, b] if b == a + 2 else [None, b]
    return columns if censored and m.n_s < math.inf else [*columns, None]


def _states(m: Model, censored: bool) -> str:
    start = (
        f"The states (n, i) for n_e = {m.n_e} and n_s = {short(m.n_s)}, in a shown row above a "
        "hidden row. Shown arrivals stop at n_e; hidden arrivals do not. "
    )
    if m.n_s == math.inf:
        return start + "Reneging is forbidden, so both rows go on for ever and nothing is censored."
    if censored:
        return start + "The states beyond n_s are gone, and the last rate of showing is θ/(1 − ρ₋)."
    return start + "Every hidden state beyond n_s leads to (n_s, 1) when the queue is shown."


def _limits(m: Model) -> str:
    """A sentence for each rate of switching that is 0 or infinite, which no arrow can show."""
    taken = {0: "never taken", math.inf: "taken at once"}
    return "".join(
        f" Here {name} = {short(rate)}, so the arrows with {name} are {taken[rate]}."
        for name, rate in (("θ", m.theta), ("ζ", m.zeta))
        if rate in taken
    )
