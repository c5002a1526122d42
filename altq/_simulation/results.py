"""Forwards for the first release's pickles, and book/reference.md in an edition of format 1."""

from altq.simulation.results import Estimate, SamplePath, Simulation

__all__ = ["Estimate", "SamplePath", "Simulation"]
