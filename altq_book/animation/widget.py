"""The animation as an anywidget.

The static site runs the same scripts on the data in the widget's `part`, and starts sooner.
"""

from collections.abc import Sequence
from typing import Any

import traitlets as T

from altq.core.formatting import format_number
from altq.core.model import Model, given_values
from altq.core.parameters import check_choice

from ..frontend.kernel_widget import KernelWidget
from ..frontend.static_files import read_static
from .frames import next_frames, opening_frames

SLIDERS = ("gamma", "q")
SCRIPTS = ("animation/stage.js", "animation/traces.js", "animation/player.js")
RENDER = "export default { render: ({ model, el }) => play(el, model.get('part'), kernel(model)) };"


class Animation(KernelWidget):
    """A widget that shows the moving queue, its controls and the running averages."""

    _esm = read_static("frontend/dom.js", "frontend/kernel.js", *SCRIPTS) + RENDER
    _css = read_static("frontend/box.css", "animation/animation.css")
    part = T.Dict().tag(sync=True)

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        return next_frames(**{key: x for key, x in request.items() if key not in ("id", "job")})


def build(m: Model, q: float, sliders: Sequence[str]) -> Animation:
    """The animation of a model, when uninformed customers start by joining with probability q."""
    for name in sliders:
        check_choice(name, SLIDERS, "control")
    part = {
        "kind": "animation",
        "first": opening_frames(m, q),
        "model": {name: format_number(x) for name, x in given_values(m).items()},
        "start": {"gamma": m.gamma, "q": float(q)},
        "sliders": list(sliders),
    }
    return Animation(part=part)
