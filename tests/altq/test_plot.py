"""A plot as a figure of one's own."""

import base64
import io
import math
import pickle
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread
from support import ROOT

from altq import Model, ParameterError, views
from altq.experiments import DESK, FIGURES, Experiment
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
    figure = FIGURES["figure-7"].replace(points=3)
    plots = [figure.replace(measures=name).plot() for name in figure.measures]
    plots += [FIGURES["figure-3"].replace(points=3, measures="q").plot(), views.benefit_curve(DESK)]
    colours = {
        (panel.name, axes.get_legend_handles_labels()[0][0].get_color())
        for plot in plots
        for axes, panel in zip(plot.figure().axes, plot.panels, strict=True)
    }
    assert len(colours) == len(dict(colours)) == len(set(dict(colours).values())) == 5
    light = (ROOT / "altq_book/widgets/static/box.css").read_text("utf-8").partition("}")[0]
    assert all(f"--altq-{name}: {colour};" in light for name, colour in COLOURS.items())


#: Curves that lie close together, and all jump at the same fees.
CROWDED = Experiment(
    "f_e",
    (0, 20),
    "B",
    {"lam": 8, "mu": 6, "R": 32, "C": 24, "f_s": 2, "gamma": 1 / 3, "B": [0.1, 0.3, 1, 3]},
    ("q", "throughput", "revenue"),
    points=21,
)


def pixels_of(figure):
    FigureCanvasAgg(figure).draw()
    return np.array(figure.canvas.buffer_rgba())[::-1, :, :3]


@pytest.mark.parametrize("size", [(8.2, 3.5), (6, 2.5)])
def test_at_any_size_no_label_lies_on_a_curve_or_on_another_label(size):
    figure = CROWDED.plot().figure(style={"font.size": 8})
    figure.set_size_inches(size)
    pixels_of(figure)
    labels = [x for axes in figure.axes for x in axes.texts if x.get_visible()]
    assert {x.get_text() for x in labels} == {"kink", "jump up", "jump down"}
    boxes = [x.get_window_extent() for x in labels]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    for x in [x for axes in figure.axes for x in axes.texts]:
        x.remove()
    bare = pixels_of(figure)
    for left, bottom, right, top in (box.extents.round().astype(int) for box in boxes):
        assert (bare[bottom:top, left:right] == 255).all()


def test_no_marker_of_a_jump_lies_on_another():
    pixels_of(figure := CROWDED.plot().figure())
    for axes in figure.axes:
        dots = [x.get_xydata()[0] for x in axes.lines if x.get_marker() != "None"]
        gaps = [math.dist(*pair) for pair in combinations(axes.transData.transform(dots), 2)]
        assert min(gaps) > 4 * figure.dpi / 72


@pytest.mark.parametrize("levels", [[1], [1, 2, 3], range(1, 13)])
def test_the_legend_shows_each_curve_as_every_panel_does_and_no_two_alike(levels):
    figure = FIGURES["figure-3"].replace(points=3, lam=levels).plot().figure()
    keys = [x.get_color() for x in figure.legends[0].legend_handles]
    assert len(set(keys)) == len(levels)
    for axes in figure.axes:
        assert [x.get_color() for x in axes.get_legend_handles_labels()[0]] == keys


def test_a_style_of_ones_own_and_no_labels():
    style = {"axes.prop_cycle": "cycler(color=['#112233', '#445566'])", "lines.linewidth": 0.7}
    style |= {"figure.figsize": (3.3, 2), "font.family": "monospace", "font.size": 7}
    figure = CROWDED.plot().figure(labels=False, style=style)
    figure.savefig(io.BytesIO())
    (axes, *_), (_, second, *_) = figure.axes, figure.legends[0].legend_handles
    assert (second.get_color(), second.get_linewidth()) == ("#445566", 0.7)
    assert list(figure.get_size_inches()) == [3.3, 6] and not axes.texts and len(axes.lines) == 4
    texts = [axes.yaxis.label, *axes.get_xticklabels()]
    assert {(*x.get_fontfamily(), x.get_size()) for x in texts} == {("monospace", 7)}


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
