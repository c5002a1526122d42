"""A plot as a figure of one's own."""

import base64
import io
import pickle
import subprocess
import sys

import pytest
from IPython.core.formatters import DisplayFormatter
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread

from altq import ParameterError, views
from altq.experiments import DESK, FIGURES
from altq.plot import Panel, Plot


def test_a_figure_has_an_axes_for_each_panel_with_its_numbers():
    plot = FIGURES["figure-3"].replace(points=11).plot()
    figure = pickle.loads(pickle.dumps(plot.figure()))
    assert isinstance(figure, Figure) and len(figure.axes) == 3
    for axes, panel in zip(figure.axes, plot.panels, strict=True):
        lines, labels = axes.get_legend_handles_labels()
        assert labels == ["λ = 0.8", "λ = 1.1", "λ = 2.3"]
        assert [list(line.get_ydata()) for line in lines] == [s.y for s in panel.series]


def test_a_notebook_shows_it():
    figure = views.thresholds(DESK).figure()
    png = DisplayFormatter().format(figure)[0]["image/png"]
    pixels = imread(io.BytesIO(png if isinstance(png, bytes) else base64.b64decode(png)))[..., :3]
    for line in figure.axes[0].get_legend_handles_labels()[0]:
        assert (abs(pixels - to_rgb(line.get_color())).max(axis=2) < 0.01).any(), line
    assert pixels.std() > 0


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
