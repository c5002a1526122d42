"""Forwards for an `altq` script that the first release installed from a checkout."""

from altq_book.cli import main

__all__ = ["main"]
