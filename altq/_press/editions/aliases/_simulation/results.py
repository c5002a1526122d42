"""For book/reference.md in an edition of format 1, and for pickled simulations."""

from altq.simulation.results import Estimate, SamplePath, Simulation

__all__ = ["Estimate", "SamplePath", "Simulation"]
