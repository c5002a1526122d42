"""The introduction's claim that alternation typically beats the two models nearest to it."""

import math
from collections.abc import Iterator
from itertools import product

from .. import design
from ..core.formatting import short
from ..core.model import Model
from ..experiments import FIGURES
from .findings import Case, Finding, at_least, case_with_numbers

MARGIN = 1e-4  # a relative lead smaller than this is no win over a neighbour
LOADS, VALUES = (0.8, 1.1, 2.3, 5), (2.5, 4, 8)
MODERATE = "in which reneging has a moderate cost"
FREE, FORBIDDEN = "in which reneging is free", "in which reneging is forbidden"


def neighbours() -> Iterator[Finding]:
    """That the best alternation beats the best of two other models, on one measure or both.

    The optimum tends to be an announcement system if reneging is free, and one of Hu, Li and Wang
    if it is forbidden. A model cannot beat itself, so such systems are reported but not counted.
    """
    figure = FIGURES["figure-7"]
    with_fees = [figure.model(R, share) for R, share in product(figure.values["R"], (0, 0.5))]
    systems = {MODERATE: with_fees + _queues(-3), FREE: _queues(0), FORBIDDEN: _queues(-math.inf)}
    contests = {
        rule: [[design.contest(m, goal) for goal in ("throughput", "surplus")] for m in models]
        for rule, models in systems.items()
    }
    for rival, words, counted in [
        ("announcements", "the best announcement system", [MODERATE]),
        ("hu_li_wang", "the best system of Hu, Li and Wang", [MODERATE, FREE]),
        ("rival", "both of those at once", [MODERATE]),
    ]:
        groups = {
            rule: [at_least(1, [_beats(contest, rival) for contest in pair]) for pair in pairs]
            for rule, pairs in contests.items()
        }
        cases = [case for rule in counted for case in groups.pop(rule)]
        yield Finding(
            f"The best alternation typically beats {words}, on throughput or on surplus.",
            "Section 1.1",
            f"{len(cases)} systems {MODERATE}{' or none' if FREE in counted else ''}, by 0.01%",
            cases,
            typical=True,
            left_out=groups,
        )


def _queues(r: float) -> list[Model]:
    return [Model(lam=x, mu=1, R=R, C=1, r=r, gamma=1, B=1) for x, R in product(LOADS, VALUES)]


def _beats(contest: design.Contest, rival: str) -> Case:
    m, goal = contest.policy.model, contest.policy.goal
    ours, theirs = contest.policy.value, getattr(contest, rival)
    return case_with_numbers(
        ours > theirs * (1 + MARGIN),
        f"For λ = {short(m.lam)}, R = {short(m.R)}, f_e = {short(m.f_e)} and r = {short(m.r)}, "
        f"the best {goal} with alternation and with its rival is",
        [ours, theirs],
        [m],
        f"(c := design.contest(m, {goal!r})).policy.value, c.{rival}",
    )
