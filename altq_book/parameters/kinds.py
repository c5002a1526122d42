"""Read a notebook's parameter, which may be a number, a switch, a text, a list or None."""

import re
from collections.abc import Mapping
from typing import Any

from altq.core.parameters import NAMES
from altq.core.validation import ParameterError, as_sequence, from_numpy

from .parse_values import parse

COMPUTED = ...  # stands for a default that the notebook does not spell out
TRUE, FALSE, NONE = ("true", "yes", "on", "1"), ("false", "no", "off", "0"), ("none", "null", "~")


def parse_like(default: Any, name: str, value: Any, decimal_comma: bool = False) -> Any:
    """Read a typed value as the kind that its default is. Any but a text can also be None.

    >>> [parse_like(default, "x", "1") for default in (False, 2, 0.5, "a", ["a"], None)]
    [True, 1, 1.0, '1', ['1'], 1]
    """
    word = str(value).strip().lower()
    if isinstance(default, str) and value is not None:
        return str(value).strip()
    if word in NONE or default is None and not word:
        return None
    if isinstance(default, bool) or default in (None, COMPUTED) and word in (TRUE[0], FALSE[0]):
        if word not in TRUE + FALSE:
            raise ParameterError(f"{name} = {str(value).strip()!r:.60} must be True or False")
        return word in TRUE
    if is_text(default):
        return words(value)
    x = (parse_any if default in (None, COMPUTED) else parse)(name, value, decimal_comma)
    whole = type(default) is int or default is None and word.lstrip("+-").isdigit()
    return int(x) if whole and type(x) is float and x.is_integer() and abs(x) < 2**53 else x


def parse_any(name: str, value: Any, decimal_comma: bool = False) -> Any:
    """Read a value as a number or a list of them, unless it is True, False, None or text.

    >>> [parse_any("x", value) for value in ("1/4", "f_e", True, None)]
    [0.25, 'f_e', True, None]
    """
    value = from_numpy(value)
    try:
        return parse(name, value, decimal_comma)
    except ParameterError:
        lettered = is_text(value) and re.search(r"[^\W\d]", str(value))
        if name in NAMES or not (lettered or value is None or isinstance(value, bool)):
            raise
        return value.strip() if isinstance(value, str) else value


def is_text(value: Any) -> bool:
    """Whether this is a text, or a list of them."""
    return {type(item) for item in as_sequence(value)} == {str}


def words(value: Any) -> list[str]:
    """Split a text into the items of a list.

    >>> words("[q, 'revenue']"), words(["q"])
    (['q', 'revenue'], ['q'])
    """
    items = re.split("[,;]", value.strip(" []")) if isinstance(value, str) else as_sequence(value)
    return [word for item in items if (word := str(item).strip(" '\""))]


def differing(values: Mapping[str, Any], others: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values that `others` lacks, or has otherwise."""
    return {name: x for name, x in values.items() if x != others.get(name, COMPUTED)}
