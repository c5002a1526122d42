"""Numbers and lists as they appear in a message or a sentence."""

import math
from collections.abc import Sequence


def format_number(value: float) -> str:
    """The shortest text that reads back as this number."""
    return repr(float(value)).removesuffix(".0")


def short(x: float, digits: int = 4) -> str:
    """A number for running text."""
    if math.isinf(x):
        return "∞" if x > 0 else "−∞"
    plain = f"{x:,.0f}" if 10**digits <= abs(x) < 1e9 else f"{x + 0.0:.{digits}g}"
    return plain.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace("-", "−")


def listed(items: Sequence[str]) -> str:
    """Items in a sentence: "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def pluralize(number: float, noun: str) -> str:
    """A number of things: "1 point", "2 points"."""
    return f"1 {noun}" if number == 1 else f"{short(number)} {noun}s"
