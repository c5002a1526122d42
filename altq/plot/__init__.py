"""Plots as plain data, which can be drawn in print or in a browser.

A `Plot` holds panels, a `Panel` holds series, and a `Series` holds numbers.
Matplotlib draws them for print, and the book's explorers draw the same data in
a browser. Only `Plot.figure` needs Matplotlib.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .labels import label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Panel", "Plot", "Series", "label"]


@dataclass(frozen=True)
class Series:
    """One curve, or one set of points, in a panel of a plot.

    Make one from the attributes below. Only the first three are needed.

    Attributes
    ----------
    label : str
        Its entry in the legend.
    x : list[float]
        The places of its points on the x axis.
    y : list[float]
        The value at each of those places. NaN leaves a gap.
    style : int
        In a panel, series with the same number share a colour, a dash pattern and
        a marker. It is 0 by default.
    kind : str
        "line" (the default), "guide" (a thin line for comparison), "dots" or
        "stems" (dots on vertical lines from 0).
    jumps : list[tuple[int, int]]
        Each jump of a line, as the index of the value taken there and that of the
        one-sided limit. The line is broken between the two.
    tint : int | None
        For a guide that belongs to one curve, that curve's style, whose colour it
        takes. Other guides are grey.
    errors : list[float]
        For dots, the half-width of the error bar at each point.
    names : Sequence[str]
        For dots, what each point stands for. A page shows it under the pointer.
    """

    label: str
    x: list[float]
    y: list[float]
    style: int = 0
    kind: str = "line"
    jumps: list[tuple[int, int]] = field(default_factory=list)
    tint: int | None = None
    errors: list[float] = field(default_factory=list)
    names: Sequence[str] = ()


@dataclass(frozen=True)
class Panel:
    """One pair of axes in a plot, with the series that are drawn on it.

    Make one from the attributes below. Only the first three are needed.

    Attributes
    ----------
    name : str
        A short name for the quantity on the y axis, as `Plot.rows` reports it. If
        it is one of the book's quantities, such as "throughput" or "q", up to three
        curves are shades of that quantity's colour. Otherwise each has its own, and
        so does a curve that also runs through the panel of another quantity.
    label : str
        The label of the y axis.
    series : list[Series]
        The curves and the sets of points.
    marks : list[tuple[float, str]]
        Vertical lines, each as (x, label).
    bands : list[tuple[float, float]]
        Shaded stretches of the x axis, each as (from, to).
    whole : bool
        Whether the y axis counts in whole numbers.
    annotations : Sequence[tuple[float, float, str]]
        Points to ring and to label, such as a peak, each as (x, y, label).
    categories : Sequence[str]
        Names that replace the numbers on the y axis, for a panel whose rows are
        kinds of thing. The first name stands at y = 0, the next at y = 1, and so on.
    """

    name: str
    label: str
    series: list[Series]
    marks: list[tuple[float, str]] = field(default_factory=list)
    bands: list[tuple[float, float]] = field(default_factory=list)
    whole: bool = False
    annotations: Sequence[tuple[float, float, str]] = ()  # a plain default, for older pickles
    categories: Sequence[str] = ()


@dataclass(frozen=True)
class Plot:
    """A figure as plain data: panels that share an x axis, and a description.

    The functions of `altq.views` and `Experiment.plot` return one, and you can
    make your own from the attributes below. `altq.notebook.show` displays it
    with its caption, and `figure` hands it to Matplotlib.

    Attributes
    ----------
    x_name : str
        A short name for the quantity on the x axis, as `rows` reports it.
    x_label : str
        The label of the x axis.
    panels : list[Panel]
        The panels, in order.
    description : str
        What the plot shows. It serves as the caption and as the alt text.
    x_scale : str
        "linear" (the default), "log", or "whole" for an axis that counts in whole
        numbers.
    """

    x_name: str
    x_label: str
    panels: list[Panel]
    description: str
    x_scale: str = "linear"

    def figure(self, *, labels: bool = True, style: Any = None) -> "Figure":
        """Draw the plot as a new Matplotlib figure.

        Change it as you like, and call its ``savefig`` to write a file.

        Parameters
        ----------
        labels : bool, default True
            Whether points such as a peak are ringed and labelled, and the ends of
            jumps are marked. Without these, only the curves are left.
        style : str, path, dict or list, optional
            A Matplotlib style, as ``matplotlib.style.use`` takes it, to apply on top
            of your present settings. So ``{}`` gives just those. By default the
            figure has the book's style, whatever your ``matplotlibrc`` says.

        Returns
        -------
        matplotlib.figure.Figure
            A figure with one Axes for each panel, in order. Each curve is a line with
            its label, and the legend is ``legends[0]``.

        Raises
        ------
        ModuleNotFoundError
            If Matplotlib is not installed.
        ParameterError
            If the plot has no panel.
        OSError
            If Matplotlib cannot find the style.
        """
        try:
            from .charts import draw
        except ModuleNotFoundError as error:
            error.add_note("A figure needs Matplotlib: pip install matplotlib")
            raise
        return draw(self, labels=labels, style=style)

    def rows(self) -> list[dict[str, Any]]:
        """Return the plotted numbers as a table, with a row for each point.

        Returns
        -------
        list of dict
            Each row has the panel's name under "measure", the series' label under
            "curve", x under the plot's `x_name`, and y under "value".

        Examples
        --------
        >>> from altq.plot import Panel, Plot, Series
        >>> panel = Panel("p", "probability", [Series("idle", [0], [0.5])])
        >>> Plot("n", "number present", [panel], "One point.").rows()
        [{'measure': 'p', 'curve': 'idle', 'n': 0, 'value': 0.5}]
        """
        return [
            {"measure": panel.name, "curve": series.label, self.x_name: x, "value": y}
            for panel in self.panels
            for series in panel.series
            for x, y in zip(series.x, series.y, strict=True)
        ]
