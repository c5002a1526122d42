"""A `Plot` as a Matplotlib figure that is fit to print: curves differ in more than colour."""

import io
import math
import re
from contextlib import AbstractContextManager
from typing import Any

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ..core.formatting import short
from ..core.validation import ParameterError
from . import Panel, Plot, Series
from .colours import COLOURS, QUANTITIES, colour_of, shaded
from .point_labels import annotate

DASHES: Any = (
    "-",
    (0, (4, 2)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (1, 1.5)),
    (0, (8, 2)),
    (0, (3, 1, 1, 1, 1, 1)),
)
MARKERS = "os^Dv"
GREY, INK = COLOURS["neutral"], COLOURS["ink"]
STYLE: Any = {
    "font.family": "DejaVu Sans",  # it comes with Matplotlib, and has the Greek letters
    "font.size": 9,
    "text.color": INK,
    **dict.fromkeys(("axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"), GREY),
    "axes.linewidth": 0.6,
    "ytick.major.size": 0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.axisbelow": True,
    "grid.color": "#e2e5e9",
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "svg.hashsalt": "altq",  # the same figure gives the same file
    "pdf.fonttype": 42,
}
MARK: Any = {"textcoords": "offset points", "color": GREY}


class Chart(Figure):
    """A Figure that a notebook shows without the help of pyplot."""

    def _repr_png_(self) -> bytes:
        self.savefig(buffer := io.BytesIO(), format="png")
        return buffer.getvalue()


def our_style() -> AbstractContextManager[None]:
    """STYLE on top of Matplotlib's own defaults, in place of the user's."""
    return style.context(["default", STYLE])


def to_mathtext(text: str) -> str:
    """Text for Matplotlib, with n_e as n and a subscript."""
    return re.sub(r"(?<=\b\w)_([a-z])\b", r"$_\\mathrm{\1}$", text.replace("$", r"\$"))


def draw(plot: Plot, narrow: bool = False) -> Figure:
    """The panels side by side, or one above the other for a narrow screen."""
    if not (count := len(plot.panels)):
        raise ParameterError("the plot has no panel to draw")
    columns = 1 if narrow else 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    size = (3.8, 0.7 + 2.5 * rows) if narrow else (8.2, 0.6 + (2.9 if rows == 1 else 2.6) * rows)
    with our_style():
        figure = Chart(figsize=size, layout="constrained")
        handles: dict[str, Any] = {}
        for i, panel in enumerate(plot.panels, 1):
            axes = figure.add_subplot(rows, columns, i)
            _panel(axes, plot, panel)
            _add_to_legend(handles, axes, panel)
        if handles:
            across = max(1, int(size[0] * 13 // (max(map(len, handles)) + 8)))
            across = math.ceil(len(handles) / math.ceil(len(handles) / across))  # even rows
            above: Any = {"loc": "outside upper center", "ncols": across}
            figure.legend(handles.values(), handles, **above)
        for axes, panel in zip(figure.axes, plot.panels, strict=True):
            labels = [(x, y, to_mathtext(text)) for x, y, text in panel.annotations]
            annotate(
                axes, panel.series, labels, (72 * size[0] / columns - 45, 72 * size[1] / rows - 65)
            )
    return figure


def _add_to_legend(handles: dict[str, Any], axes: Axes, panel: Panel) -> None:
    """A curve that has another colour in each panel is grey in the legend, in its own shade."""
    shades = {to_mathtext(s.label): colour_of(panel, s)[1] for s in panel.series}
    lines: Any = axes.get_legend_handles_labels()
    for line, name in zip(*lines, strict=True):
        if name not in handles:
            handles[name] = Line2D([], [])
            handles[name].update_from(line)
        elif handles[name].get_color() != line.get_color():
            handles[name].set_color(shaded("neutral", shades[name]))


def _panel(axes: Axes, plot: Plot, panel: Panel) -> None:
    finite = [y for series in panel.series for y in series.y if math.isfinite(y)] or [0.0]
    low, high = min(finite), max(finite)
    for series in panel.series:
        _series(axes, series, shaded(*colour_of(panel, series)), high - low)
        if any(map(math.isnan, series.y)):  # a gap does not shorten the x axis
            axes.update_datalim([(x, low) for x in series.x])
    if high - low < 1e-4 * abs(high):  # constant but for rounding
        axes.set_ylim(high - 0.05 * abs(high), high + 0.05 * abs(high))
    if low < -1e-9 * high < high:
        axes.axhline(0, color=GREY, linewidth=0.6, zorder=1)
    for x, text in panel.marks:
        axes.axvline(x, color=GREY, linewidth=0.8, linestyle=":", zorder=1)
        axes.annotate(to_mathtext(text), (x, 1), (3, -9), ("data", "axes fraction"), **MARK)
    if panel.annotations or panel.marks:  # room for a label above a peak
        axes.margins(y=0.11)
    for start, end in panel.bands:
        axes.axvspan(start, end, color="#d9dde3", linewidth=0, zorder=0)
    axes.set(xlabel=to_mathtext(plot.x_label), ylabel=to_mathtext(panel.label))
    axes.yaxis.label.set(color=COLOURS[QUANTITIES.get(panel.name, "ink")], weight="bold")
    axes.grid(axis="y")
    if plot.x_scale == "log":
        _log_scale(axes)
    for axis, whole in [(axes.xaxis, plot.x_scale == "whole"), (axes.yaxis, panel.whole)]:
        if whole:
            axis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    if count := len(panel.categories):
        axes.set_yticks(range(count), list(map(to_mathtext, panel.categories)))
        axes.set_ylim(-0.5, count - 0.5)


def _log_scale(axes: Axes) -> None:
    """Make the x axis logarithmic. A short one is marked at powers of 2, in plain numbers."""
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    if high < 100 * low:
        axes.xaxis.set_major_locator(LogLocator(2))
        axes.xaxis.set_major_formatter(lambda x, _: short(x, 3))
        axes.xaxis.set_minor_locator(NullLocator())


def _series(axes: Axes, s: Series, colour: str, height: float) -> None:
    guide, name = s.kind == "guide", to_mathtext(s.label)
    dot: Any = {"color": colour, "marker": MARKERS[s.style % 5], "markersize": 4, "linestyle": ""}
    if s.kind in ("dots", "stems"):
        if s.kind == "stems":
            axes.vlines(s.x, 0, s.y, color=colour, linewidth=1)
        if s.errors:
            axes.errorbar(s.x, s.y, s.errors, fmt="none", ecolor=colour, capsize=2, linewidth=1)
        axes.plot(s.x, s.y, label=name, zorder=3, **dot)
        return
    jumps = [(a, b) for a, b in s.jumps if abs(s.y[a] - s.y[b]) > height / 400]
    x, y = list(s.x), list(s.y)
    for gap in sorted(map(max, jumps), reverse=True):
        x.insert(gap, math.nan)
        y.insert(gap, math.nan)
    dashes = ("-", ":")[s.style % 2] if guide else DASHES[s.style % 6]
    axes.plot(x, y, color=colour, linestyle=dashes, linewidth=1.1 if guide else 1.8, label=name)
    for taken, limit in jumps:
        axes.vlines(s.x[taken], s.y[taken], s.y[limit], color=colour, linewidth=0.6, alpha=0.6)
        if not guide and len(jumps) <= 15:
            axes.plot(s.x[limit], s.y[limit], markerfacecolor="white", zorder=3, **dot)
            axes.plot(s.x[taken], s.y[taken], zorder=4, **dot)
