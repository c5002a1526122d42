"""What a command tells its user besides its results: errors, notes and progress."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from altq.core.validation import ParameterError


class Failure(Exception):
    """A command could not finish. The message is all that the user needs to see."""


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


def print_progress(line: str) -> None:
    """Print a line at once, and apart from the command's results."""
    print(line, file=sys.stderr, flush=True)
