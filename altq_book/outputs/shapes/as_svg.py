"""Write a drawing as SVG. Only the standard library may be imported from here."""

import html
import re
from collections.abc import Iterator

from . import FRACTION, Drawing, Path, Text, without_tex

ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def as_svg(drawing: Drawing) -> str:
    """Return the drawing as an SVG file, in the font of the book's figures."""
    parts = (
        part for x in drawing.shapes for part in (_path(x) if isinstance(x, Path) else _text(x))
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {drawing.width:.0f} '
        f'{drawing.height:.0f}" font-family="DejaVu Sans, Verdana, sans-serif">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(parts)}</svg>'
    )


def _path(x: Path) -> Iterator[str]:
    d = "".join("M" + " ".join(f"{z.real:.2f},{z.imag:.2f}" for z in line) for line in x.lines)
    dashes = ' stroke-dasharray="4 2"' if x.dashed else ""
    yield f'<path d="{d}" fill="{x.fill}" stroke="{x.stroke}" stroke-width="{x.width}"{dashes}/>'
    if x.dots:
        yield (
            '<pattern id="dots" width="6" height="6" patternUnits="userSpaceOnUse">'
            f'<circle cx="3" cy="3" r="0.8" fill="{x.dots}"/></pattern>'
            f'<path d="{d}" fill="url(#dots)"/>'
        )


def _text(x: Text) -> Iterator[str]:
    """The lines of a text. A fraction is two lines with a rule between them."""
    text, fractions = FRACTION.subn(r"\1$\n$\2", x.text)
    if fractions:
        rule = [x.at - 1.7 * x.size, x.at + 1.7 * x.size]
        yield from _path(Path([rule], stroke=x.colour, width=0.6))
    place = f"translate({x.at.real:.1f},{x.at.imag:.1f}) rotate({-x.angle})"
    for i, line in enumerate(lines := text.split("\n")):
        drop = x.size * (0.35 + 1.25 * (i - (len(lines) - 1) / 2))
        style = "italic" if line.startswith("$") else "normal"
        line = html.escape(without_tex(line))
        line = re.sub(r"_(\w)", r'<tspan baseline-shift="sub" font-size="70%">\1</tspan>', line)
        yield (
            f'<text transform="{place}" y="{drop:.1f}" text-anchor="{ANCHORS[x.align]}" '
            f'font-size="{x.size:.1f}" font-style="{style}" fill="{x.colour}">{line}</text>'
        )
