"""A name and a value as they were typed, with the file and line that a message should name."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from altq.core.validation import ParameterError

from ..messages import error_context
from .parse_values import canonical_name


class Entry(NamedTuple):
    """A name and a value as they were typed, and where."""

    name: str
    value: Any
    place: str
    decimal_comma: bool = False


def by_name(entries: Iterable[Entry], known: Collection[str]) -> dict[str, Entry]:
    """Return the entries keyed by their canonical names. A name that comes twice is refused."""
    found: dict[str, Entry] = {}
    for entry in entries:
        with error_context(entry.place):
            name = canonical_name(entry.name, known)
            if name in found:
                raise ParameterError(f"{name} is given twice (first at {found[name].place})")
        found[name] = entry
    return found
