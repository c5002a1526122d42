"""The transition diagrams of Figures 1 and 2, drawn for a model's own thresholds."""

import math
from itertools import pairwise

from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch

from altq.core.formatting import short
from altq.core.model import Model
from altq.plot.charts import COLOURS, GREY, our_style

RADIUS, HEIGHT = 0.25, 1.45  # of a state, and of the shown row above the hidden one


def transitions(m: Model, censored: bool) -> tuple[Figure, str]:
    """Draw the full chain, or the chain censored at n_s. Returns the figure and a description."""
    with our_style():
        return _draw(m, censored), _description(m, censored) + _limits(m)


def _draw(m: Model, censored: bool) -> Figure:
    columns = _columns(m, censored)
    figure = Figure(figsize=(8.2, min(3.6, 8.2 * 3.1 / (len(columns) + 0.9))))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-1.3, len(columns) - 0.4), ylim=(-0.85, 2.25))
    axes.set(aspect="equal")
    axes.set_axis_off()
    size = min(10, 105 / len(columns))

    def write(x: float, y: float, text: str, colour: str = "black", scale: float = 1) -> None:
        axes.text(x, y, text, ha="center", va="center", size=size * scale, color=colour)

    def arrow(a: tuple[float, float], b: tuple[float, float], bend: float, colour: str) -> None:
        ends = [Circle(point, RADIUS + 0.01, transform=axes.transData) for point in (a, b)]
        style = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={bend}", "mutation_scale": 9}
        axes.add_patch(
            FancyArrowPatch(a, b, patchA=ends[0], patchB=ends[1], color=colour, lw=0.8, **style)  # type: ignore[arg-type]
        )

    # A column of dots stands for the levels between its neighbours.
    level = [n if n is not None else (columns[x - 1] or 0) + 1 for x, n in enumerate(columns)]
    for i, mode in enumerate(("hidden", "shown")):
        y = i * HEIGHT
        write(-0.85, y, f"{mode}\n$i={i}$", GREY)
        row = [x for x, n in enumerate(level) if i == 0 or n <= m.n_s]
        for x in row:
            if columns[x] is None:
                write(x, y, "⋯")
            else:
                axes.add_patch(
                    Circle((x, y), RADIUS, fc="white" if i else "#e3e6ea", ec="black", lw=0.8)
                )
                write(x, y, f"{level[x]}, {i}", scale=min(0.9, 2 / len(str(level[x]))))
        for a, b in pairwise(row):
            arrow((b, y), (a, y), -0.25, GREY)
            write(a + 0.5, y - 0.26, r"$\mu$", GREY)
            if i == 0 or level[a] < m.n_e:
                arrow((a, y), (b, y), -0.25, COLOURS[0])
                write(a + 0.5, y + 0.26, r"$\lambda$" if i else r"$\lambda q$", COLOURS[0])
    for x, n in enumerate(columns):
        if level[x] > m.n_s:
            top = columns.index(int(m.n_s))
            arrow((x, 0), (top, HEIGHT), 0.25, COLOURS[1])
            write(top + (x - top) * 0.8 + 0.28, 0.78, r"$\theta$", COLOURS[1])
        elif n is not None:
            arrow((x, 0), (x, HEIGHT), 0.16, COLOURS[1])
            arrow((x, HEIGHT), (x, 0), 0.16, GREY)
            write(x - 0.22, HEIGHT / 2, r"$\zeta$", GREY)
            if censored and n == m.n_s:
                write(x + 0.37, HEIGHT / 2, r"$\dfrac{\theta}{1-\rho_-}$", COLOURS[1], 0.85)
            else:
                write(x + 0.22, HEIGHT / 2, r"$\theta$", COLOURS[1])
        if names := [name for name, k in (("n_e", m.n_e), ("n_s", m.n_s)) if k == n]:
            write(x, HEIGHT + 0.55, f"${'='.join(names)}$", scale=1.1)
    return figure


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


def _description(m: Model, censored: bool) -> str:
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
