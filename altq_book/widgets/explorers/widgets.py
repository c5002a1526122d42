"""An explorer as ipywidgets controls under an anywidget plot.

The text boxes hold the state, because they can hold any value; a slider types into its box.
The script in `static/` watches the controls. It asks the kernel for a new plot, or, on a static
page, asks Python in the browser.
"""

from functools import reduce
from typing import Any

import ipywidgets as W
import traitlets as T

from ..kernel_widget import KernelWidget
from ..static_files import read_static
from . import SCRIPTS
from .controls import Definition
from .plots import explorer_reply
from .widget_data import describe


class Chart(KernelWidget):
    """The widget that shows an explorer's plot, its messages and its toolbar."""

    _esm = read_static(*SCRIPTS)
    _css = read_static("widgets/box.css", "widgets/chart.css", "widgets/explorers/explorer.css")
    name = T.Unicode().tag(sync=True)
    title = T.Unicode().tag(sync=True)  # of the starting plot, in its caption
    spec = T.Dict().tag(sync=True)
    controls: Any = T.List().tag(sync=True)
    first = T.Dict().tag(sync=True)  # the reply for the starting state

    def answer(self, **request: Any) -> dict[str, Any]:
        return explorer_reply(self.spec, **{k: request[k] for k in ("state", "coarse", "before")})


def build(name: str, definition: Definition, title: str = "") -> W.VBox:
    """Build an explorer's widget: its chart, above a row for each control."""
    state = describe(name, definition, title)
    layout = W.Layout()  # shared: the style sheet does the laying out
    rows = []
    for control, row in zip(state["controls"], state.pop("rows"), strict=True):
        label, inputs = (
            [getattr(W, kind)(**arguments, layout=layout) for kind, arguments in row[part]]
            for part in ("label", "inputs")
        )
        control["models"] = [widget.model_id for widget in inputs]
        rows.append(reduce(W.Box.add_class, row["classes"], W.Box(label + inputs, layout=layout)))
    panel = W.Box(rows, layout=layout).add_class("altq-controls")
    explorer = W.VBox([Chart(**state, layout=layout), panel], layout=layout)
    return explorer.add_class("altq-box").add_class("altq-explorer")
