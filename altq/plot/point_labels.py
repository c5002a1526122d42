"""Label points on a Matplotlib panel, clear of its curves and of each other."""

import math
from itertools import product, takewhile
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

#: Where a label may go, best first: how far from its point, in points, and in which direction.
GAPS = (4.5, 9, 15, 23, 33, 45)
SIDES = ((0, 1), (1, 1), (-1, 1), (0, -1), (1, -1), (-1, -1), (1, 0), (-1, 0))
RING = 4  # its radius, in points


class PointLabel(Annotation):
    """A label that looks for a clear place whenever it is drawn, and so suits any size and font.

    One that is far from its point gets a line to it. If no place is clear, it is left out.
    """

    def __init__(self, text: str, xy: tuple[float, float], ring: bool, **style: Any) -> None:
        super().__init__(text, xy, (0, 0), textcoords="offset points", zorder=5, **style)
        self.set(ha="center", va="center", in_layout=False)
        self.ring, self.crowded_out = ring, False

    def draw(self, renderer: Any) -> None:
        """Find a place, and draw the label there with its ring."""
        if not (self.get_visible() or self.crowded_out):
            return
        axes: Any = self.axes
        pt = renderer.points_to_pixels(1)
        to_pixels = axes.transData if self.ring else axes.get_xaxis_transform()
        self.point = to_pixels.transform(self.xy)
        self.set(visible=True, position=(0, 0))
        earlier = [x for x in takewhile(lambda x: x is not self, axes.texts) if x.get_visible()]
        twins = [x for x in earlier if hasattr(x, "point") and x.get_text() == self.get_text()]
        nearest = min((math.dist(self.point, x.point) / pt for x in twins), default=math.inf)
        # Of two close points with the same label, one label serves both.
        place = self._clear_place(renderer, earlier) if nearest > 22 else None
        self.crowded_out = place is None
        self.set_visible(place is not None)
        pen: Any = {"color": self.get_color(), "linewidth": 0.5, "markeredgewidth": 0.8}
        strokes = []
        if self.ring and (place or 2 * RING < nearest <= 22):
            strokes.append(Line2D(*self.point[:, None], marker="o", ms=2 * RING, mfc="none", **pen))
        if place:
            self.set_position((place[0] - self.point) / pt)
            if (length := math.dist(place[1], self.point) / pt) > 2.5 * RING:
                start = self.point + (place[1] - self.point) * RING / length
                strokes.append(Line2D(*np.transpose([start, place[1]]), **pen))
        for stroke in strokes:
            stroke.set_figure(axes.figure)
            stroke.draw(renderer)
        super().draw(renderer)

    def _clear_place(self, renderer: Any, earlier: list[Any]) -> tuple[Any, Any] | None:
        """Return the label's centre, and the end of a line that would lead to it, in pixels."""
        axes: Any = self.axes
        pt, half = renderer.points_to_pixels(1), np.divide(self.get_window_extent(renderer).size, 2)
        drawn = [(x.get_ls(), x.get_path().transformed(x.get_transform())) for x in axes.lines]
        paths = [path for dashes, path in drawn if dashes != "None"]
        paths += [p.transformed(x.get_transform()) for x in axes.collections for p in x.get_paths()]
        dots = [path.vertices for dashes, path in drawn if dashes == "None"]
        dots += [axes.transData.transform([x.xy]) for x in axes.texts if getattr(x, "ring", False)]
        taken = [x.get_window_extent(renderer) for x in earlier]
        frame = axes.bbox.padded(-pt)
        for gap, side in product(GAPS, np.array(SIDES)):
            edge = self.point + side * gap * pt
            box = Bbox([edge + (side - 1) * half, edge + (side + 1) * half])
            leader = Path([self.point, edge])
            if (
                frame.count_contains(box.get_points()) == 2
                and not any(box.padded(pt).overlaps(x) or leader.intersects_bbox(x) for x in taken)
                and not any(box.padded(RING * pt).count_contains(x) for x in dots)
                and not any(x.intersects_bbox(box.padded(1.5 * pt), filled=False) for x in paths)
            ):
                return edge + side * half, edge
        return None
