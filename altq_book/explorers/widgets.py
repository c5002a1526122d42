"""An explorer as ipywidgets controls under an anywidget plot.

The text boxes hold the state, because they can hold any value; a slider types into its box.
The script in `static/` watches the controls. It asks the kernel for a new plot, or, on a static
page, asks Python in the browser.
"""

import math
from dataclasses import asdict
from typing import Any

import ipywidgets as W
import traitlets as T
from IPython.display import display

from altq._explorer_plots import explorer_reply

from ..frontend.fallback_note import display_fallback_note
from ..frontend.html_text import text_to_html
from ..frontend.kernel_widget import KernelWidget
from ..frontend.static_files import read_static
from .controls import Control, Definition


class Chart(KernelWidget):
    """The widget that shows an explorer's plot, its messages and its toolbar."""

    _esm = read_static(
        *("frontend/dom.js", "frontend/kernel.js", "frontend/axes.js", "frontend/chart.js"),
        *("explorers/controls.js", "explorers/sharing.js", "explorers/explorer.js"),
    )
    _css = read_static("frontend/box.css", "frontend/chart.css", "explorers/explorer.css")
    name = T.Unicode().tag(sync=True)
    title = T.Unicode().tag(sync=True)  # of the starting plot, in its caption
    spec = T.Dict().tag(sync=True)
    controls: Any = T.List().tag(sync=True)
    first = T.Dict().tag(sync=True)  # the reply for the starting state

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        return explorer_reply(self.spec, request["state"])


def display_explorer(name: str, definition: Definition, title: str = "") -> None:
    """Show an explorer, after the note that stands in for it."""
    name = name.replace("_", "-")
    display_fallback_note("The controls appear here", name)
    display(build(name, definition, title))


def build(name: str, definition: Definition, title: str = "") -> W.VBox:
    """Build an explorer's widget: its chart, above a row for each control."""
    spec, controls = definition
    layout = W.Layout()  # shared: the style sheet does the laying out
    rows, described = [], []
    for control in controls:
        parts = _parts(control, layout)
        label = (
            [] if control.kind == "check" else [W.HTML(text_to_html(control.label), layout=layout)]
        )
        row = W.Box([*label, *parts], layout=layout)
        rows.append(row.add_class("altq-row").add_class(f"altq-{control.kind}"))
        models = [part.model_id for part in parts]
        # A list, because saving a notebook sorts the keys of a dict.
        described.append({**asdict(control), "options": list(control.options), "models": models})
    first = explorer_reply(spec, {control.name: control.start for control in controls}, math.inf)
    chart = Chart(name=name, title=title, spec=spec, controls=described, first=first, layout=layout)
    panel = W.Box(rows, layout=layout).add_class("altq-controls")
    return W.VBox([chart, panel], layout=layout).add_class("altq-box").add_class("altq-explorer")


def _parts(c: Control, layout: W.Layout) -> list[W.Widget]:
    """The control's widgets. The last one holds its value."""
    if c.kind == "check":
        return [W.Checkbox(c.start == "on", description=c.label, indent=False, layout=layout)]
    if c.kind == "choice":
        options = [(title, value) for value, title in c.options.items()]
        return [W.Dropdown(options=options, value=c.start, layout=layout)]
    hint = "automatic" if c.kind == "text" else ""
    box = W.Text(c.start, placeholder=hint, continuous_update=False, layout=layout)
    if c.kind == "text":
        return [box]
    low, high, step = c.range
    kind, ends = (
        (W.FloatLogSlider, (10**low, 10**high)) if c.kind == "log" else (W.FloatSlider, (low, high))
    )
    value = min(max(float(c.start), ends[0]), ends[1])
    return [kind(value=value, min=low, max=high, step=step, readout=False, layout=layout), box]
