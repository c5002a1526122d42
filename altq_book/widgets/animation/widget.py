"""The animation as an anywidget.

The static site runs the same scripts on the data in the widget's `part`, and starts sooner.
"""

import traitlets as T

from ..kernel_widget import KernelWidget
from ..static_files import read_static
from . import SCRIPTS
from .frames import next_frames

RENDER = "export default { render: ({ model, el }) => play(el, model.get('part'), kernel(model)) };"


class Animation(KernelWidget):
    """A widget that shows the moving queue, its controls and the running averages."""

    _esm = read_static("widgets/dom.js", "widgets/kernel.js", *SCRIPTS) + RENDER
    _css = read_static("widgets/box.css", "widgets/animation/animation.css")
    part = T.Dict().tag(sync=True)
    answer = staticmethod(next_frames)
