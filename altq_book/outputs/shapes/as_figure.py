"""Hand a drawing to Matplotlib."""

from typing import Any

from matplotlib import path, rc_context
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

from altq.plot.charts import our_style

from . import Drawing, Path


def as_figure(drawing: Drawing) -> Figure:
    """Return the drawing as a figure."""
    with our_style(), rc_context({"hatch.linewidth": 0.5}):
        figure = Figure(figsize=(drawing.width / 72, drawing.height / 72))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, drawing.width), ylim=(drawing.height, 0))
        axes.set_axis_off()
        for x in drawing.shapes:
            if isinstance(x, Path):
                lines = [path.Path([(z.real, z.imag) for z in line]) for line in x.lines]
                whole = path.Path.make_compound_path(*lines)
                dashes: Any = "--" if x.dashed else "-"
                axes.add_artist(PathPatch(whole, fc=x.fill, ec=x.stroke, lw=x.width, ls=dashes))
                if x.dots:
                    axes.add_artist(PathPatch(whole, fill=False, ec=x.dots, lw=0, hatch=".."))
            else:
                look: Any = {"color": x.colour, "size": x.size, "ha": x.align, "rotation": x.angle}
                axes.text(x.at.real, x.at.imag, x.text, va="center", **look)
    return figure
