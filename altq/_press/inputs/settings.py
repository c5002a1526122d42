"""Forwards for the second release's pickles of a notebook's settings."""

from ..._inputs.settings import Settings

__all__ = ["Settings"]
