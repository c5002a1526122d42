"""Forwards for the second release's pickles of a notebook's settings."""

from altq._inputs.settings import Settings

__all__ = ["Settings"]
