"""The animation as an anywidget. The site runs the same scripts on `part`, and starts sooner."""

from collections.abc import Sequence
from typing import Any

import traitlets as T

from altq.core.formatting import text
from altq.core.model import Model, given_values
from altq.core.parameters import choice

from ..frontend.kernel_widget import Answering
from ..frontend.static_files import joined
from .frames import film, opening

SLIDERS = ("gamma", "q")
SCRIPTS = ("animation/stage.js", "animation/traces.js", "animation/player.js")
RENDER = "export default { render: ({ model, el }) => play(el, model.get('part'), kernel(model)) };"


class Animation(Answering):
    """The stage, its controls and the running averages."""

    _esm = joined("frontend/dom.js", "frontend/kernel.js", *SCRIPTS) + RENDER
    _css = joined("frontend/box.css", "animation/animation.css")
    part = T.Dict().tag(sync=True)

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        return film(**{key: x for key, x in request.items() if key not in ("id", "job")})


def build(m: Model, q: float, sliders: Sequence[str]) -> Animation:
    """The animation of a model, when uninformed customers start by joining with probability q."""
    for name in sliders:
        choice(name, SLIDERS, "control")
    part = {
        "kind": "animation",
        "first": opening(m, q),
        "model": {name: text(x) for name, x in given_values(m).items()},
        "start": {"gamma": m.gamma, "q": float(q)},
        "sliders": list(sliders),
    }
    return Animation(part=part)
