"""An explorer's widgets as plain data, from which a kernel or a page's script makes them.

Only the standard library may be imported from here.
"""

import math
from dataclasses import asdict
from typing import Any

from ...parameters.parse_values import parse
from ..html_text import text_to_html
from .controls import Control, Definition
from .plots import explorer_reply

Widget = tuple[str, dict[str, Any]]  # the name of a class of ipywidgets, and its arguments


def describe(name: str, definition: Definition, title: str) -> dict[str, Any]:
    """Return the state of an explorer's chart, and under "rows" the widgets of each control."""
    spec, controls = definition
    return {
        "name": name.replace("_", "-"),
        "title": title,
        "spec": spec,
        # The options are a list, because saving a notebook sorts the keys of a dict.
        "controls": [{**asdict(c), "options": list(c.options)} for c in controls],
        "first": explorer_reply(spec, {c.name: c.start for c in controls}, math.inf),
        "rows": [_row(c) for c in controls],
    }


def _row(c: Control) -> dict[str, Any]:
    label = [] if c.kind == "check" else [("HTML", {"value": text_to_html(c.label)})]
    return {"classes": ["altq-row", f"altq-{c.kind}"], "label": label, "inputs": _inputs(c)}


def _inputs(c: Control) -> list[Widget]:
    """The control's widgets. The last one holds its value."""
    if c.kind == "check":
        return [("Checkbox", {"value": c.start == "on", "description": c.label, "indent": False})]
    if c.kind == "choice":
        index = list(c.options).index(c.start)
        return [("Dropdown", {"options": list(c.options.values()), "index": index})]
    hint = "automatic" if c.kind == "text" else ""
    box = ("Text", {"value": c.start, "placeholder": hint, "continuous_update": False})
    if c.kind == "text":
        return [box]
    low, high, step = c.range
    kind, ends = (
        ("FloatLogSlider", (10**low, 10**high)) if c.kind == "log" else ("FloatSlider", (low, high))
    )
    value = min(max(parse(c.name, c.start), ends[0]), ends[1])
    return [(kind, {"value": value, "min": low, "max": high, "step": step, "readout": False}), box]
