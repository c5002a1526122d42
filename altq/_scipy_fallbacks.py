"""The few functions of SciPy that altq uses, for a browser, which has NumPy but no SciPy.

Wherever SciPy is installed, its own functions are used. These take only the arguments that altq
passes, and the tests compare them with SciPy's.
"""

import math
from typing import Any

import numpy as np

from .core.numerical_tools import FLOATS, root

gammaln = np.vectorize(math.lgamma, otypes=[float])


def xlogy(x: Any, y: float) -> Any:
    """Return x log(y) for an array x and a number y, with 0 wherever x is 0."""
    return x * math.log(y) if y else np.where(x == 0, 0.0, -math.inf)


def stdtrit(freedom: int, p: float) -> float:
    """Return the p-quantile of Student's distribution, for p between 1/2 and 1.

    With t = sqrt(freedom) tan(angle), the density of the angle is proportional to a power of its
    cosine. Integrating that by parts lowers the power by two, which gives a finite sum.
    """
    odd = freedom % 2

    def excess(angle: float) -> float:
        """The probability of lying between -t and t, less the probability that is wanted."""
        cosine = math.cos(angle)
        total, term = odd * angle, math.sin(angle) * cosine**odd
        for k in range(odd + 2, freedom + 1, 2):
            total += term
            term *= cosine**2 * (k - 1) / k
        return total * (2 / math.pi) ** odd - (2 * p - 1)

    angle = root(excess, 0.0, math.pi / 2, 1 - 2 * p, 2 - 2 * p, FLOATS)
    return math.sqrt(freedom) * math.tan(angle)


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
            product[i, j] = np.einsum("ik,jk->ij", x[i, inner], columns[j, inner])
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
