"""A `Plot` as a Matplotlib figure that is fit to print: curves differ in more than colour."""

import io
import math
import re
from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib import rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ..core.formatting import short
from ..core.validation import ParameterError
from . import Panel, Plot, Series
from .colours import COLOURS, colour_of, shaded, title_colour
from .labels import to_latex
from .point_labels import PointLabel

DASHES: Any = (
    "-",
    (0, (4, 2)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (1, 1.5)),
    (0, (8, 2)),
    (0, (3, 1, 1, 1, 1, 1)),
)
MARKERS, MARKER_SIZE = "os^Dv", 4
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
}
CURVES = {"lines.linewidth": 1.8, "axes.grid": True, "axes.grid.axis": "y"}
#: The same figure gives the same file, with the kind of font that journals ask for.
FILES = {"svg.hashsalt": "altq", "pdf.fonttype": 42}
Jump = tuple[tuple[float, float], tuple[float, float], Any]  # its value, its limit and their marker


class Chart(Figure):
    """A Figure that a notebook shows without the help of pyplot."""

    style: Any = None  # the user's own, if she gave one

    def savefig(self, *arguments: Any, **options: Any) -> None:
        """Save the figure in its style, since Matplotlib makes ticks and finds fonts only now."""
        with matplotlib.style.context(self.style or {}):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        self.savefig(buffer := io.BytesIO(), format="png")
        return buffer.getvalue()


def our_style() -> AbstractContextManager[None]:
    """STYLE on top of Matplotlib's own defaults, in place of the user's."""
    return matplotlib.style.context(["default", STYLE, FILES])


def to_mathtext(text: str) -> str:
    """Text for Matplotlib, with n_e as n and a subscript."""
    if rcParams["text.usetex"]:
        return to_latex(text)
    text = re.sub(r"(?<=\b\w)_([a-z])\b", r"$_\\mathrm{\1}$", text.replace("$", r"\$"))
    ours = rcParams["font.family"] == [STYLE["font.family"]]  # another may have no Greek letters
    return text if ours else re.sub("[α-ω]", lambda letter: to_latex(letter[0]), text)


def draw(plot: Plot, narrow: bool = False, labels: bool = True, style: Any = None) -> Figure:
    """The panels side by side, or one above the other for a narrow screen or a narrow `style`."""
    if not (count := len(plot.panels)):
        raise ParameterError("the plot has no panel to draw")
    own = style is not None
    with matplotlib.style.context(style if own else ["default", STYLE, CURVES]):
        width, height = rcParams["figure.figsize"]
        sized = [width, height] != rcParamsDefault["figure.figsize"]
        columns = 1 if narrow or sized and width < 5 else 2 if count == 4 else min(count, 3)
        rows = math.ceil(count / columns)
        size = (width, height * rows) if sized else (8.2, 0.6 + (2.6 if rows > 1 else 2.9) * rows)
        figure = Chart((3.8, 0.7 + 2.5 * rows) if narrow else size, layout="constrained")
        figure.style = style
        handles: dict[str, Any] = {}
        for i, panel in enumerate(plot.panels, 1):
            axes = figure.add_subplot(rows, columns, i)
            jumps = _panel(axes, plot, panel, own)
            _mark_jumps(axes, jumps if labels else [])
            for x, y, text in panel.annotations if labels else ():
                if math.isfinite(x + y):
                    axes.add_artist(PointLabel(to_mathtext(text), (x, y), True, style="italic"))
            for line, name in zip(*axes.get_legend_handles_labels(), strict=True):
                handles.setdefault(name, line)
        if handles:
            letter = FontProperties(size=rcParams["legend.fontsize"]).get_size_in_points() / 117
            longest = max(len(s.label) for panel in plot.panels for s in panel.series)
            across = max(1, int(figure.get_figwidth() / letter // (longest + 8)))
            across = math.ceil(len(handles) / math.ceil(len(handles) / across))  # even rows
            above: Any = {"loc": "outside upper center", "ncols": across}
            figure.legend(handles.values(), handles, **above)
    return figure


def _panel(axes: Axes, plot: Plot, panel: Panel, own: bool) -> list[Jump]:
    """Draw a panel, and return its jumps. In the user's `own` style, it has her colours."""
    finite = [y for series in panel.series for y in series.y if math.isfinite(y)] or [0.0]
    low, high = min(finite), max(finite)
    rule, ends = rcParams["axes.edgecolor"], []
    for s in panel.series:
        number = s.tint if s.kind == "guide" else s.style
        colour = f"C{number}" if own and number is not None else shaded(*colour_of(plot, panel, s))
        ends += _series(axes, s, to_hex(colour), high - low)
        if any(map(math.isnan, s.y)):  # a gap does not shorten the x axis
            axes.update_datalim([(x, low) for x in s.x])
    if high - low < 1e-4 * abs(high):  # constant but for rounding
        axes.set_ylim(high - 0.05 * abs(high), high + 0.05 * abs(high))
    if low < -1e-9 * high < high:
        axes.axhline(0, color=rule, linewidth=0.6, zorder=1)
    for x, text in panel.marks:
        axes.axvline(x, color=rule, linewidth=0.8, linestyle=":", zorder=1)
        place = {"xycoords": ("data", "axes fraction"), "color": rcParams["xtick.color"]}
        axes.add_artist(PointLabel(to_mathtext(text), (x, 1), False, **place))
    if panel.annotations or panel.marks:  # room for a label above a peak
        axes.margins(y=0.11)
    for start, end in panel.bands:
        axes.axvspan(start, end, color="#d9dde3", linewidth=0, zorder=0)
    axes.set(xlabel=to_mathtext(plot.x_label), ylabel=to_mathtext(panel.label))
    if not own:
        axes.yaxis.label.set(color=COLOURS[title_colour(plot, panel)], weight="bold")
    if plot.x_scale == "log":
        _log_scale(axes)
    for axis, whole in [(axes.xaxis, plot.x_scale == "whole"), (axes.yaxis, panel.whole)]:
        if whole:
            axis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    if count := len(panel.categories):
        axes.set_yticks(range(count), list(map(to_mathtext, panel.categories)))
        axes.set_ylim(-0.5, count - 0.5)
    return ends


def _mark_jumps(axes: Axes, jumps: list[Jump]) -> None:
    """Mark each jump's value as filled and its limit as open, but put no marker on another."""
    axes.autoscale_view()
    placed: list[Any] = []
    apart = 1.4 * MARKER_SIZE * axes.figure.dpi / 72
    for *ends, dot in jumps:
        for point, fill in zip(ends, (dot["color"], axes.get_facecolor()), strict=True):
            at = axes.transData.transform(point)
            if any(math.dist(at, other) < apart for other in placed):
                break
            placed.append(at)
            axes.plot(*point, markerfacecolor=fill, zorder=3, **dot)


def _log_scale(axes: Axes) -> None:
    """Make the x axis logarithmic. A short one is marked at powers of 2, in plain numbers."""
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    if high < 100 * low:
        axes.xaxis.set_major_locator(LogLocator(2))
        axes.xaxis.set_major_formatter(lambda x, _: short(x, 3))
        axes.xaxis.set_minor_locator(NullLocator())


def _series(axes: Axes, s: Series, colour: str, height: float) -> list[Jump]:
    """Draw a series, and return the jumps whose ends are to be marked."""
    guide, name = s.kind == "guide", to_mathtext(s.label)
    dot: Any = {"color": colour, "marker": MARKERS[s.style % 5], "ms": MARKER_SIZE, "ls": ""}
    if s.kind in ("dots", "stems"):
        if s.kind == "stems":
            axes.vlines(s.x, 0, s.y, color=colour, linewidth=1)
        if s.errors:
            axes.errorbar(s.x, s.y, s.errors, fmt="none", ecolor=colour, capsize=2, linewidth=1)
        axes.plot(s.x, s.y, label=name, zorder=3, **dot)
        return []
    jumps = [(a, b) for a, b in s.jumps if abs(s.y[a] - s.y[b]) > height / 400]
    x, y = list(s.x), list(s.y)
    for gap in sorted(map(max, jumps), reverse=True):
        x.insert(gap, math.nan)
        y.insert(gap, math.nan)
    dashes = ("-", ":")[s.style % 2] if guide else DASHES[s.style % 6]
    width = rcParams["lines.linewidth"] * (0.6 if guide else 1)
    axes.plot(x, y, color=colour, linestyle=dashes, linewidth=width, label=name)
    for taken, limit in jumps:
        axes.vlines(s.x[taken], s.y[taken], s.y[limit], color=colour, linewidth=0.6, alpha=0.6)
    marked = [] if guide or len(jumps) > 15 else jumps
    return [((s.x[a], s.y[a]), (s.x[b], s.y[b]), dot) for a, b in marked]
