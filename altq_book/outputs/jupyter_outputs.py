"""Show what `altq.notebook` is asked to show, in a Jupyter kernel.

`page_outputs.py` has the same functions for Python in a page of the site.
"""

import base64
import html
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from .matplotlib_warnings import silence_setup_warnings

silence_setup_warnings()  # before Matplotlib is imported

from IPython.display import Markdown, display

from altq.core.model import Model
from altq.design import Policy
from altq.plot import Plot

from ..results.csv_export import sheet_bytes
from ..widgets.animation import still
from ..widgets.animation.widget import Animation
from ..widgets.exercises.questions import CHECKED, Question
from ..widgets.exercises.widget import QuestionWidget
from ..widgets.explorers.controls import Definition
from ..widgets.explorers.widgets import build
from ..widgets.game.widget import Game
from .diagrams import balance_equations
from .diagrams.draw import NARROW, draw_diagram
from .diagrams.layout import description, layout
from .diagrams.widget import DiagramWidget
from .figure_display import FALLBACK, display_figure, display_plot
from .figure_files import export, export_file
from .maps import regions
from .maps.draw import draw_map
from .shapes.as_figure import as_figure


def markdown(text: str, metadata: Mapping[str, Any] | None = None) -> None:
    """Show Markdown."""
    display(Markdown(text), metadata=metadata)


def download(name: str, rows: Iterable[Mapping[str, Any]]) -> None:
    """Show a link that holds these rows as a CSV file. Under `altq run`, save that file too."""
    content = sheet_bytes(list(rows))
    export_file(name, content)
    address = "data:text/csv;charset=utf-8;base64," + base64.b64encode(content).decode()
    link = f'<p class="online"><a href="{address}" download="{name}">Download {name}</a></p>'
    display({"text/html": link}, raw=True)


def question(posed: Question) -> None:
    """Show a question that the reader can answer."""
    display(QuestionWidget(posed), metadata={CHECKED: True})


def plot(source: Any, drawn: Plot, title: str, save: bool) -> None:
    """Show a static plot of `source`, which is that plot or its experiment."""
    display_plot(source, drawn, title, save=save)


def fallback(source: Any, static: Callable[[], Plot], title: str, name: str, save: bool) -> None:
    """Show the plot that stands in for the next explorer, in print and without JavaScript."""
    display_plot(source, static(), title, FALLBACK, name, save)


def explorer(name: str, definition: Definition, title: str) -> None:
    """Show an explorer."""
    widget = build(name, definition, title)
    _display_widget(widget, "The controls appear here", widget.children[0].name)


def diagram(m: Model, censored: bool, q: float | None) -> None:
    """Show a transition diagram whose states can be chosen, after its picture for print."""
    figure = as_figure(draw_diagram(layout(m, censored)))
    part = balance_equations.describe(m, censored, q)
    display_figure(figure, None, part["title"], part["description"], FALLBACK)
    export(f"figure-{1 + censored}", figure, [])
    display(DiagramWidget(part=part))


def cut(m: Model, level: int) -> None:
    """Show a transition diagram with a cut just below this level."""
    wide = as_figure(draw_diagram(layout(m, False, level)))
    narrow = as_figure(draw_diagram(layout(m, False, level, narrow=True), NARROW))
    display_figure(wide, narrow, "", description(m, False, level), "")


def policy_map(cells: Sequence[Sequence[Policy]], title: str) -> None:
    """Show a map of the best policies."""
    wide, narrow = as_figure(draw_map(cells)), as_figure(draw_map(cells, narrow=True))
    display_figure(wide, narrow, title, regions.description(cells), "")
    export(f"map-{cells[0][0].goal}", wide, regions.rows(cells))


def animation(part: dict[str, Any]) -> None:
    """Show the animation that `animation.frames.describe` describes, after a still for print."""
    figure, caption = still.draw_two_frames(part["first"])
    display_figure(figure, None, "", caption, FALLBACK)
    export("queue", figure, [])
    _display_widget(Animation(part=part), "The queue moves here")


def game(part: dict[str, Any]) -> None:
    """Show the game that `game.backend.describe` describes."""
    _display_widget(Game(part=part), "The game is played here")


def _display_widget(widget: Any, what: str, explorer: str = "") -> None:
    """Show a widget, after the note that stands in for it on GitHub or without JavaScript."""
    label = f' data-altq="{html.escape(explorer)}"' if explorer else ""
    note = f"{what} in the online book, with JavaScript on, and in JupyterLab."
    display({"text/html": f'<p class="altq-fallback altq-note"{label}>{note}</p>'}, raw=True)
    display(widget)
