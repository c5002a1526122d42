"""Forwards for the second release's pickles, which name two public functions by this path."""

from altq.core.formatting import listed, short

__all__ = ["listed", "short"]
