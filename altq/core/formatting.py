"""Numbers and lists as they appear in a message or a sentence."""

import math
from collections.abc import Sequence


def format_number(value: float) -> str:
    """The shortest text that reads back as this number."""
    return repr(float(value)).removesuffix(".0")


def short(x: float, digits: int = 4) -> str:
    """Format a number for use in a sentence or a table.

    The number is rounded, and loses its trailing zeros. One below a billion
    whose whole part is longer than `digits` keeps all of that part, with
    commas. A minus sign and infinity get their proper symbols, − and ∞.

    Parameters
    ----------
    x : float
        The number.
    digits : int, default 4
        How many significant digits to keep.

    Returns
    -------
    str
        The text. It is meant for a reader, and `float` may not accept it.

    Examples
    --------
    >>> short(2 / 3), short(-2.5), short(123456.7), short(1.5e-7)
    ('0.6667', '−2.5', '123,457', '1.5e−7')
    """
    if math.isinf(x):
        return "∞" if x > 0 else "−∞"
    plain = f"{x:,.0f}" if 10**digits <= abs(x) < 1e9 else f"{x + 0.0:.{digits}g}"
    return plain.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace("-", "−")


def percent(share: float) -> str:
    """A share as a percentage with two digits: "0.33%", "16%"."""
    return f"{short(100 * share, 2)}%"


def listed(items: Sequence[str]) -> str:
    """Join some words or phrases as a sentence lists them: "a, b and c".

    Parameters
    ----------
    items : sequence of str
        The words or phrases, in order.

    Returns
    -------
    str
        The list as text. One item is returned as it is, and none gives "".

    Examples
    --------
    >>> listed(["join", "balk", "renege"])
    'join, balk and renege'
    """
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def pluralize(number: float, noun: str) -> str:
    """A number of things: "1 point", "2 points"."""
    return f"1 {noun}" if number == 1 else f"{short(number)} {noun}s"
