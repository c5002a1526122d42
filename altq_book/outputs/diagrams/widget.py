"""A transition diagram as an anywidget.

The static site runs the same script on the data in the widget's `part`, and starts sooner.
"""

import anywidget
import traitlets as T

from ...widgets.static_files import read_static

RENDER = "export default { render: ({ model, el }) => el.append(makeDiagram(model.get('part'))) };"


class DiagramWidget(anywidget.AnyWidget):
    """A widget in which choosing a state lights up its flows and writes its balance equation."""

    _esm = read_static("widgets/dom.js", "outputs/diagrams/diagram.js") + RENDER
    _css = read_static("widgets/box.css", "outputs/diagrams/diagram.css")
    part = T.Dict().tag(sync=True)
