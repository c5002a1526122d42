"""Display a figure as notebook output, and write the image and data files of `altq run`."""

import base64
import csv
import html
import io
import json
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

from altq._explorer_plots import plot_as_data
from altq.experiments import Experiment
from altq.plot import Plot
from altq.plot.charts import draw, our_style

from ..frontend.html_text import text_to_html
from . import EXPORT

FALLBACK = "altq-fallback"  # the class of a figure that is hidden once its live version is there
MAX_JSON = 500_000  # characters
METADATA_WITHOUT_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


def render(figure: Figure, kind: str, dpi: int = 110) -> bytes:
    """The figure as the bytes of a PNG, SVG or PDF file."""
    buffer = io.BytesIO()
    with our_style():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=METADATA_WITHOUT_DATE[kind])
    figure.set_layout_engine("none")  # laid out once; other formats reuse the result
    return buffer.getvalue()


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
    wide = draw(plot)
    data = "" if role == FALLBACK else _as_json(plot)
    display_figure(wide, draw(plot, narrow=True), title, plot.description, role, data)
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


def export(name: str, figure: Figure, rows: Iterable[Mapping[str, Any]]) -> None:
    """Under `altq run`, write a figure as SVG, PDF and PNG, and its rows as CSV.

    The first table of a run is named data.csv.
    """
    if not (folder := os.environ.get(EXPORT)):
        return
    stem, count = name, 1
    while Path(folder, f"{stem}.png").exists():
        count += 1
        stem = f"{name}-{count}"
    for kind in METADATA_WITHOUT_DATE:
        Path(folder, f"{stem}.{kind}").write_bytes(render(figure, kind, dpi=200))
    if table := list(rows):
        first = Path(folder, "data.csv")
        path = Path(folder, f"data-{stem}.csv") if first.exists() else first
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(table[0]))
            writer.writeheader()
            writer.writerows(table)
