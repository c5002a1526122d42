"""The search of `design.best` for a whole grid of systems at once, on NumPy arrays."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from ._sweep import BLOCK, Array, equilibria
from .core import parameters
from .core.outcome import FIELDS

# Where to look: a share of the way along gamma and along log B, and how often to halve the step.
# As in `design.best`, the edges B = 0 and gamma = 0 come first.
PLACES = (
    (np.linspace(0, 1, 15), np.zeros(1), 14),
    (np.zeros(1), np.linspace(0, 1, 15), 14),
    (np.linspace(0, 1, 11)[1:-1], np.linspace(0, 1, 8)[1:], 6),
)


def best_switching(
    systems: dict[str, Array], goal: str, cost: float, noise: Array
) -> tuple[Array, Array, Array]:
    """The best gamma and B that a search finds for each system, and the goal's value there.

    A later place must gain more than `noise` to displace an earlier one.
    """
    lam, mu = systems["lam"], systems["mu"]
    n_e = np.floor(parameters.worth(systems, systems["f_e"], np))
    shortest, longest = 0.01 / (lam + mu), 100 * n_e**2 / np.minimum(lam, mu)

    def policy(x: Array, y: Array) -> dict[str, Array]:
        """The grid in gamma is finest at its ends, where the smallest gains are."""
        cycle = shortest * np.expm1(y * np.log1p(longest / shortest))
        return {"gamma": np.sin(x * np.pi / 2) ** 2, "B": cycle}

    def score(x: Array, y: Array) -> Array:
        """The goal, for a column of policies for each system."""
        tried = {**systems, **policy(x, y)}
        flat = {name: np.broadcast_to(v, x.shape).T.flat for name, v in tried.items()}
        parts = (
            equilibria({name: v[i : i + BLOCK] for name, v in flat.items()})[FIELDS.index(goal)]
            for i in range(0, x.size, BLOCK)
        )
        return np.concatenate(list(parts)).reshape(x.T.shape).T - cost * tried["gamma"]

    best, *others = (_climb(score, lam.size, *place) for place in PLACES)
    for found in others:
        best = np.where(found[2] > best[2] + noise, found, best)
    chosen = policy(best[0], best[1])
    return chosen["gamma"], chosen["B"], best[2]


def _climb(
    score: Callable[[Array, Array], Array], size: int, xs: Array, ys: Array, halvings: int
) -> Any:
    """x, y and the score of each system: the best on a grid, then among ever nearer neighbours."""

    def highest(x: Array, y: Array) -> Array:
        found = np.stack([x, y, score(x, y)])
        return found[:, found[2].argmax(axis=0), np.arange(size)]

    best = highest(*(np.tile(a.reshape(-1, 1), size) for a in np.meshgrid(xs, ys)))
    steps = [(0, a[1] - a[0], a[0] - a[1]) if a.size > 1 else (0,) for a in (xs, ys)]
    moves = np.transpose(list(product(*steps))[1:])[:, :, None]
    for k in range(1, halvings + 1):
        found = highest(*(best[:2, None] + moves / 2**k).clip(0, 1))
        best = np.where(found[2] > best[2], found, best)
    return best
