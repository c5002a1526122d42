"""Findings and their cases, and the tests of a curve's shape that decide them.

Nothing here knows what the paper claims.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..core.formatting import listed, short
from ..core.frozen import Frozen
from ..core.model import Model
from ..experiments.curves import Curve, Point

MODULES = ("claims", "classic", "design", "related", "signals")  # that a case's code may use
TOLERANCE = 1e-9  # a smaller difference is no difference
EVERY_THETA = (0, *(10 ** (k / 20) for k in range(-60, 121)), math.inf)
SHAPES = {(): "constant", (1,): "↑", (-1,): "↓", (1, -1): "∧"}  # anything else is ×


@dataclass(frozen=True)
class Case:
    """One test of a claim, on one model or on a few that are compared.

    Attributes
    ----------
    passed : bool
        Whether the claim passed this test.
    evidence : str
        What was found, in words and numbers.
    """

    passed: bool
    evidence: str
    _models: Sequence[Model]
    _expression: str  # in terms of a model m

    @property
    def code(self) -> str:
        """A short Python program with which to reproduce the evidence.

        Returns
        -------
        str
            Source code, complete with its imports, that builds the case's models
            and prints the numbers of the evidence.
        """
        if len(self._models) == 1:
            body = f"m = {self._models[0]!r}\nprint({self._expression})"
        else:
            models = "".join(f"    {m!r},\n" for m in self._models)
            body = f"for m in [\n{models}]:\n    print({self._expression})"
        modules = [x for x in MODULES if f"{x}." in body]
        imports = f"from altq import {', '.join(['Model', *modules])}"
        if re.search(r"\binf\b", body):
            imports = f"from math import inf\n{imports}"
        return f"{imports}\n\n{body}"


@dataclass(frozen=True)
class Finding:
    """One claim of the paper, with the tests that it passed or failed.

    Attributes
    ----------
    claim : str
        The claim, in our words.
    where : str
        Where the paper makes it, or the authors to whom the paper credits it.
    method : str
        How it was tested: the grid and the tolerance.
    cases : list[Case]
        Its tests.
    typical : bool
        Whether the paper claims it only of typical systems, and so allows
        exceptions.
    left_out : Mapping[str, list[Case]]
        Tests that were made but do not count towards the verdict, grouped by
        words that say which systems they are.
    """

    claim: str
    where: str
    method: str
    cases: list[Case]
    typical: bool = False
    left_out: Mapping[str, list[Case]] = Frozen()  # noqa: RUF009 (it is immutable)

    @property
    def verdict(self) -> str:
        """The verdict on the claim, from the share of its cases that passed.

        A claim holds if every case passed, holds in part if only some did, and fails
        if none did. A claim about typical systems goes by the majority: it holds if
        more than half of its cases passed, fails if fewer than half did, and holds
        in part at exactly half.

        Returns
        -------
        str
            "holds", "holds in part" or "fails".

        Raises
        ------
        ValueError
            If the finding has no cases.
        """
        if not self.cases:
            raise ValueError(f"nothing was tested for the claim: {self.claim}")
        share = sum(case.passed for case in self.cases) / len(self.cases)
        if self.typical and share != 0.5:
            return "holds" if share > 0.5 else "fails"
        return {1.0: "holds", 0.0: "fails"}.get(share, "holds in part")

    @property
    def counterexample(self) -> Case | None:
        """The first case in which the claim failed.

        Returns
        -------
        Case or None
            That case, or None if all passed. A claim about typical systems can hold
            and still have a counterexample.
        """
        return next((case for case in self.cases if not case.passed), None)


def turning_points(ys: Sequence[float]) -> list[int]:
    """The ends of the runs up and down, as indices. Moves within the tolerance start no run."""
    ends, direction = [0], 0.0
    for i, y in enumerate(ys):
        move = y - ys[ends[-1]]
        if move * direction > 0:
            ends[-1] = i
        elif abs(move) > TOLERANCE:
            ends.append(i)
            direction = 1.0 if move > 0 else -1.0
    return ends


def shape(ys: Sequence[float]) -> str:
    """Table 2's symbol for a sequence: ↑, ↓, ∧ (up, then down), × (none of these) or "constant"."""
    runs = tuple(1 if ys[b] > ys[a] else -1 for a, b in pairwise(turning_points(ys)))
    return SHAPES.get(runs, "×")


def solved(m: Model, x: float = 0) -> Point:
    """The equilibrium of a model, as a point at x."""
    return Point(x, m, m.equilibrium())


def value(point: Point, measure: str) -> float:
    """A field of the Outcome, or "reneging_chance": the share of uninformed joiners who renege."""
    _, m, out = point
    if measure == "reneging_chance":
        return out.reneging_rate / (m.lam * (1 - m.gamma) * out.q)
    return getattr(out, measure)


def case_at_points(passed: bool, lead: str, points: Iterable[Point], measure: str) -> Case:
    """A case whose evidence is the measure at a few points."""
    chosen = list(points)
    expression = f"m.equilibrium().{measure}"
    if measure == "reneging_chance":
        expression = "(e := m.equilibrium()).reneging_rate / (m.lam * (1 - m.gamma) * e.q)"
    numbers = [value(point, measure) for point in chosen]
    return case_with_numbers(passed, lead, numbers, [point.model for point in chosen], expression)


def case_with_numbers(
    passed: bool, lead: str, numbers: list[float], models: Sequence[Model], expression: str
) -> Case:
    """A case whose evidence ends in these numbers, which the expression prints for the models."""
    return Case(passed, f"{lead} {_format_distinctly(numbers, TOLERANCE)}.", models, expression)


def has_shape(name: str, points: Sequence[Point], measure: str, allowed: str) -> Case:
    """Whether a measure has one of the allowed shapes. A constant counts as ↑ and as ↓."""
    ys = [value(point, measure) for point in points]
    found, ends = shape(ys), turning_points(ys)
    passed = bool({"↑", "↓"} & set(allowed)) if found == "constant" else found in allowed
    shown = [points[i] for i in (ends[:4] if ends[1:] else (0, -1))]
    places = _format_distinctly([point.x for point in shown], 0)
    lead = f"{name}: at {places} on the axis, where it starts, turns or ends, the curve is at"
    return case_at_points(passed, lead, shown, measure)


def highest_inside(name: str, axis: str, points: Sequence[Point], measure: str) -> Case:
    """Whether a measure is higher somewhere between the two ends of a curve than at both."""
    top = max(points[1:-1], key=lambda point: value(point, measure))
    end = max(points[0], points[-1], key=lambda point: value(point, measure))
    lead = (
        f"For {name}, the better extreme is {axis} = {short(end.x)}, and the best value tried "
        f"between the extremes is {axis} = {short(top.x)}. They give {measure}"
    )
    passed = value(top, measure) > value(end, measure) + TOLERANCE
    return case_at_points(passed, lead, [end, top], measure)


def is_ordered(name: str, curves: Sequence[Curve], measure: str, sign: int) -> list[Case]:
    """At each x, whether each curve is not below the one before (sign 1), or not above it (-1).

    The case that fails by most comes first.
    """
    by_x = [{point.x: point for point in curve.points} for curve in curves]
    columns = [[points[x] for points in by_x] for x in by_x[0] if all(x in p for p in by_x)]

    def margin(column: list[Point]) -> float:
        return min(sign * (value(b, measure) - value(a, measure)) for a, b in pairwise(column))

    labels = listed([curve.label for curve in curves])
    return [
        case_at_points(
            margin(c) >= -TOLERANCE,
            f"{name} = {short(c[0].x)}, the curves {labels} give",
            c,
            measure,
        )
        for c in sorted(columns, key=margin)
    ]


def at_least(count: int, cases: Sequence[Case]) -> Case:
    """One case that passes if this many of the given ones do."""
    failed = [case for case in cases if not case.passed]
    return replace((failed or cases)[0], passed=len(cases) - len(failed) >= count)


def _format_distinctly(numbers: list[float], noise: float) -> str:
    """The numbers in a sentence, with enough digits to tell them apart."""
    pairs = [(a, b) for a, b in pairwise(sorted(numbers)) if b - a > noise]
    enough = (d for d in range(4, 13) if all(short(a, d) != short(b, d) for a, b in pairs))
    digits = next(enough, 13)
    return listed([short(x, digits) for x in numbers])
