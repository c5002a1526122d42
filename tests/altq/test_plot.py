"""A plot as a figure of one's own."""

import base64
import io
import math
import pickle
import subprocess
import sys

import pytest
from IPython.core.formatters import DisplayFormatter
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread
from support import ROOT

from altq import Model, ParameterError, views
from altq.experiments import DESK, FIGURES
from altq.plot import Panel, Plot, Series
from altq.plot.colours import COLOURS


def test_a_figure_has_an_axes_for_each_panel_with_its_numbers():
    plot = FIGURES["figure-3"].replace(points=11).plot()
    figure = pickle.loads(pickle.dumps(plot.figure()))
    assert isinstance(figure, Figure) and len(figure.axes) == 3
    for axes, panel in zip(figure.axes, plot.panels, strict=True):
        lines, labels = axes.get_legend_handles_labels()
        assert labels == ["λ = 0.8", "λ = 1.1", "λ = 2.3"]
        assert [list(line.get_ydata()) for line in lines] == [s.y for s in panel.series]


def test_categories_name_the_rows_of_a_panel_even_where_a_row_is_empty():
    dots = Series("states", [0, 1], [0, 1], kind="dots")
    panel = Panel("kind", "kind", [dots], categories=["hidden", "shown", "broken"])
    (axes,) = Plot("n", "n", [panel], "Two states.").figure().axes
    ticks = [(x.get_position()[1], x.get_text()) for x in axes.get_yticklabels()]
    assert ticks == [(0, "hidden"), (1, "shown"), (2, "broken")] and axes.get_ylim() == (-0.5, 2.5)


def test_a_notebook_shows_it():
    figure = views.thresholds(DESK).figure()
    png = DisplayFormatter().format(figure)[0]["image/png"]
    pixels = imread(io.BytesIO(png if isinstance(png, bytes) else base64.b64decode(png)))[..., :3]
    for line in figure.axes[0].get_legend_handles_labels()[0]:
        assert (abs(pixels - to_rgb(line.get_color())).max(axis=2) < 0.01).any(), line
    assert pixels.std() > 0


def labelled(plot, name):
    (panel,) = (panel for panel in plot.panels if panel.name == name)
    return [(text, x) for x, _, text in panel.annotations]


def test_the_peak_is_labelled_where_hu_li_and_wang_put_it():
    plot = FIGURES["figure-3"].replace(lam=1, R=3, B=0, r=-math.inf).plot()
    assert labelled(plot, "throughput") == [("peak", pytest.approx(3**-0.5))]
    assert labelled(plot, "q") == [("kink", pytest.approx(3**-0.5))]
    assert [x.get_text() for x in plot.figure().axes[1].texts] == ["peak"]


def test_what_has_no_peak_gets_no_label_and_a_saw_gets_few():
    assert not labelled(FIGURES["figure-3"].replace(lam=2.3).plot(), "throughput")
    assert not labelled(FIGURES["figure-3"].replace(lam=0.001, R=30).plot(), "throughput")
    saw = labelled(FIGURES["figure-7"].plot(), "throughput")
    assert saw == [("jump up", pytest.approx(0.8)), ("jump down", pytest.approx(0.8))]


def test_the_crossing_is_labelled():
    m = Model(lam=1, mu=1, R=1.5, C=1, theta=0, zeta=1)  # at λ = 1/2 both queues serve 1/3
    assert views.two_queues(m).panels[0].annotations == [
        (pytest.approx(1 / 2), pytest.approx(1 / 3), "crossing, λ*")
    ]


def test_a_quantity_has_one_colour_in_every_plot_and_in_the_browser():
    plots = [e.replace(points=3).plot() for e in FIGURES.values()]
    plots += [views.recommendation(DESK, "surplus"), views.benefit_curve(DESK)]
    colours = {
        (panel.name, axes.get_legend_handles_labels()[0][0].get_color())
        for plot in plots
        for axes, panel in zip(plot.figure().axes, plot.panels, strict=True)
    }
    assert len(colours) == len(dict(colours)) == len(set(dict(colours).values())) == 5
    light = (ROOT / "altq_book/widgets/static/box.css").read_text("utf-8").partition("}")[0]
    assert all(f"--altq-{name}: {colour};" in light for name, colour in COLOURS.items())


def test_an_empty_plot():
    assert len(Plot("x", "x", [Panel("y", "y", [])], "").figure().axes) == 1
    with pytest.raises(ParameterError, match="no panel"):
        Plot("x", "x", [], "").figure()


def test_a_script_needs_neither_jupyter_nor_pyplot():
    code = (
        "import sys; from altq.experiments import FIGURES; FIGURES['figure-5'].plot().figure()\n"
        "assert not {'IPython', 'matplotlib.pyplot', 'altq_book'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
