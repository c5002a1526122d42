"""The exponential of a matrix. It needs NumPy, but not SciPy, which a browser lacks."""

import math
from typing import Any

import numpy as np

LARGE = 300  # from this size, BLAS is worth more where it exists than it costs where it does not


def expm(matrix: Any) -> Any:
    """Return the exponential of a square matrix, by scaling, Taylor's series and squaring.

    A browser's NumPy multiplies matrices slowly. Ours have the form [[A, B], [0, D]], so the block
    of zeros is skipped, and the scale is chosen for A and D alone: the result is linear in B.
    """
    size = len(matrix)
    last_rows = np.where(matrix != 0, np.arange(size)[:, None], 0).max(axis=0)
    k = 1 + int(np.argmax(np.maximum.accumulate(last_rows) <= np.arange(size)))  # the size of A
    top, rest = slice(k), slice(k, None)

    def times(x: Any, y: Any) -> Any:
        product, columns = np.zeros((size, size)), y.T.copy()
        for i, j, inner in ((top, top, top), (top, rest, slice(None)), (rest, rest, rest)):
            blocks = x[i, inner], columns[j, inner]
            product[i, j] = np.einsum("ik,jk->ij", *blocks, optimize=size > LARGE)
        return product

    # Adding a constant to the diagonal halves a generator's norm, and only scales the result.
    shift = -matrix.diagonal().min(initial=0)
    matrix = matrix + shift * np.eye(size)
    norm = max(abs(matrix[part, part]).sum(axis=1).max(initial=0) for part in (top, rest))
    squarings = max(0, math.frexp(max(norm, shift) / 0.75)[1])  # so that the norm is below 3/4
    powers = [np.eye(size), matrix / 2.0**squarings]
    for _ in range(3):
        powers.append(times(powers[-1], powers[1]))
    # The terms up to the 16th power, by Horner's rule in the fourth power.
    result = powers[4] / math.factorial(16)
    for start in (12, 8, 4, 0):
        for i in range(4):
            result += powers[i] * (1 / math.factorial(start + i))
        result = times(result, powers[4]) if start else result
    result *= math.exp(-shift / 2.0**squarings)
    for _ in range(squarings):
        result = times(result, result)
    return result
