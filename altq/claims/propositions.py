"""Tests of Propositions 4.1 to 4.3, which the paper states for every system."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from ..core.formatting import short
from ..core.model import Model
from .findings import TOLERANCE, Case, Finding


def propositions(models: Sequence[Model]) -> Iterator[Finding]:
    """Propositions 4.1 to 4.3, on random models. A test can refute them, but not prove them."""
    qs = [i / 5 for i in range(6)]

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

    sample = f"{len(models)} systems of the sample"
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
