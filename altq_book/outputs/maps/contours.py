"""The outline of a region on a grid, by marching squares. A browser has no library for it."""

from itertools import pairwise
from typing import Any

import numpy as np


def contours(xs: Any, ys: Any, heights: Any) -> list[list[complex]]:
    """Return the closed lines, as points x + yi, that enclose where the heights are above 0.

    The line around a hole runs the other way round.

    >>> contours([0, 4], [0, 1], np.array([[1, -3], [1, -3]]))[0][:4]
    [0j, 0j, (1+0j), (1+1j)]
    """
    z = np.pad(heights, 1, constant_values=-1)  # a border of no width closes every line
    places = np.pad(np.add.outer(1j * np.asarray(ys), xs), 1, "edge")
    above = (z > 0).astype(int)
    corners_above = above[1:, 1:] + above[1:, :-1] + above[:-1, 1:] + above[:-1, :-1]
    # An edge that a line crosses is named by its two ends, of which the first is above 0.
    following = {}
    for i, j in np.argwhere(corners_above % 4).tolist():
        corners = [(i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j), (i, j)]
        crossed = [(a, b) for a, b in pairwise(corners) if above[a] != above[b]]
        for edge, after in pairwise(crossed + crossed[:1]):
            if above[edge[0]]:
                following[edge] = after[::-1]
    lines = []
    while following:
        edges = [next(iter(following))]
        while edges[-1] in following:
            edges.append(following.pop(edges[-1]))
        lines.append(
            [complex(places[a] + (places[b] - places[a]) * z[a] / (z[a] - z[b])) for a, b in edges]
        )
    return lines
