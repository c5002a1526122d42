"""Draw a transition diagram. Only the standard library may be imported from here."""

import cmath

from altq.plot.colours import mixed

from ..shapes import Drawing, Path, Text
from .layout import RADIUS, Arrow, Diagram

WIDTH, NARROW, MAX_HEIGHT = 590, 320, 260  # of the whole picture, in points
CIRCLE = [cmath.rect(RADIUS, k * cmath.tau / 48) for k in range(49)]
GAP, HEAD = RADIUS + 0.04, 0.08  # how far an arrow stays from a state's centre; its head's length


def draw_diagram(d: Diagram, width: float = WIDTH) -> Drawing:
    """Return the shapes of a diagram."""
    height = min(MAX_HEIGHT, width * d.aspect)
    unit = height / (d.ylim[1] - d.ylim[0])

    def placed(*points: complex) -> list[complex]:
        top_centre = complex(sum(d.xlim) / 2, d.ylim[1])
        return [width / 2 + unit * (z - top_centre).conjugate() for z in points]

    shapes: list[Path | Text] = []
    if d.cut:
        ends = placed(*(complex(*end) for end in d.cut))
        shapes.append(Path([ends], stroke="black", width=1, dashed=True))
    for state in d.states:
        centre = complex(state.label.x, state.label.y)
        shapes.append(Path([placed(*(centre + z for z in CIRCLE))], state.colour, "black"))
    for arrow in d.arrows:
        shaft, head = outline(arrow)
        colour = mixed(arrow.label.colour, "#ffffff", 0.5 * arrow.pale)
        shapes.append(Path([placed(*shaft)], "none", colour, arrow.width))
        shapes.append(Path([placed(*head)], colour, colour, arrow.width))
    for x, y, text, colour, scale in d.labels:
        ink = (
            mixed(colour, "#000000", 0.3) if d.cut and colour != "black" else colour
        )  # a dark page inverts it
        shapes.append(Text(placed(complex(x, y))[0], text, ink, d.font_size * scale))
    return Drawing(width, height, shapes)


def outline(arrow: Arrow) -> tuple[list[complex], list[complex]]:
    """Return the points of an arrow's curved shaft and of its head, in the diagram's own units."""
    start, end = complex(*arrow.start), complex(*arrow.end)
    control = (start + end) / 2 - 1j * arrow.bend * (end - start)

    def along(t: float) -> complex:
        return (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end

    first = next(k / 400 for k in range(200) if abs(along(k / 400) - start) > GAP)
    *shaft, tip = (along(first + (1 - 2 * first) * k / 16) for k in range(17))
    back = cmath.rect(HEAD, cmath.phase(shaft[-1] - tip))
    shaft = [z for z in shaft if abs(z - tip) > HEAD] + [tip + back]
    return shaft, [tip + back, tip + back * (1 + 0.5j), tip, tip + back * (1 - 0.5j), tip + back]
