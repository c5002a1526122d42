"""Names and numbers from text. Values are parsed, never evaluated. Standard library only."""

import math
import re
import unicodedata
from collections.abc import Collection
from typing import Any, TypeAlias

from altq.core.formatting import format_number
from altq.core.validation import ParameterError, check_number, from_numpy, unknown_name_error

Value: TypeAlias = Any  # a float, or a list of them

MAX_ITEMS, MAX_TEXT = 1000, 30_000

SPELLINGS = {"lambda": "lam", "λ": "lam", "μ": "mu", "θ": "theta", "ζ": "zeta", "γ": "gamma"}
SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "∞": "inf", "⁄": "/"})
DECIMAL = re.compile(r"[+-]?(?P<digits>[0-9]+(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?", re.IGNORECASE)
INFINITY = re.compile(r"([+-]?)\.?inf(inity)?", re.IGNORECASE)
PERCENT = re.compile(r"([+-]?[0-9]*[.,]?[0-9]+)\s*%")
ONE_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+(e[+-]?[0-9]+|\s*%)?", re.IGNORECASE)
GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}((,[0-9]{3})+(\.[0-9]*)?|(\.[0-9]{3})+,[0-9]+)")


def match_name(typed: str, known: Collection[str]) -> str | None:
    """The known name that `typed` spells, if any. `R` and `r` differ; other case does not count."""
    if typed in known:
        return typed
    folded = normalize_name(typed)
    matches = [name for name in known if normalize_name(name) == folded]
    return matches[0] if len(matches) == 1 else None


def canonical_name(typed: str, known: Collection[str]) -> str:
    """The known name that `typed` spells."""
    if name := match_name(typed, known):
        return name
    raise unknown_name_error(typed.strip(), known)


def parse(name: str, value: Any, decimal_comma: bool = False) -> Value:
    """`value` as a float or a list of floats. It may be text, a number, a sequence or an array.

    >>> parse("r", "−1/4"), parse("gamma", "7%"), parse("lam", "0.8, 1.1")
    (-0.25, 0.07, [0.8, 1.1])
    """
    value = from_numpy(value)
    if isinstance(value, str):
        value = _items(name, value, decimal_comma)
    if not isinstance(value, list | tuple | range):
        return _scalar(name, value, decimal_comma)
    if not 0 < len(value) <= MAX_ITEMS:
        raise ParameterError(f"{name} has {len(value):,} values: give 1 to {MAX_ITEMS:,}")
    for item in value:
        if isinstance(item, str) and re.match(r"\s*0[0-9]", item):
            raise _ambiguous(name, ",".join(map(str, value)))
    return [_scalar(name, item, decimal_comma) for item in value]


def format_value(value: Value) -> str:
    """Text that is read back as `value`, a one-item list included."""
    if isinstance(value, list):
        return f"[{', '.join(map(format_value, value))}]"
    return str(value) if isinstance(value, str | bool | None) else format_number(value)


def as_typed(value: Value) -> str:
    """The same text as a person would type it: a list of several items needs no brackets."""
    text = format_value(value)
    return re.sub(r"^\[(.*,.*)\]$", r"\1", text) if isinstance(value, list) else text


def normalize_name(word: str) -> str:
    """One form for all the spellings of a name."""
    plain = re.sub(r"[_\s\u200b\ufeff-]", "", unicodedata.normalize("NFKC", word))
    return plain if plain in ("R", "r") else SPELLINGS.get(plain.lower(), plain.lower())


def _items(name: str, typed: str, decimal_comma: bool) -> str | list[str]:
    """The items of `typed` if it is a list, and otherwise `typed` itself."""
    if len(typed) > MAX_TEXT:
        raise ParameterError(f"{name} has {len(typed):,} characters: the limit is {MAX_TEXT:,}")
    typed = typed.translate(SIGNS).strip()
    ends = typed[:1] + typed[-1:]
    bracketed = ends == "[]" or (ends == "()" and "," in typed)  # to an accountant, (30) is -30
    inner = typed[1:-1].strip().removesuffix(",") if bracketed else typed
    if ";" in inner:
        items = inner.split(";")
    elif re.search(r",\s", inner) or (decimal_comma and "." not in inner):
        items = re.split(r",\s", inner)  # a comma between digits is then part of a number
    elif not bracketed and (ONE_COMMA.fullmatch(inner) or GROUPED.fullmatch(inner)):
        raise _ambiguous(name, typed)
    else:
        items = inner.split(",")
    if decimal_comma and bracketed and len(items) == 1 and "," in inner:
        raise _ambiguous(name, typed)
    return (items if inner else []) if bracketed or items[1:] else inner


def _scalar(name: str, value: Any, decimal_comma: bool) -> float:
    if not isinstance(value, str):
        return check_number(name, value)
    typed = value.translate(SIGNS).strip()
    if percent := PERCENT.fullmatch(typed):  # moving the point is exact, and dividing is not
        digits = percent[1].replace(",", ".") if decimal_comma else percent[1]
        if "," in digits:
            raise _ambiguous(name, typed)
        typed = f"{digits}e-2"
    if match := INFINITY.fullmatch(typed):
        return -math.inf if match[1] == "-" else math.inf
    if (
        ONE_COMMA.fullmatch(typed)
        and not decimal_comma
        or GROUPED.fullmatch(typed)
        and "." in typed
    ):
        raise _ambiguous(name, typed)
    parts, nonzero = [], []
    for part in (typed.replace(",", ".") if decimal_comma else typed).split("/", 1):
        if not (match := DECIMAL.fullmatch(part.strip())):
            raise ParameterError(f"{name} = {value.strip()!r:.60} is not a number")
        parts.append(float(match[0]))
        nonzero.append(bool(match["digits"].strip("0.")))
    if nonzero[1:] == [False]:
        raise ParameterError(f"{name} = {typed:.60} divides by zero")
    x = parts[0] / (parts[1] or math.nan) if parts[1:] else parts[0]
    if not math.isfinite(x) or (x == 0 and nonzero[0]):
        raise ParameterError(f"{name} = {typed:.60} is too large or too small to represent")
    return x


def _ambiguous(name: str, typed: str) -> ParameterError:
    return ParameterError(
        f"{name} = {typed!r:.60} is ambiguous: write a decimal as 1.5, a thousand as 1000 "
        "and a list as [1, 5]"
    )
