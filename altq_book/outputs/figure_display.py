"""Display a Matplotlib figure or a plot as a notebook's output, with its caption."""

import base64
import html
import json
import os
import re
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

from altq.experiments import Experiment
from altq.plot import Plot
from altq.plot.charts import draw

from ..widgets.explorers.plots import plot_as_data
from ..widgets.html_text import text_to_html
from . import DRAWING
from .figure_files import export, render

FALLBACK = "altq-fallback"  # the class of a figure that is hidden once its live version is there
MAX_JSON = 500_000  # characters


def display_figure(
    wide: Figure, narrow: Figure | None, title: str, description: str, role: str, data: str = ""
) -> None:
    """Show a figure with its caption. Without a narrow version it scrolls on a small screen.

    `data` is a plot as JSON. The site draws it in place of the picture, as an explorer would.
    """

    def source(figure: Figure) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(render(figure, "svg")).decode()

    alt = html.escape(f"{title} {description}".strip().replace("_", ""))
    small = (
        f'<source media="screen and (max-width: 540px)" srcset="{source(narrow)}">'
        if narrow
        else ""
    )
    frame = "" if narrow else ' class="altq-scroll" tabindex="0"'
    frame += f' data-altq-plot="{html.escape(data)}"' if data else ""
    heading = f"<strong>{html.escape(title)}</strong> " if title else ""
    page = (
        f'<figure class="altq-figure {role}"><div{frame}><picture>{small}'
        f'<img alt="{alt}" src="{source(wide)}" style="max-width: 100%"></picture></div>'
        f"<figcaption>{heading}{text_to_html(description)}</figcaption></figure>"
    )
    png = base64.b64encode(render(wide, "png")).decode()
    display({"text/html": page, "image/png": png, "text/plain": description}, raw=True)


def display_plot(
    source: Any, plot: Plot, title: str, role: str = "", name: str = "figure", save: bool = True
) -> None:
    """Show a plot, and with `save` export it. An Experiment as `source` gives the data.

    The files are named after the title, or else get `name`.
    """
    options = json.loads(os.environ.get(DRAWING) or "{}")
    wide = draw(plot, **options)
    data = "" if role == FALLBACK else _as_json(plot)
    display_figure(wide, draw(plot, narrow=True, **options), title, plot.description, role, data)
    if save:
        rows = source.rows() if isinstance(source, Experiment) else plot.rows()
        export("-".join(re.findall("[a-z0-9]+", (title or name).lower()))[:60] or name, wide, rows)


def _as_json(plot: Plot) -> str:
    """The plot for the site's script, or "" if it is too large or holds more than plain numbers."""
    try:
        text = json.dumps(plot_as_data(plot), allow_nan=False, separators=(",", ":"))
    except (TypeError, ValueError):
        return ""
    return text if len(text) < MAX_JSON else ""
