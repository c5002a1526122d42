"""Where each state, arrow and label of a transition diagram goes, for a model's own thresholds.

Only the standard library may be imported from here.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from altq.core.formatting import short
from altq.core.model import Model
from altq.plot.colours import COLOURS, mixed, shaded

RADIUS, HEIGHT = 0.25, 1.45  # of a state, and of the shown row above the hidden one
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


class State(NamedTuple):
    """The circle of the state (n, i)."""

    n: int
    i: int
    label: Label

    @property
    def colour(self) -> str:
        return SHOWN if self.i else HIDDEN


class Arrow(NamedTuple):
    """An arrow between the centres of two states. It bends to its right, or left if negative.

    It has the colour of its label, which gives its rate, or a `pale` shade of that.
    """

    start: Point
    end: Point
    bend: float
    label: Label
    width: float = 0.8  # in points
    pale: bool = False


@dataclass
class Diagram:
    """A transition diagram, in units of the distance between two levels."""

    xlim: Point
    ylim: Point
    font_size: float  # in points
    states: list[State] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)
    notes: list[Label] = field(default_factory=list)  # the text that is no state's or arrow's
    cut: tuple[Point, Point] | None = None  # the ends of a dashed line

    @property
    def aspect(self) -> float:
        """The picture's height as a share of its width."""
        return (self.ylim[1] - self.ylim[0]) / (self.xlim[1] - self.xlim[0])

    @property
    def labels(self) -> list[Label]:
        """All the text in the picture."""
        return [*self.notes, *(x.label for x in self.states), *(x.label for x in self.arrows)]


def layout(m: Model, censored: bool, cut: int | None = None, narrow: bool = False) -> Diagram:
    """Lay out the full chain, or the chain censored at n_s, with any cut just below level `cut`.

    The picture of a cut in a queue that is never shown has only the hidden row. A `narrow` one,
    for a phone, has only the levels beside the cut.
    """
    one_row = cut is not None and m.theta == 0
    columns = _columns(m, censored, cut, one_row, narrow)
    # A column of dots stands for the levels between its neighbours.
    level = [n if n is not None else (columns[x - 1] or 0) + 1 for x, n in enumerate(columns)]
    left, ylim = (-0.6, (-0.6, 0.75)) if one_row else (-1.3, (-0.85, 2.25))
    d = Diagram((left, len(columns) - 0.4), ylim, min(10, 105 / len(columns)))
    for i in (0,) if one_row else (0, 1):
        y = i * HEIGHT
        if not one_row:
            d.notes.append(Label(-0.85, y, f"{'shown' if i else 'hidden'}\n$i={i}$", OTHER))
        row = [x for x, n in enumerate(level) if i == 0 or n <= m.n_s]
        for x in row:
            if (n := columns[x]) is None:
                d.notes.append(Label(x, y, "⋯"))
            else:
                name, scale = f"{n}" if one_row else f"{n}, {i}", min(0.9, 2 / len(str(n)))
                d.states.append(State(n, i, Label(x, y, name, scale=scale)))
        for a, b in pairwise(row):
            d.arrows.append(Arrow((b, y), (a, y), -0.25, Label(a + 0.5, y - 0.26, r"$\mu$", OTHER)))
            if i == 0 or level[b] <= m.n_e:
                rate = Label(a + 0.5, y + 0.26, r"$\lambda$" if i else r"$\lambda q$", ARRIVAL)
                d.arrows.append(Arrow((a, y), (b, y), -0.25, rate))
    if not one_row:
        _add_switching(d, m, censored, columns, level)
    if cut is not None:
        _add_cut(d, columns.index(cut) - 0.5)
    return d


def description(m: Model, censored: bool, cut: int | None = None) -> str:
    """Describe the diagram in words."""
    return _states(m, censored) + _limits(m) if cut is None else _crossings(m, cut)


def _columns(
    m: Model, censored: bool, cut: int | None, one_row: bool, narrow: bool
) -> list[int | None]:
    """The levels to draw: those near 0, the thresholds and a cut, with None for a run left out."""
    wanted = {0, 1} if one_row else {0, 1, m.n_e - 1, m.n_e, m.n_e + 1}
    if m.n_s < math.inf and not one_row:
        last = int(m.n_s) + (not censored)
        wanted = {n for n in wanted | {int(m.n_s) - 1, int(m.n_s), last} if n <= last}
    if cut is not None and narrow:  # an arrow from beyond n_s must have somewhere to go
        wanted = {0, cut - 1, cut, int(min(cut, m.n_s))}
    elif cut is not None:
        wanted |= {cut - 1, cut, cut + 1, cut + 1 + one_row}
    columns: list[int | None] = [0]
    for a, b in pairwise(sorted(wanted)):
        columns += [b] if b == a + 1 else [a + 1, b] if b == a + 2 else [None, b]
    return columns if censored and m.n_s < math.inf else [*columns, None]


def _add_switching(
    d: Diagram, m: Model, censored: bool, columns: list[int | None], level: list[int]
) -> None:
    """Add the arrows between the two rows, and the names of the thresholds."""
    for x, n in enumerate(columns):
        if level[x] > m.n_s:
            top = columns.index(int(m.n_s))
            rate = Label(top + (x - top) * 0.8 + 0.28, 0.78, r"$\theta$", SHOWING)
            d.arrows.append(Arrow((x, 0), (top, HEIGHT), 0.25, rate))
        elif n is not None:
            rate = Label(x + 0.22, HEIGHT / 2, r"$\theta$", SHOWING)
            if censored and n == m.n_s:
                rate = Label(x + 0.37, HEIGHT / 2, r"$\dfrac{\theta}{1-\rho_-}$", SHOWING, 0.85)
            back = Label(x - 0.22, HEIGHT / 2, r"$\zeta$", OTHER)
            d.arrows += [Arrow((x, 0), (x, HEIGHT), 0.16, rate)]
            d.arrows += [Arrow((x, HEIGHT), (x, 0), 0.16, back)]
        if names := [name for name, k in (("n_e", m.n_e), ("n_s", m.n_s)) if k == n]:
            d.notes.append(Label(x, HEIGHT + 0.55, f"${'='.join(names)}$", scale=1.1))


def _add_cut(d: Diagram, x: float) -> None:
    """Add a dashed line at x. The arrows that cross it become bold, and the others pale."""
    d.cut = (x, d.ylim[0] + 0.1), (x, d.ylim[1] - 0.3)
    d.notes.append(Label(x, d.ylim[1] - 0.17, "the cut"))
    for k, arrow in enumerate(d.arrows):
        label = arrow.label
        if (arrow.start[0] < x) == (arrow.end[0] < x):
            d.arrows[k] = arrow._replace(pale=True)
        else:  # a label that the line would strike through moves to the side that its arrow leaves
            aside = math.copysign(0.19, arrow.start[0] - x) if label.x == x else 0
            moved = label._replace(x=label.x + aside, y=label.y - aside / 4, scale=1.1)
            d.arrows[k] = arrow._replace(label=moved, width=1.8)


def _states(m: Model, censored: bool) -> str:
    start = (
        f"The states (n, i) for n_e = {m.n_e} and n_s = {short(m.n_s)}, in a shown row above a "
        "hidden row. In the shown row, arrivals stop at n_e. "
    )
    if m.n_s == math.inf:
        return start + "Reneging is forbidden, so both rows go on for ever and nothing is censored."
    if censored:
        return start + "The states beyond n_s are gone, and the last rate of showing is θ/(1 − ρ₋)."
    return start + "Every hidden state beyond n_s leads to (n_s, 1) when the queue is shown."


def _crossings(m: Model, cut: int) -> str:
    up, down = "Uninformed arrivals (λq)", "services (μ), in both rows"
    if m.theta == 0:
        up, down = "Arrivals who join (λq)", "services (μ)"
    elif cut <= m.n_e:
        up = "Informed arrivals (λ) and uninformed ones (λq)"
    elif cut > m.n_s:
        down = "a service (μ), or by the showing of the queue (θ) from any state on the right"
    return (
        f"The states of the queue, with a dashed cut between {cut - 1} and {cut} customers. Only "
        f"the bold arrows cross it. {up} cross it to the right. It is crossed to the left by "
        f"{down}. In the long run the two directions are crossed equally often."
    )


def _limits(m: Model) -> str:
    """A sentence for each rate of switching that is 0 or infinite, which no arrow can show."""
    taken = {0: "never taken", math.inf: "taken at once"}
    return "".join(
        f" Here {name} = {short(rate)}, so the arrows with {name} are {taken[rate]}."
        for name, rate in (("θ", m.theta), ("ζ", m.zeta))
        if rate in taken
    )
