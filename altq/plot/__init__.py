"""A plot as plain data. Matplotlib draws it for print, and the explorers draw it in a browser."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..core.parameters import check_choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Panel", "Plot", "Series", "label"]

#: The symbol and the meaning of each quantity. An underscore starts a subscript.
LABELS = {
    "lam": ("λ", "arrival rate"),
    "mu": ("μ", "service rate"),
    "R": ("R", "value of service"),
    "C": ("C", "waiting cost"),
    "f_e": ("f_e", "entrance fee"),
    "f_s": ("f_s", "service fee"),
    "r": ("r", "refund"),
    "theta": ("θ", "rate of showing"),
    "zeta": ("ζ", "rate of hiding"),
    "gamma": ("γ", "share of time shown"),
    "B": ("B", "mean cycle length"),
    "refund_share": ("r/f_e", "share of fee refunded"),
    "total_fee": ("f_e + f_s", "total fee"),
    "q": ("q_e", "joining probability"),
    "benefit": ("", "benefit of joining hidden"),
    "throughput": ("μ_e", "throughput"),
    "reneging_rate": ("a_e", "reneging rate"),
    "mean_number": ("E[N]", "mean number"),
    "welfare": ("S_e", "welfare"),
    "surplus": ("", "surplus"),
    "revenue": ("", "revenue"),
}


def label(name: str) -> str:
    """An axis label, such as "arrival rate λ"."""
    symbol, meaning = LABELS[check_choice(name, LABELS, "quantity")]
    return f"{meaning} {symbol}".strip()


@dataclass(frozen=True)
class Series:
    """One curve, or one set of points."""

    label: str
    x: list[float]
    y: list[float]
    #: Series with one style share a colour, a dash pattern and a marker.
    style: int = 0
    #: "line", "guide" (a thin line for comparison), "dots" or "stems".
    kind: str = "line"
    #: Each jump, as the index of the value taken there and that of the one-sided limit.
    jumps: list[tuple[int, int]] = field(default_factory=list)
    #: For a guide that belongs to one curve, that curve's style.
    tint: int | None = None
    #: Half-widths of error bars, for dots.
    errors: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class Panel:
    """One pair of axes."""

    name: str
    label: str
    series: list[Series]
    #: Vertical lines, as (x, label).
    marks: list[tuple[float, str]] = field(default_factory=list)
    #: Shaded stretches of the x axis, as (from, to).
    bands: list[tuple[float, float]] = field(default_factory=list)
    #: Whether the y axis counts in whole numbers.
    whole: bool = False


@dataclass(frozen=True)
class Plot:
    """Panels that share an x axis, with a description that serves as caption and alt text."""

    x_name: str
    x_label: str
    panels: list[Panel]
    description: str
    #: "linear", "log" or "whole".
    x_scale: str = "linear"

    def figure(self) -> "Figure":
        """The plot as a new Matplotlib figure, with one Axes for each panel, in order.

        It starts in the book's style, whatever your ``matplotlibrc`` says. Restyle it and call
        its ``savefig``. Each curve is a line with its label, and the legend is ``legends[0]``.
        """
        try:
            from .charts import draw
        except ModuleNotFoundError as error:
            error.add_note("A figure needs Matplotlib: pip install matplotlib")
            raise
        return draw(self)

    def rows(self) -> list[dict[str, Any]]:
        """The plotted numbers, one to a row."""
        return [
            {"measure": panel.name, "curve": series.label, self.x_name: x, "value": y}
            for panel in self.panels
            for series in panel.series
            for x, y in zip(series.x, series.y, strict=True)
        ]
