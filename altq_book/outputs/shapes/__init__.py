"""A drawing as plain shapes, so that a diagram or a map is drawn once.

`as_figure` hands the shapes to Matplotlib, for the book and the files of `altq run`. `as_svg`
writes them for a page that is rerun, where there is no Matplotlib. Lengths are in points, and the
place (x, y) is the complex number x + yi, with y measured down from the top.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

SYMBOLS = {r"\lambda ": "λ", r"\lambda": "λ", r"\mu": "μ", r"\theta": "θ", r"\zeta": "ζ"}
SYMBOLS |= {r"\rho_-": "ρ₋", "-": "−", "=": " = ", "$": ""}
FRACTION = re.compile(r"\\dfrac\{(.*)\}\{(.*)\}")


class Path(NamedTuple):
    """Lines through points. If they are filled, one that runs the other way round makes a hole."""

    lines: Sequence[Sequence[complex]]
    fill: str = "none"
    stroke: str = "none"
    width: float = 0.8
    dashed: bool = False
    dots: str = ""  # the colour of any dots that cover the fill


class Text(NamedTuple):
    """Text whose middle is at the height of a place. A formula stands between dollar signs."""

    at: complex
    text: str
    colour: str
    size: float = 9
    align: str = "center"  # or "left" or "right"
    angle: float = 0  # in degrees, anticlockwise


class Drawing(NamedTuple):
    """Shapes on white, each above those before it."""

    width: float
    height: float
    shapes: Sequence[Path | Text]


def without_tex(text: str) -> str:
    """A formula with Greek letters in place of their TeX. A subscript keeps its underscore."""
    for tex, symbol in SYMBOLS.items():
        text = text.replace(tex, symbol)
    return text
