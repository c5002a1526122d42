"""A game as an anywidget. The static site runs the same scripts on the data in its `part`."""

import traitlets as T

from ..kernel_widget import KernelWidget
from ..static_files import CHART_SCRIPTS, read_static
from . import SCRIPTS
from .backend import answer

NEEDS = ("widgets/dom.js", "widgets/kernel.js", "widgets/address.js", *CHART_SCRIPTS)
BORROWS = ("widgets/exercises/storage.js", "widgets/animation/stage.js")
RENDER = (
    "export default { render: ({ model, el }) => playGame(el, model.get('part'), kernel(model)) };"
)


class Game(KernelWidget):
    """A widget in which one reader, or a class, plays the queue."""

    _esm = read_static(*NEEDS, *BORROWS, *SCRIPTS) + RENDER
    _css = read_static(
        "widgets/box.css",
        "widgets/chart.css",
        "widgets/animation/animation.css",
        "widgets/game/game.css",
    )
    part = T.Dict().tag(sync=True)
    answer = staticmethod(answer)
