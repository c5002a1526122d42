"""The rest of what Section 1.2 reports: on the classic queues, the neighbours, and priority."""

import math
from collections.abc import Iterable, Iterator
from itertools import product, starmap

from .. import classic, related
from ..core.formatting import short
from ..core.model import Model
from ..experiments.curves import Point
from .findings import (
    TOLERANCE,
    Case,
    Finding,
    case_with_numbers,
    has_shape,
    highest_inside,
    shape,
    turning_points,
)
from .literature import GRID, LOADS, SCAN, SWEEP, VALUES, queue, winners
from .typical import MEASURES, SHARES, THETAS, in_each_system, outlines, sample, typically

MORE_VALUES = (1.5, 2.5, 4, 4.5, 5.5, 10, 20)  # of R mu / C
GAP = "classic.naor(m).throughput - classic.edelson_hildebrand(m).throughput"


def review_related(seed: int = 1) -> list[Finding]:
    """Test the results that Section 1.2 reports and that `review` does not cover.

    As there, a verdict is about our reading of the paper's summary, and not about
    the theorems in the original articles. The priority queue is that of
    `altq.related.priority`, which contains choices of ours. `check` includes these
    findings in its report.

    Parameters
    ----------
    seed : int, default 1
        The seed for the sample on which a claim about typical systems is tested.

    Returns
    -------
    list of Finding
        The findings on Shone, Knight and Williams; Chen and Frank; Hu, Li and
        Wang; Burnetas, Economou and Vasiliadis; and Wang, Cui and Wang. The
        attribute `where` of each starts with the names of its authors.
    """
    return [*_equal_values(), *_gap(), *_informed_share(seed), _announcements(), *_priority()]


def _equal_values() -> Iterator[Finding]:
    def counts(loads: list[float], least_step: int) -> list[Case]:
        models = [queue(load, 2) for load in loads]
        ys = [len(related.equal_throughput(m)) for m in models]
        return [
            case_with_numbers(
                ys[i + 1] - ys[i] >= least_step,
                f"At loads {short(loads[i], 9)} and {short(loads[i + 1], 9)} the counts are",
                [ys[i], ys[i + 1]],
                models[i : i + 2],
                "len(related.equal_throughput(m))",
            )
            for i in range(len(loads) - 1)
        ]

    shone = "Shone, Knight and Williams"
    yield Finding(
        "The number of values of service at which the two throughputs tie never falls as the "
        "load rises towards 1.",
        shone,
        "999 loads from 0.001 to 0.999",
        counts([i / 1000 for i in range(1, 1000)], 0),
    )
    yield Finding(
        "It grows without bound as the load approaches 1.",
        shone,
        "it must grow at each of the loads 0.9, 0.99 and so on, up to eight nines",
        counts([1 - 10**-k for k in range(1, 9)], 1),
    )


def _gap() -> Iterator[Finding]:
    def served(m: Model, shown: bool) -> float:
        return (classic.naor(m) if shown else classic.edelson_hildebrand(m)).throughput

    def gap(m: Model) -> float:
        return served(m, True) - served(m, False)

    def rises(R: float, least: float) -> Case:
        models = [queue(load, R) for load in sorted({*SCAN, 1 - 1 / R}) if load >= least]
        ys = list(map(gap, models))
        turns = turning_points(ys)
        places = ", then ".join(short(models[i].lam) for i in turns)
        lead = f"At R = {short(R)} and λ = {places}, the gap is"
        shown = [models[i] for i in turns]
        return case_with_numbers(shape(ys) == "↑", lead, [ys[i] for i in turns], shown, GAP)

    def crosses_once(R: float) -> Case:
        models = [m for load in SCAN if abs(gap(m := queue(load, R))) > TOLERANCE]
        return winners(models, served, ["hidden", "shown"], GAP.replace(" -", ","))

    method = f"{SWEEP}, with {len(MORE_VALUES)} values of Rμ/C from 1.5 to 20"
    yield Finding(
        "Hiding serves more below one arrival rate, and showing serves more above it.",
        "Chen and Frank",
        method,
        list(map(crosses_once, MORE_VALUES)),
    )
    yield Finding(
        "The gap, throughput shown less throughput hidden, increases with λ.",
        "Chen and Frank",
        method,
        [rises(R, 0) for R in MORE_VALUES],
    )
    yield Finding(
        "It increases from the rate at which customers begin to balk at the hidden queue.",
        "Chen and Frank, in our reading",
        "the same systems, from λ = μ − C/R on",
        [rises(R, 1 - 1 / R) for R in MORE_VALUES],
    )


def _informed_share(seed: int) -> Iterator[Finding]:
    """Hu, Li and Wang's model is the paper's with B = 0 and no reneging."""
    hu = "Hu, Li and Wang"

    def curves(systems: Iterable[Model], measure: str) -> Iterator[tuple[str, list[Point]]]:
        models = [m.replace(r=-math.inf, gamma=0, B=0) for m in systems]
        return outlines(models, measure, "gamma", SHARES, B=0)

    grid = list(starmap(queue, product(LOADS, VALUES)))
    yield Finding(
        "Throughput and welfare have at most one peak, as the share who are informed rises.",
        hu,
        f"{GRID}, {len(SHARES)} shares",
        [has_shape(*curve, k, "↑↓∧") for k in MEASURES for curve in curves(grid, k)],
    )
    inside = (
        [highest_inside(x, "γ", ps, k) for x, ps in curves(sample(seed), k)] for k in MEASURES
    )
    claim = "In general, throughput or welfare is highest when only some are informed."
    yield typically(claim, hu, f"{len(SHARES)} shares", in_each_system(1, *inside))
    overloaded = starmap(queue, product((5, 20), (1.5, *VALUES, 10)))
    yield Finding(
        "If the queue is overloaded enough, welfare is always highest with some uninformed.",
        hu,
        "loads 5 and 20, with Rμ/C = 1.5, 2.5, 4, 5.5 and 10",
        [highest_inside(name, "γ", ps, "welfare") for name, ps in curves(overloaded, "welfare")],
    )


def _announcements() -> Finding:
    """Their model is the paper's with gamma = 0, where the rate of announcements is 1/B."""
    systems = [queue(lam, R).replace(gamma=0, B=1) for lam, R in product(LOADS, VALUES)]
    curves = outlines(systems, "throughput", "B", [*THETAS[:-1], 1e12], gamma=0)
    return Finding(
        "Throughput is highest at a rate of announcements strictly between 0 and ∞.",
        "Burnetas, Economou and Vasiliadis",
        f"{GRID} with free reneging, at {len(THETAS)} mean intervals B from 0 to 1e12",
        [highest_inside(name, "B", points, "throughput") for name, points in curves],
    )


def _priority() -> Iterator[Finding]:
    code = "*(related.best_priority_revenue(m, shown) for shown in (True, False))"
    best, order = related.best_priority_revenue, ["shown", "hidden", "shown"]
    cases = {R: winners([queue(x, R) for x in SCAN], best, order, code) for R in MORE_VALUES}
    yield Finding(
        "Selling priority earns more in the shown queue at low and high loads, and in the hidden "
        "queue between.",
        "Wang, Cui and Wang",
        f"{SWEEP}, with {len(cases)} values of Rμ/C from 1.5 to 20",
        list(cases.values()),
    )
    yield Finding(
        "That pattern holds if the value of service is above four times the cost of a position.",
        "Wang, Cui and Wang, in our reading",
        "the four such values in the test above",
        [case for R, case in cases.items() if R > 4],
    )
