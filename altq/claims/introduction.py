"""What Sections 1.1 and 6 say of the model itself: its one equilibrium, and its four limits."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from .. import classic
from ..core.model import Model
from ..core.outcome import Outcome
from .findings import Case, Finding, case_with_numbers

STEPS = 20
#: For each model that the paper's is said to contain: its solver, and a system close to the limit.
LIMITS: dict[str, tuple[Callable[[Model], Outcome], dict[str, float]]] = {
    "Nearly always shown, it is the observable queue.": (classic.naor, {"zeta": 1e-9}),
    "Nearly never shown, it is the unobservable queue.": (
        classic.edelson_hildebrand,
        {"theta": 1e-9},
    ),
    "With very fast switching and no reneging, it is the model of Hu, Li and Wang.": (
        classic.hu_li_wang,
        {"B": 1e-9, "r": -math.inf},
    ),
    "With very short shown periods, it is the model of Burnetas, Economou and Vasiliadis.": (
        classic.announcements,
        {"zeta": 1e9},
    ),
}


def introduction(models: Sequence[Model]) -> Iterator[Finding]:
    """Test these claims on random models."""
    sample = f"{len(models)} systems of the sample"
    yield Finding(
        "The model has exactly one equilibrium.",
        "Sections 1.1 and 6; Theorem 4.1",
        f"{sample}, {STEPS + 1} values of q",
        [_one_equilibrium(m) for m in models],
    )
    for claim, (solver, changes) in LIMITS.items():
        yield Finding(
            claim,
            "Sections 1.1 and 6",
            f"{sample}: throughput against our own solution of that model, to 1e-6",
            [_agrees(m.replace(**changes), solver) for m in models],
        )


def _one_equilibrium(m: Model) -> Case:
    """Count q = 0 if joining then loses, q = 1 if it then gains, and each change of sign."""
    pays = [m.outcome(i / STEPS).benefit > 0 for i in range(STEPS + 1)]
    count = sum(a != b for a, b in pairwise([True, *pays, False]))
    code = f"[m.outcome(i / {STEPS}).benefit for i in range({STEPS + 1})]"
    return Case(count == 1, f"The number of equilibria found is {count}.", [m], code)


def _agrees(m: Model, solver: Callable[[Model], Outcome]) -> Case:
    ours, theirs = m.equilibrium().throughput, solver(m).throughput
    code = f"m.equilibrium().throughput, classic.{solver.__name__}(m).throughput"
    lead = "The two throughputs are"
    return case_with_numbers(abs(ours - theirs) < 1e-6, lead, [ours, theirs], [m], code)
