"""Student's t distribution, which gives the width of a confidence interval."""

import math

from ..core.numerical_tools import FLOATS, root


def quantile(freedom: int, p: float) -> float:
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
