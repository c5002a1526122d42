"""The search of `design.best` for many systems at once, on NumPy arrays.

An array here has a column for each system, and a row for each policy that is tried in it.
"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np

from ..core.model import Model
from ..core.outcome import FIELDS, Outcome
from ..core.parameters import CLASSIC, NAMES
from ..core.sweep import BLOCK, Array, equilibria
from .policy import NOISE, Policy
from .search import time_range, winner

# Where to look: a share of the way along gamma and along the logarithm of a hidden period's length,
# and how often to halve the step. As in `design.best`, the two edges come first.
FAST = np.linspace(0, 1, 15), np.zeros(1), 13
ANNOUNCED = np.zeros(1), np.linspace(0, 1, 15), 13
RARELY_HIDDEN = np.full(1, 0.95), np.linspace(0.35, 0.85, 14), 3  # gamma = 0.994
INSIDE = np.linspace(0, 1, 11)[1:-1], np.linspace(0, 1, 8)[1:], 6


def solver(models: Sequence[Model]) -> Callable[..., Outcome[Array]]:
    """Return a function that solves these systems under the switching that is given by keyword.

    Its first argument can say which entries are wanted. The others are left as NaN.
    """
    systems = {k: np.array([getattr(m, k) for m in models]) for k in (*NAMES[:7], "servers")}

    def solve(wanted: Any = True, **switching: Any) -> Outcome[Array]:
        tried = systems | switching
        wanted, *grids = np.broadcast_arrays(np.atleast_2d(wanted), *tried.values())
        found = np.full((len(FIELDS), *wanted.shape), np.nan)
        columns, rows = np.nonzero(wanted.T)  # one system after another
        for i in range(0, rows.size, BLOCK):
            part = rows[i : i + BLOCK], columns[i : i + BLOCK]
            found[:, *part] = equilibria({k: x[part] for k, x in zip(tried, grids, strict=True)})
        return Outcome(*found)

    return solve


def best_policies(models: Sequence[Model], goal: str, cost: float = 0) -> list[Policy]:
    """The best policy that the search finds for each model."""
    solve = solver(models)
    shown, hidden = (getattr(solve(**limit), goal)[0] for limit in CLASSIC.values())
    found = best_switching(models, lambda out, gamma: getattr(out, goal) - cost * gamma)
    rows = np.transpose([*found, shown - cost, hidden]).tolist()
    return [winner(goal, m, *row) for m, row in zip(models, rows, strict=True)]


def best_switching(
    models: Sequence[Model],
    score: Callable[[Outcome[Array], Array], Array],
    regions: Sequence[tuple[Array, Array, int]] = (FAST, ANNOUNCED, RARELY_HIDDEN, INSIDE),
) -> Array:
    """Three rows: each model's best gamma and B, and their score, which may depend on gamma too."""
    solve, size = solver(models), len(models)
    shortest, longest = np.transpose([time_range(m) for m in models])

    def policy(x: Array, y: Array) -> dict[str, Array]:
        """The grid in gamma is finest at its ends, where the smallest gains are."""
        gamma = np.sin(x * np.pi / 2) ** 2
        delay = shortest * np.expm1(y * np.log1p(longest / shortest))
        return {"gamma": gamma, "B": delay / np.where(gamma < 1, 1 - gamma, 1)}

    def highest(x: Array, y: Array, new: Any = True) -> Array:
        tried = policy(x, y)
        found = np.stack([x, y, np.where(new, score(solve(new, **tried), tried["gamma"]), -np.inf)])
        return found[:, found[2].argmax(axis=0), np.arange(size)]

    def search(xs: Array, ys: Array, halvings: int, best: Any) -> Array:
        """x, y and the score: the best on a grid, and then among ever nearer neighbours."""
        found = highest(*(np.tile(a.reshape(-1, 1), size) for a in np.meshgrid(xs, ys)))
        if xs.size > 1 and ys.size > 1:  # inside, it may be better to go on from an earlier place
            found = np.where((best[2] > found[2]) & (best[0] * best[1] > 0), best, found)
        steps = [(0, a[1] - a[0], a[0] - a[1]) if a.size > 1 else (0,) for a in (xs, ys)]
        moves = np.transpose(list(product(*steps))[1:])[:, :, None]
        for k in range(1, halvings + 1):
            x, y = (found[:2, None] + moves / 2**k).clip(0, 1)
            near = highest(x, y, (x != found[0]) | (y != found[1]))  # none leads off the edge
            found = np.where(near[2] > found[2], near, found)
        return found

    best = search(*regions[0], None)
    for region in regions[1:]:
        found = search(*region, best)
        best = np.where(found[2] > best[2] + NOISE * abs(best[2]), found, best)
    return np.array([*policy(best[0], best[1]).values(), best[2]])
