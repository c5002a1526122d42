"""Forwards for the first release's pickles of the points of a curve."""

from altq.experiments.curves import Point

__all__ = ["Point"]
