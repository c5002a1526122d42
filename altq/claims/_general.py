"""The claims that are about every system, or most: the three propositions and the abstract's."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, pairwise

import numpy as np

from .._sweep import sweep
from ..core.model import Model
from ..core.parameters import CLASSIC
from ..core.words import short
from ..experiments import FIGURES
from ..experiments.curves import Point
from ._checker import TOLERANCE, Case, Finding, at_least, value, witness

MODELS = 200


def propositions(seed: int) -> Iterator[Finding]:
    """Propositions 4.1 to 4.3, on random models. A test can refute them, but not prove them."""
    rng = random.Random(seed)

    def draw() -> Model:
        lam, theta, zeta = (10 ** rng.uniform(-0.7, 0.7) for _ in range(3))
        R, r = rng.uniform(2.1, 12), rng.uniform(-5, 1)
        return Model(lam=lam, mu=1, R=R, C=1, f_e=1, r=r, theta=theta, zeta=zeta)

    models, qs = [draw() for _ in range(MODELS)], [i / 5 for i in range(6)]

    def ordered(m: Model) -> Case:
        below = [list(accumulate(map(m.stationary(q).seen_hidden, range(30)))) for q in qs]
        rise = max(
            b - a for fewer, more in pairwise(below) for a, b in zip(fewer, more, strict=True)
        )
        code = f"[[m.stationary(q).seen_hidden(n) for n in range(30)] for q in {qs}]"
        return Case(rise <= TOLERANCE, f"Some P(N ≤ n) rises with q, by {short(rise)}.", [m], code)

    def falls(m: Model, ys: list[float], code: str) -> Case:
        rise = max(b - a for a, b in pairwise(ys))
        return Case(rise < 0, f"One step changes it by {short(rise)}.", [m], code)

    sample = f"{MODELS} random models from seed {seed}"
    yield Finding(
        "The queue that an uninformed arrival finds grows stochastically with q.",
        "Proposition 4.1",
        f"{sample}, six values of q, n < 30, to 1e-9",
        [ordered(m) for m in models],
    )
    yield Finding(
        "The benefit U(n) falls strictly with n.",
        "Proposition 4.2",
        f"{sample}, n < n_s + 10, no tolerance",
        [
            falls(
                m,
                [m.conditional_benefit(n) for n in range(int(m.n_s) + 10)],
                "[m.conditional_benefit(n) for n in range(m.n_s + 10)]",
            )
            for m in models
        ],
    )
    yield Finding(
        "The benefit of joining uninformed falls strictly with q.",
        "Proposition 4.3",
        f"{sample}, six values of q, no tolerance",
        [
            falls(m, [m.outcome(q).benefit for q in qs], f"[m.outcome(q).benefit for q in {qs}]")
            for m in models
        ],
    )


def abstract() -> Iterator[Finding]:
    """That alternation in general beats both classic queues, at the loads of Figures 3 and 5."""
    shares, cycles = np.linspace(0, 1, 201), np.append(0, np.geomspace(1e-3, 1e3, 25))
    cases: dict[str, list[Case]] = {"throughput": [], "welfare": [], "both measures at once": []}
    for number in (3, 5):
        figure = FIGURES[f"figure-{number}"]
        for lam in figure.values["lam"]:
            m = figure.model(lam, 1)
            out = sweep(m, gamma=shares, B=cycles / m.mu)
            pure = [_point(m.replace(**limit)) for limit in CLASSIC.values()]
            rival = {k: max(pure, key=partial(value, measure=k)) for k in ("throughput", "welfare")}
            lead = {k: getattr(out, k) / value(point, k) - 1 for k, point in rival.items()}
            lead["both measures at once"] = np.minimum(*lead.values())
            for goal, gains in lead.items():
                i, j = np.unravel_index(gains.argmax(), gains.shape)
                best = _point(m.replace(gamma=float(shares[i]), B=cycles[j] / m.mu))
                each = [
                    witness(
                        value(best, k) > value(point, k) + TOLERANCE,
                        f"For Figure {number}'s λ = {short(lam)}, {k} under the best "
                        "policy on the grid and in the better classic queue is",
                        (best, point),
                        k,
                    )
                    for k, point in rival.items()
                    if goal in (k, "both measures at once")
                ]
                cases[goal].append(at_least(len(each), each))
    singles = zip(cases["throughput"], cases["welfare"], strict=True)
    for goal, tested in {
        "at least one measure": [at_least(1, x) for x in singles],
        **cases,
    }.items():
        yield Finding(
            f"A well-chosen alternation beats both classic queues on {goal}.",
            "Abstract; Section 6",
            f"the six systems of Figures 3 and 5, {shares.size} values of γ "
            f"by {cycles.size} of B, to 1e-9",
            tested,
        )


def _point(m: Model) -> Point:
    return Point(0, m, m.equilibrium())
