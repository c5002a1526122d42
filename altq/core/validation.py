"""`ParameterError`, and the checks on a single argument: its type, its range or its name."""

import math
from collections.abc import Collection, Sequence
from numbers import Complex, Number
from numbers import Real as RealNumber
from typing import Any

from .formatting import format_number

SMALLEST, LARGEST = 1e-50, 1e50  # within these no intermediate result overflows


class ParameterError(ValueError):
    """A parameter is missing, is not a number, or breaks a rule.

    The message says which parameter it is and what is wrong with it. This is a
    kind of `ValueError`, so code that catches those catches it too.

    Examples
    --------
    >>> from altq import Model, ParameterError
    >>> try:
    ...     Model(lam=-1, mu=1, R=4, C=1, theta=1, zeta=1)
    ... except ParameterError as error:
    ...     print(error)
    lam = -1 must be positive and finite
    """


def check_number(name: str, value: Any) -> float:
    """`value` as a float, if it is a real number."""
    if type(value) is float and value == value:
        return value
    if getattr(value, "shape", None) == ():
        value = widened(value).item()
    real = isinstance(value, RealNumber) or (
        isinstance(value, Number) and not isinstance(value, Complex)  # a Decimal
    )
    if not real or isinstance(value, bool) or value != value:
        raise ParameterError(f"{name} = {value!r:.60} is not a number")
    try:
        return float(value)
    except OverflowError:
        raise ParameterError(f"{name} is too large: the limit is {LARGEST:g}") from None


def widened(value: Any) -> Any:
    """A NumPy float of under 64 bits, or an array of them, as the decimals that they print as.

    float32(0.7) is stored as 0.69999998..., which would put a threshold such as 0.7 / 0.1 one too
    low. Any other value is returned as it is.

    >>> import numpy
    >>> widened(numpy.float32(0.7)).item()
    0.7
    """
    dtype = getattr(value, "dtype", None)
    narrow = getattr(dtype, "kind", "") == "f" and getattr(dtype, "itemsize", 8) < 8
    return value.astype(str).astype(float) if narrow else value


def from_numpy(value: Any) -> Any:
    """An array as a list, and a NumPy number as Python's. Any other value stays as it is."""
    return widened(value).tolist() if hasattr(value, "tolist") else value


def as_sequence(given: Any) -> Sequence[Any]:
    """The items of a list, a tuple, a range or an array. Any other value is one item."""
    given = from_numpy(given)
    return given if isinstance(given, list | tuple | range) else [given]


def check_integer(name: str, value: Any, least: int, most: float = math.inf) -> int:
    """`value` as an int, if it is a whole number in the range."""
    x = check_number(name, value)
    if not (x.is_integer() and least <= x <= most):
        span = f"of at least {least}" if most == math.inf else f"from {least} to {most:,}"
        raise ParameterError(f"{name} = {format_number(x)} must be a whole number {span}")
    return int(value)


def check_range(name: str, value: Any, least: float, most: float, rule: str = "") -> float:
    """`value` as a float, if it lies between these ends. `rule` says that in other words."""
    if not least <= (x := check_number(name, value)) <= most:
        rule = rule or f"lie between {format_number(least)} and {format_number(most)}"
        raise ParameterError(f"{name} = {format_number(x)} must {rule}")
    return x


def check_probability(name: str, value: Any) -> float:
    """`value` as a float, if it lies in [0, 1]."""
    return check_range(name, value, 0, 1)


def check_nonnegative(name: str, value: Any) -> float:
    """`value` as a float, if it is finite and not negative."""
    return check_range(name, value, 0, LARGEST, "be finite and at least 0")


def check_positive(name: str, value: Any) -> float:
    """Return a number that is positive and within the limits on size."""
    return check_range(name, value, SMALLEST, LARGEST, "be positive and finite, from 1e-50 to 1e50")


def check_boolean(name: str, value: Any) -> bool:
    """Return True or False, and refuse what only counts as one of them, such as the text "no"."""
    if getattr(value, "shape", ()) or value not in (True, False):
        raise ParameterError(f"{name} = {value!r:.60} must be True or False")
    return bool(value)


def check_phases(value: Any) -> float:
    """The number of exponential phases in a period: a whole number, or inf if it is constant."""
    constant = check_number("phases", value) == math.inf
    return math.inf if constant else check_integer("phases", value, 1, 10**6)


def unknown_name_error(
    name: str, known: Collection[str], what: str = "parameter"
) -> ParameterError:
    """The error for a name that is not among `known`, with the nearest one that is."""
    from difflib import get_close_matches

    near = get_close_matches(name, known, 1) or get_close_matches(name.lower(), known, 1)
    hint = f"did you mean '{near[0]}'?" if near else f"choose from {', '.join(known) or 'none'}"
    return ParameterError(f"unknown {what} {name!r:.60}: {hint}")


def check_choice(name: Any, known: Collection[str], what: str = "parameter") -> str:
    """`name`, if it is among `known`."""
    if not (isinstance(name, str) and name in known):
        raise unknown_name_error(str(name), known, what)
    return name


def check_type(name: str, value: Any, *kinds: type) -> None:
    """Refuse a value that is of none of these kinds."""
    if not isinstance(value, kinds):
        wanted = " or ".join(kind.__name__ for kind in kinds)
        raise ParameterError(f"{name} = {value!r:.60} must be of type {wanted}")
