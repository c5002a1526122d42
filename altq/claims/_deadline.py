"""That nobody gains by reneging while the queue is hidden: a check on the book's proof."""

import math

import numpy as np
from scipy.special import gammaln, xlogy

from ..core.formatting import short
from ..core.model import Model, check_model
from ..core.parameters import check_nonnegative
from ..experiments import FIGURES
from ._checker import TOLERANCE, Case, Finding

SHARES = (0.1, 0.5, 1)  # of each figure's axis
DEADLINES = np.geomspace(0.05, 50, 25).tolist()  # in mean service times


def deadline_gain(m: Model, deadline: float) -> float:
    """What one uninformed customer gains, in equilibrium, by giving up after this long.

    She leaves if she is then still waiting and the queue is still hidden. From position j that
    swaps U(j - 1) for r - f_e, and her position has fallen by a Poisson number of services.
    """
    check_model(m)
    deadline = check_nonnegative("deadline", deadline)
    return math.exp(-m.theta * deadline) * _if_still_hidden(m, [deadline])[0]


def _if_still_hidden(m: Model, deadlines: list[float]) -> list[float]:
    eq = m.equilibrium()
    p = m.stationary(eq.q)
    n = np.arange(m.n_e + int(40 * (eq.mean_number + 1)))  # beyond this the tail is negligible
    swap = [m.r - m.f_e - m.conditional_benefit(k) for k in n.tolist()]
    found = [p.seen_hidden(k) for k in n.tolist()]
    gains = []
    for services in (m.mu * deadline for deadline in deadlines):
        done = np.exp(xlogy(n, services) - services - gammaln(n + 1))
        gains.append(float(found @ np.convolve(done, swap)[: n.size]))
    return gains


def waiting() -> Finding:
    """Whether any fixed deadline beats waiting for news, at points of Figures 5 to 7.

    The test leaves out the chance that the queue is still hidden, which at a large theta would
    shrink any gain to below the tolerance.
    """

    def case(m: Model) -> Case:
        deadlines = [x / m.mu for x in DEADLINES]
        gain, deadline = max(zip(_if_still_hidden(m, deadlines), deadlines, strict=True))
        text = (
            f"Leaving after a time of {short(deadline)} gains {short(deadline_gain(m, deadline))}."
        )
        return Case(gain <= TOLERANCE, text, [m], f"claims.deadline_gain(m, {deadline})")

    figures = [FIGURES[f"figure-{n}"] for n in (5, 6, 7)]
    cases = [
        case(f.model(v, x * f.span[1])) for f in figures for v in f.values[f.by] for x in SHARES
    ]
    return Finding(
        "Nobody gains by leaving while the queue is hidden.",
        "Section 2",
        f"{len(cases)} points of Figures 5 to 7, {len(DEADLINES)} fixed deadlines, to 1e-9",
        cases,
    )
