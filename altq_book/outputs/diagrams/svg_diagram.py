"""Draw a transition diagram as SVG, for a page that is rerun, where there is no Matplotlib."""

import cmath
import re
from collections.abc import Iterator

from .layout import FRACTION, RADIUS, WIDTH, Arrow, Diagram, Label, without_tex


def picture(width: float, height: float, shapes: Iterator[str]) -> str:
    """Return an SVG file with these shapes on white, in the font of the book's figures."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {height:.0f}" '
        'font-family="DejaVu Sans, Verdana, sans-serif" text-anchor="middle">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(shapes)}</svg>'
    )


def draw(d: Diagram) -> str:
    """Return the diagram as an SVG file."""
    width, height = 72 * WIDTH, 72 * min(3.6, WIDTH * d.aspect)  # in points
    unit = height / (d.ylim[1] - d.ylim[0])

    def place(x: float, y: float) -> complex:
        return complex(width / 2 + (x - sum(d.xlim) / 2) * unit, (d.ylim[1] - y) * unit)

    def shapes() -> Iterator[str]:
        if d.cut:
            ends = " ".join(f"{z.real:.1f},{z.imag:.1f}" for z in (place(*end) for end in d.cut))
            yield f'<polyline points="{ends}" stroke="black" stroke-dasharray="4 2"/>'
        for state in d.states:
            at = place(state.label.x, state.label.y)
            yield (
                f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="{RADIUS * unit:.1f}" '
                f'fill="{state.colour}" stroke="black" stroke-width="0.8"/>'
            )
        for arrow in d.arrows:
            yield _arrow(arrow, place(*arrow.start), place(*arrow.end), RADIUS * unit + 2)
        for label in d.labels:
            yield from _label(label, place(label.x, label.y), d.font_size * label.scale)

    return picture(width, height, shapes())


def _arrow(arrow: Arrow, start: complex, end: complex, gap: float) -> str:
    """A curve with a head, which stops `gap` short of each end. Points are complex numbers."""
    control = (start + end) / 2 + 1j * arrow.bend * (end - start)
    curve = [
        (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
        for t in (i / 60 for i in range(61))
    ]
    curve = [z for z in curve if min(abs(z - start), abs(z - end)) > gap]
    back = cmath.rect(4, cmath.phase(curve[-2] - curve[-1]))
    head = [curve[-1], curve[-1] + back * (1 + 0.5j), curve[-1] + back * (1 - 0.5j)]
    line, tip = (" ".join(f"{z.real:.1f},{z.imag:.1f}" for z in x) for x in (curve, head))
    colour = arrow.label.colour
    return (
        f'<g stroke="{colour}" stroke-width="{arrow.width}"><polyline points="{line}" fill="none"/>'
        f'<polygon points="{tip}" fill="{colour}"/></g>'
    )


def _label(label: Label, at: complex, size: float) -> Iterator[str]:
    """The lines of a label. A fraction is two lines with a rule between them."""
    text, fractions = FRACTION.subn(r"\1$\n$\2", label.text)
    if fractions:
        rule = f"M{at.real - 1.7 * size:.1f},{at.imag:.1f}h{3.4 * size:.1f}"
        yield f'<path d="{rule}" stroke="{label.colour}" stroke-width="0.6"/>'
    for i, line in enumerate(lines := text.split("\n")):
        y = at.imag + size * (0.35 + 1.25 * (i - (len(lines) - 1) / 2))
        style = "italic" if line.startswith("$") else "normal"
        line = without_tex(line)
        line = re.sub(r"_(\w)", r'<tspan baseline-shift="sub" font-size="70%">\1</tspan>', line)
        yield (
            f'<text x="{at.real:.1f}" y="{y:.1f}" font-size="{size:.1f}" font-style="{style}" '
            f'fill="{label.colour}">{line}</text>'
        )
