"""The claims about what "typically" happens, judged on a sample of systems.

The paper's own systems cannot settle them. They are few, and each sits exactly on a jump of n_e,
where the smallest change gives another answer.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from ..core.formatting import short
from ..core.model import Model
from ..core.optimize import GOLDEN
from ..core.outcome import Outcome
from ..core.parameters import CLASSIC
from ..core.sweep import Array
from ..core.validation import check_integer
from ..design.grid_search import ANNOUNCED, FAST, best_switching, solver
from ..experiments.curves import Point
from .findings import (
    EVERY_THETA,
    Case,
    Finding,
    at_least,
    case_at_points,
    has_shape,
    highest_inside,
    solved,
    turning_points,
    value,
)

Best = dict[str, list[Point]]  # for each measure, each system under its best policy

SIZE = 400
MEASURES = ("throughput", "welfare")
MARGIN = 1e-4  # a relative lead smaller than this is no win over a neighbouring model
SHARES = [math.sin(i * math.pi / 200) ** 2 for i in range(101)]
THETAS = [*EVERY_THETA[:-1:3], math.inf]


def sample(seed: int = 1) -> list[Model]:
    """Return the 400 systems on which claims about typical systems are judged.

    All have one server and mu = C = 1. The load runs from 0.5 to 5, evenly on a
    logarithmic scale, and R - f_e from 2 to 10. Every second system has an entrance
    fee of up to R - f_e, and refunds any part of it. The others have no fee, and a
    penalty of up to R. The rates theta and zeta run from 0.1 to 30.

    As the load rises, R - f_e moves on by steps of irrational length. That fills their
    ranges more evenly than independent draws do, and avoids the jumps.

    Parameters
    ----------
    seed : int, default 1
        The seed for the random draws.

    Returns
    -------
    list of Model
        The systems, in the order of the cases of a finding about them.
    """
    draw, systems = random.Random(check_integer("seed", seed, 0)), []
    start = draw.random()
    for i in range(SIZE):
        load, worth = (i + draw.random()) / SIZE, (start + i * GOLDEN) % 1
        net, fee, kept = 2 + 8 * worth, draw.random(), draw.random()
        theta, zeta = (0.1 * 300 ** draw.random() for _ in range(2))
        f_e = net * fee * (i % 2)
        prices = {"R": net + f_e, "f_e": f_e, "r": f_e - kept * (f_e or net)}
        systems.append(Model(lam=0.5 * 10**load, mu=1, C=1, theta=theta, zeta=zeta, **prices))
    return systems


def abstract(systems: Sequence[Model], best: Best) -> Iterator[Finding]:
    """That the best alternation beats both classic queues, in four readings."""
    pure = [[solved(m.replace(**limit)) for limit in CLASSIC.values()] for m in systems]
    classic = {k: [max(pair, key=partial(value, measure=k)) for pair in pure] for k in MEASURES}

    def smaller_lead(out: Outcome[Array], _: Array) -> Array:
        return np.minimum(*(getattr(out, k) / [value(x, k) for x in classic[k]] for k in MEASURES))

    balanced = _at_best(systems, smaller_lead)
    each = {k: _beats(best[k], classic[k], k) for k in MEASURES}
    both = in_each_system(2, *(_beats(balanced, classic[k], k) for k in MEASURES))
    either = in_each_system(1, *each.values())
    readings = {"at least one measure": either, **each, "both measures at once": both}
    for words, cases in readings.items():
        claim = f"A well-chosen alternation typically beats both classic queues on {words}."
        yield typically(claim, "Abstract; Sections 1.1 and 6", "by any margin", cases)


def neighbours(systems: Sequence[Model], best: Best) -> Iterator[Finding]:
    """That it beats the two nearest models, which are edges of the paper's, in three readings."""
    hidden = [solved(m.replace(**CLASSIC["never shown"])) for m in systems]  # the end of each edge

    def wins(models: Sequence[Model], edge: object, k: str) -> list[Case]:
        found = _at_best(models, lambda out, _: getattr(out, k), [edge])
        rivals = [
            max(pair, key=partial(value, measure=k)) for pair in zip(found, hidden, strict=True)
        ]
        return _beats(best[k], rivals, k, MARGIN)

    announced = [wins(systems, ANNOUNCED, k) for k in MEASURES]
    informed = [wins([m.replace(r=-math.inf) for m in systems], FAST, k) for k in MEASURES]
    both = [in_each_system(2, *pair) for pair in zip(announced, informed, strict=True)]
    for words, by_measure in [
        ("the best announcement system", announced),
        ("the best system of Hu, Li and Wang", informed),
        ("both of those at once", both),
    ]:
        claim = f"The best alternation typically beats {words}, on throughput or on welfare."
        yield typically(claim, "Section 1.1", "by 0.01%", in_each_system(1, *by_measure))


def peaks(systems: Sequence[Model]) -> Iterator[Finding]:
    """That throughput has a peak between the extremes of gamma, and both measures in theta."""
    strict = [m.replace(r=-30) for m in systems]  # the penalty of the section that says so
    curves = outlines(strict, "throughput", "gamma", SHARES, B=[m.B for m in systems])
    yield typically(
        "Throughput usually rises and then falls with γ.",
        "Section 5.1",
        f"with that section's r = −30, at {len(SHARES)} values of γ",
        [has_shape(name, points, "throughput", "∧") for name, points in curves],
    )
    for k in MEASURES:
        curves = outlines(systems, k, "theta", THETAS, zeta=[m.zeta for m in systems])
        yield typically(
            f"The {k} is typically highest at a θ strictly between 0 and ∞.",
            "Section 1.1",
            f"{len(THETAS)} values of θ from 0 to ∞",
            [highest_inside(name, "θ", points, k) for name, points in curves],
        )


def typically(claim: str, where: str, test: str, cases: list[Case]) -> Finding:
    """A finding that has a case for each system of the sample, and goes by the majority."""
    return Finding(claim, where, f"a sample of {SIZE} systems, {test}", cases, typical=True)


def _name(m: Model) -> str:
    return f"λ = {short(m.lam)}, R = {short(m.R)}, f_e = {short(m.f_e)} and r = {short(m.r)}"


def _at_best(systems: Sequence[Model], score: Callable[..., Array], *regions: list) -> list[Point]:
    found = zip(systems, *best_switching(systems, score, *regions)[:2].tolist(), strict=True)
    return [solved(m.replace(gamma=gamma, B=B)) for m, gamma, B in found]


def _beats(ours: list[Point], theirs: list[Point], k: str, margin: float = 1e-8) -> list[Case]:
    return [
        case_at_points(
            value(a, k) > value(b, k) * (1 + margin),
            f"For {_name(a.model)}, the policy that suits this claim best and its rival give {k}",
            (a, b),
            k,
        )
        for a, b in zip(ours, theirs, strict=True)
    ]


def in_each_system(count: int, *tests: list[Case]) -> list[Case]:
    """For each system, a case that passes if this many of its tests do."""
    return [at_least(count, cases) for cases in zip(*tests, strict=True)]


def outlines(
    systems: Sequence[Model], measure: str, axis: str, xs: Sequence[float], **fixed: object
) -> Iterator[tuple[str, list[Point]]]:
    """Each system's curve, cut down to its ends, its turning points and its highest inner point."""
    curves = getattr(solver(systems)(**{axis: np.reshape(xs, (-1, 1))}, **fixed), measure)
    for m, ys in zip(systems, curves.T, strict=True):
        kept = sorted({*turning_points(ys.tolist()), 1 + int(ys[1:-1].argmax()), len(xs) - 1})
        yield _name(m), [solved(m.replace(**{axis: xs[i]}), xs[i]) for i in kept]
