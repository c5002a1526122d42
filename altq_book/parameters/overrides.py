"""The parameters that a command was given, and where each came from."""

import re
from argparse import Namespace
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeAlias, TypeVar

from altq.core.model import changed_values
from altq.core.validation import ParameterError

from ..messages import error_context
from .entries import Entry, by_name
from .parse_values import parse

T = TypeVar("T")
Source: TypeAlias = Mapping[str, Entry]  # the entries of one file, one row or all the -p


def read_sources(args: Namespace, known: Collection[str], notebook: str = "") -> list[Source]:
    """Read a command's parameters: one source for each -f file, and a last one for all the -p."""
    sources = []
    for path in args.f:
        from .files.parameter_files import read_parameter_file  # YAML is slow to import

        entries = read_parameter_file(path, known, notebook, args.encoding, args.ignore)
        sources.append(by_name(entries, known))
    return [*sources, by_name([Entry(name, value, f"-p {name}") for name, value in args.p], known)]


def value_of(name: str, entry: Entry) -> Any:
    """Parse an entry's text into a number or a list. An error names the entry's place."""
    with error_context(entry.place):
        return parse(name, entry.value, entry.decimal_comma)


def apply_overrides(
    start: Mapping[str, Any],
    sources: Sequence[Source],
    read: Callable[[str, Entry], Any] = value_of,
) -> dict[str, Any]:
    """Return the values in `start` as changed by each source in turn.

    A later source wins, whether it gives the switching as theta and zeta or as gamma and B.
    """
    values = dict(start)
    for i, source in enumerate(sources):
        later = {name for other in sources[i + 1 :] for name in other}
        changes = {name: read(name, entry) for name, entry in source.items() if name not in later}
        values = locate_errors(sources, partial(changed_values, values, changes))
    return values


def locate_errors(sources: Sequence[Source], check: Callable[[], T]) -> T:
    """Run `check`. If it refuses, add the places of the entries that its message mentions."""
    try:
        return check()
    except ParameterError as error:
        entries = {name: entry for source in sources for name, entry in source.items()}
        named = [entries[word] for word in re.findall(r"\w+", str(error)) if word in entries]
        places = dict.fromkeys(entry.place for entry in named or list(entries.values())[:1])
        with error_context("; ".join(place for place in places if not place.startswith("-p "))):
            raise


@contextmanager
def row_context(place: str) -> Iterator[None]:
    """Put a table row's place before a ParameterError's message, unless it is there already."""
    try:
        yield
    except ParameterError as error:
        with error_context("" if re.search(rf"{re.escape(place)}\b", str(error)) else place):
            raise
