"""Simulation of the queue, customer by customer, as a check on the formulas.

`simulate`, in `replications`, is the way in. `engines` follows the customers, `results` turns their
histories into estimates, and `warmup_checks` tests whether the runs were long enough.
`animated_queue` is the simpler simulator behind the book's animation.
"""

from typing import Any


def __getattr__(name: str) -> Any:
    if name != "simulate":
        raise AttributeError(f"module 'altq.simulation' has no attribute {name!r}")
    from .replications import simulate  # only here, since the animation must not wait for NumPy

    return simulate
