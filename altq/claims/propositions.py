"""Tests of Propositions 4.1 to 4.3, which the paper states for every system."""

import random
from collections.abc import Iterator
from itertools import accumulate, pairwise

from ..core.formatting import short
from ..core.model import Model
from .findings import TOLERANCE, Case, Finding

MODELS = 200


def random_models(seed: int, count: int) -> list[Model]:
    """Return models with mu = C = f_e = 1, and their other parameters drawn at random."""
    rng = random.Random(seed)

    def draw() -> Model:
        lam, theta, zeta = (10 ** rng.uniform(-0.7, 0.7) for _ in range(3))
        R, r = rng.uniform(2.1, 12), rng.uniform(-5, 1)
        return Model(lam=lam, mu=1, R=R, C=1, f_e=1, r=r, theta=theta, zeta=zeta)

    return [draw() for _ in range(count)]


def propositions(seed: int) -> Iterator[Finding]:
    """Propositions 4.1 to 4.3, on random models. A test can refute them, but not prove them."""
    models, qs = random_models(seed, MODELS), [i / 5 for i in range(6)]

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
