"""Equilibria over a grid: the core's own code, run on NumPy arrays."""

import math
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .core import parameters
from .core.arithmetic import FLOATS
from .core.model import Model, check_model, kept_values
from .core.outcome import FIELDS, Outcome, equilibrium
from .core.parameters import ParameterError
from .core.words import text

Array = NDArray[np.float64]

MAX_POINTS = 10**7
BLOCK = 8192  # points solved at once: few enough to stay in the processor's cache
CELLS = 2**21  # the most points times levels held at once
FEW = 12  # below this many points, plain floats beat arrays

# NumPy, but for an `all` without the overhead of np.all, which shows on small arrays.
ARRAYS = SimpleNamespace(**{name: getattr(np, name) for name in vars(FLOATS)})
ARRAYS.all = lambda x: np.count_nonzero(x) == x.size


def sweep(model: Model, /, **axes: ArrayLike) -> Outcome[Array]:
    """The equilibrium at every combination of the given values.

    Each field of the result is a read-only array with one axis per keyword, in the order given.
    A single number changes that parameter and adds no axis. Every point is checked before any
    is solved, and a grid may have up to ten million points.

    >>> m = Model(lam=1.1, mu=1, R=4, C=1, r=-30, gamma=0.5, B=0.1)
    >>> sweep(m, lam=[0.8, 1.1, 2.3], gamma=np.linspace(0, 1, 201)).throughput.shape
    (3, 201)
    """
    check_model(model)
    fixed = kept_values(model, axes)
    order = parameters.complete({**fixed, **dict.fromkeys(axes, "...")})
    grids = {name: axis(name, values) for name, values in axes.items()}
    size = math.prod(grid.size for grid in grids.values())
    if size > MAX_POINTS:
        raise ParameterError(f"the grid has {size:,} points: the limit is {MAX_POINTS:,}")

    def blocks() -> Iterator[tuple[int, dict[str, Array]]]:
        for start in range(0, size, BLOCK):
            index = np.arange(start, min(start + BLOCK, size))
            values = {name: np.full(index.size, x) for name, x in fixed.items()}
            for name, grid in reversed(grids.items()):
                index, place = np.divmod(index, grid.size)
                values[name] = grid.ravel()[place]
            yield start, {name: values[name] for name in order}

    for _, values in blocks():
        _check(values, list(axes))
    table = np.empty((len(FIELDS), size))
    for start, values in blocks():
        table[:, start : start + BLOCK] = equilibria(values)
    table.flags.writeable = False
    shape = [grid.size for grid in grids.values() if grid.ndim]
    return Outcome(*(row.reshape(shape) for row in table))


def equilibria(values: dict[str, Array]) -> Array:
    """A row for each field of the Outcome, and a column for each of these valid points."""
    n_e = np.floor(parameters.worth(values, values["f_e"], np))
    table = np.empty((len(FIELDS), n_e.size))
    for level in np.unique(n_e):  # points with one n_e eliminate the same levels
        chosen = np.flatnonzero(n_e == level)
        for part in np.array_split(chosen, math.ceil(chosen.size * level / CELLS)):
            table[:, part] = _solve({k: x[part] for k, x in values.items()}, int(level))
    return table


def axis(name: str, values: Any) -> Array:
    """A number or a flat list of numbers, as an array."""
    if isinstance(values, range) and len(values) > MAX_POINTS:
        raise ParameterError(f"{name} has {len(values):,} values: the limit is {MAX_POINTS:,}")
    numeric = isinstance(values, np.ndarray) and values.dtype.kind in "fiu"
    grid = values if numeric else np.array(values, dtype=object)
    if grid.ndim > 1 or grid.size == 0:
        raise ParameterError(f"{name} must be a number or a flat list of at least one number")
    if not numeric:
        numbers = [
            parameters.number(f"{name}[{i}]" if grid.ndim else name, x)
            for i, x in enumerate(grid.flat)
        ]
        grid = np.reshape(numbers, grid.shape)
    return np.asarray(grid, dtype=float)


def _check(values: dict[str, Array], swept: list[str]) -> None:
    for ok, _ in parameters.rules(values, np):
        if not ok.all():
            point = {name: float(x[ok.argmin()]) for name, x in values.items()}
            try:
                Model(**point)
            except ParameterError as error:
                where = ", ".join(f"{name} = {text(point[name])}" for name in swept)
                raise ParameterError(f"at the point {where}: {error}") from None


def _solve(values: dict[str, Array], n_e: int) -> Any:
    if values["lam"].size < FEW:
        points = (dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True))
        return np.transpose([list(vars(Model(**p).equilibrium()).values()) for p in points])
    s = parameters.derive(values, np)._replace(n_e=n_e)
    return list(vars(equilibrium(s, ARRAYS)).values())
