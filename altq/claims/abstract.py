"""The abstract's claim that alternation typically beats both classic queues."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from ..core.formatting import short
from ..core.model import Model
from ..core.parameters import CLASSIC
from ..core.sweep import sweep
from ..experiments import FIGURES
from .findings import TOLERANCE, Case, Finding, at_least, case_at_points, solved, value

MEASURES = ("throughput", "welfare")
BOTH = "both measures at once"
SHARES, CYCLES = np.linspace(0, 1, 201), np.append(0, np.geomspace(1e-3, 1e3, 25))


def abstract() -> Iterator[Finding]:
    """That alternation beats both classic queues, in the paper's systems with and without fees."""
    systems = {
        f"Figure {number}'s λ = {short(lam)}": FIGURES[f"figure-{number}"].model(lam, 1)
        for number in (3, 5)
        for lam in FIGURES[f"figure-{number}"].values["lam"]
    }
    with_fees = FIGURES["figure-7"]
    for R, share in product(with_fees.values["R"], (0, 0.5, 1)):
        systems[f"Figure 7's R = {short(R)} at r/f_e = {short(share)}"] = with_fees.model(R, share)
    tested = [_against_the_classic_queues(name, m) for name, m in systems.items()]
    for goal in tested[0]:
        yield Finding(
            f"A well-chosen alternation typically beats both classic queues on {goal}.",
            "Abstract; Sections 1.1 and 6",
            f"{len(systems)} systems of Figures 3, 5 and 7, {SHARES.size} values of γ "
            f"by {CYCLES.size} of B, to 1e-9",
            [cases[goal] for cases in tested],
            typical=True,
        )


def _against_the_classic_queues(name: str, m: Model) -> dict[str, Case]:
    """A case for each reading, from the policy on the grid that suits that reading best."""
    out = sweep(m, gamma=SHARES, B=CYCLES / m.mu)
    pure = [solved(m.replace(**limit)) for limit in CLASSIC.values()]
    rival = {k: max(pure, key=partial(value, measure=k)) for k in MEASURES}
    lead = {k: getattr(out, k) / value(point, k) - 1 for k, point in rival.items()}
    lead[BOTH] = np.minimum(*lead.values())
    cases = {}
    for goal, gains in lead.items():
        i, j = np.unravel_index(gains.argmax(), gains.shape)
        best = solved(m.replace(gamma=float(SHARES[i]), B=CYCLES[j] / m.mu))
        each = [
            case_at_points(
                value(best, k) > value(point, k) + TOLERANCE,
                f"For {name}, {k} under the best policy on the grid and in the better classic "
                "queue is",
                (best, point),
                k,
            )
            for k, point in rival.items()
            if goal in (k, BOTH)
        ]
        cases[goal] = at_least(len(each), each)
    return {"at least one measure": at_least(1, [cases[k] for k in MEASURES]), **cases}
