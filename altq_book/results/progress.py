"""Telling the user how far a command has come."""

import sys


def print_progress(line: str) -> None:
    """Print a line at once, and apart from the command's results."""
    print(line, file=sys.stderr, flush=True)
