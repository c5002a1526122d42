"""The parameters that a command was given, and where each came from."""

import re
from argparse import Namespace
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from ...core.parameters import ParameterError
from .source import Entry, at, by_name
from .values import parse

T = TypeVar("T")


def gather(args: Namespace, known: Collection[str]) -> dict[str, Entry]:
    """The entries of each -f and then of -p. A later source wins."""
    entries = {}
    for path in args.f:
        from .files import read_parameters  # YAML is slow to import

        entries.update(by_name(read_parameters(path, known), known))
    entries.update(by_name([Entry(name, value, f"-p {name}") for name, value in args.p], known))
    return entries


def value_of(name: str, entry: Entry) -> Any:
    """The number or list that an entry spells."""
    with at(entry.place):
        return parse(name, entry.value, entry.decimal_comma)


def blame(entries: Mapping[str, Entry], check: Callable[[], T]) -> T:
    """Run `check`. If it refuses, add the places of the entries that its message mentions."""
    try:
        return check()
    except ParameterError as error:
        named = [entries[word] for word in re.findall(r"\w+", str(error)) if word in entries]
        places = dict.fromkeys(entry.place for entry in named or list(entries.values())[:1])
        with at("; ".join(place for place in places if not place.startswith("-p "))):
            raise
