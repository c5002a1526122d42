"""Keep track of where input came from, such as a file and line, so that messages can name it."""

import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from altq._inputs.parse_values import canonical_name
from altq.core.validation import ParameterError


class Entry(NamedTuple):
    """A name and a value as they were typed, and where."""

    name: str
    value: Any
    place: str
    decimal_comma: bool = False


@contextmanager
def error_context(place: str) -> Iterator[None]:
    """Put `place` before the message of any ParameterError that the block raises."""
    try:
        yield
    except ParameterError as error:
        raise ParameterError(f"{place}: {error}" if place else str(error)) from None


def note(text: str) -> None:
    """Print a note on standard error, to tell the user how her input was taken."""
    print(f"note: {text}", file=sys.stderr)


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
