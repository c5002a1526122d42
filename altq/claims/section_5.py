"""The remarks in the text of Section 5 that go beyond Table 2."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

from .. import classic
from ..core.formatting import short
from ..core.model import Model
from ..core.outcome import Outcome
from ..core.parameters import CLASSIC
from ..experiments.curves import Curve, Point
from .findings import (
    TOLERANCE,
    Case,
    Finding,
    at_least,
    case_at_points,
    case_with_numbers,
    has_shape,
    solved,
    value,
)
from .table_2 import OUR_READING, Figures, grid

PANELS = ("q", "throughput", "welfare")


def share_of_time(f: Figures) -> Iterator[Finding]:
    """Test the remarks of Section 5.1, on the share of time shown (Figures 3 and 4)."""
    remark, bullet = _findings_in("Section 5.1")
    both, curves = grid(f, 3, 4), [*f[3].curves, *f[4].curves[1:]]
    low, _, high = f[3].curves
    yield remark(
        "Figure 3 coincides with the model of Hu, Li and Wang.",
        "Figure 3 against our solution of their model, to 3% of each panel's height",
        [_near(c, f[3].curves, m, classic.hu_li_wang) for c in f[3].curves for m in PANELS],
    )
    pure = [[solved(c.model_at(0).replace(**x)) for x in CLASSIC.values()] for c in (low, high)]
    yield remark(
        "For throughput, hiding beats showing at a low arrival rate, and loses at a high one.",
        "Figure 3's lowest and highest rate, to 1e-9",
        [
            _beats("Never and always shown", pure[0][1], pure[0][0], "throughput"),
            _beats("Always and never shown", pure[1][0], pure[1][1], "throughput"),
        ],
    )
    few, many = (
        solved(low.model_at(0).replace(lam=x, **CLASSIC["never shown"])) for x in (0.1, 100)
    )
    yield remark(
        "If it is never shown, all join at a low arrival rate, and next to none at a high one.",
        "Figure 3's system: all at λ = 0.1, and under 1% at λ = 100",
        [
            _is("At λ = 0.1 the joining probability is", few, "q", lambda q: q == 1),
            _is("At λ = 100 the joining probability is", many, "q", lambda q: q < 0.01),
        ],
    )
    for rates, word, sign in [((0.8, 1.1), "low", 1), ((2.3,), "high", -1)]:
        yield remark(
            f"At a {word} arrival rate, a larger γ makes an uninformed customer who joins "
            f"{'more' if sign > 0 else 'less'} likely to renege.",
            "γ = 0.25 against 0.75, with Figure 3's rates and Figure 4's cycles, and r = 0, −1 "
            "and −3 so that some do renege",
            [
                _reneging_moves(f[3].model(lam, 0).replace(r=r, B=B), sign)
                for r, B, lam in product((0, -1, -3), f[4].values["B"], rates)
            ],
        )
    yield bullet(
        "For some γ, both longer cycles give more welfare than B = 0.1.",
        "Figure 4 at γ = 0.5, to 1e-9",
        [
            _beats(f"{c.label} and B = 0.1", _at(c, 0.5), _at(f[4].curves[0], 0.5), "welfare")
            for c in f[4].curves[1:]
        ],
    )
    free = f[4].replace(r=0, points=2).curves
    yield remark(
        "Allowing customers to renege can improve performance further.",
        "Figure 4 with r = 0 against r = −30, at γ = 0.5, to 1e-9",
        [
            at_least(
                1,
                [
                    _beats(f"{a.label}, with r = 0 and r = −30", _at(a, 0.5), _at(b, 0.5), m)
                    for a, b in zip(free, f[4].curves, strict=True)
                ],
            )
            for m in PANELS[1:]
        ],
    )
    kinks = [(c, x, q) for c in curves for x, q in c.kinks]
    yield bullet(
        "Throughput peaks where q_e reaches 1.",
        both,
        [_peaks_at(c, x, "throughput") for c, x, q in kinks if q == 1],
    )
    yield bullet(
        "The slope of welfare changes abruptly where q_e reaches 1 or 0.",
        "Figures 3 and 4: the slopes on the two sides differ by 10%",
        [_corner(c, x, "welfare") for c, x, _ in kinks],
    )
    yield remark(
        "Where q_e reaches 0, throughput goes on rising.",
        both,
        [has_shape(c.label, c.points, "throughput", "↑") for c, _, q in kinks if q == 0],
    )


def hidden_length(f: Figures) -> Iterator[Finding]:
    """Test the remarks of Section 5.2, on the length of hidden periods (Figures 5 and 6)."""
    remark, bullet = _findings_in("Section 5.2")
    long = f[5].replace(theta_max=1000, points=201).curves
    limit = f[5].replace(zeta=1e5, points=21).curves
    yield remark(
        "As ζ grows, the model becomes that of Burnetas, Economou and Vasiliadis.",
        "Figure 5 with ζ = 100,000 against our solution of their model, to 0.1% of each panel's "
        "height",
        [_near(c, limit, m, classic.announcements, 0.001) for c in limit for m in PANELS],
    )
    yield remark(
        "Figure 5 recovers their result on throughput.",
        "Figure 5 against our solution of their model, to 3% of the panel's height",
        [_near(c, f[5].curves, "throughput", classic.announcements) for c in f[5].curves],
    )
    yield remark(
        "Throughput peaks at a θ strictly between 0 and ∞, for λ = 40 beyond the figure.",
        "Figure 5 continued to θ = 1,000, 201 points, to 1e-9",
        [
            *(has_shape(c.label, c.points, "throughput", "∧") for c in long),
            has_shape("λ = 40", f[5].curves[-1].points, "throughput", "↑"),
        ],
    )
    six = {f"Figure {n}, {c.label}": c for n in (5, 6) for c in f[n].curves}
    for measure, words in [("q", "joining probability"), ("reneging_chance", "chance of reneging")]:
        yield Finding(
            f"A larger θ raises the {words}.",
            "Sections 1.1 and 5.2",
            grid(f, 5, 6),
            [has_shape(name, c.points, measure, "↑") for name, c in six.items()],
        )
    yield remark(
        "Near θ = 0, Figure 6's system is the hidden queue, and most customers balk.",
        "θ = 0.0001: the throughput of the queue that is never shown, to 0.1%, with q_e under half",
        [_nearly_hidden(_at(c, 1e-4)) for c in f[6].curves],
    )
    yield remark(
        "Longer shown periods can improve on announcements.",
        "Figure 6 at θ = 5 against ζ = ∞, to 1e-9",
        [
            _beats(
                f"{c.label} and ζ = ∞",
                _at(c, 5),
                solved(c.model_at(5).replace(gamma=0, B=1 / 5)),
                m,
            )
            for c in f[6].curves
            for m in PANELS[1:]
        ],
    )
    yield bullet(
        "The joining probability ends by rising with θ, and reaches 1.",
        "Figures 5 and 6 as far as θ = 1,000 and 200",
        [
            _is(f"For {c.label} it ends at", c.points[-1], "q", lambda q: q == 1)
            for c in (*long, *f[6].curves)
        ],
    )
    (slow, _, quick), full = f[6].curves, 0.99 * f[6].values["mu"]
    yield remark(
        "The joining probability rises throughout for ζ = 100, but dips for ζ = 1.",
        grid(f, 6),
        [has_shape(quick.label, quick.points, "q", "↑"), _dips(slow, "q")],
    )
    yield remark(
        "In Figure 6, throughput soon comes close to μ.",
        "Figure 6 at θ = 50, to 1% of μ",
        [
            _is(f"{c.label} gives", _at(c, 50), "throughput", lambda x: x > full)
            for c in f[6].curves
        ],
    )
    yield remark(
        "In Figure 6, welfare first rises steeply, and is not monotone after that.",
        f"{grid(f, 6)}: steeper up to θ = 2 than from there on, with a fall somewhere",
        [at_least(2, [_steep_start(c), _dips(c, "welfare")]) for c in f[6].curves],
    )
    yield remark(
        "Every curve of Figure 6 changes abruptly where q_e reaches 1.",
        "Figure 6: the slopes on the two sides differ by 10%",
        [_corner(c, x, m) for c in f[6].curves for x, _ in c.kinks for m in PANELS],
    )


def refunds(f: Figures) -> Iterator[Finding]:
    """Test the remarks of Section 5.3, on the share of the fee refunded (Figures 7 and 8)."""
    where, both = "Section 5.3", grid(f, 7, 8)
    remark, bullet = _findings_in(where)
    curves = [*f[7].curves, *f[8].curves[:-1]]  # the last of Figure 8 is the first of Figure 7
    pieces = [(c.label, piece) for c in curves for piece in _pieces(c)]
    yield bullet(
        "Every measure has jumps, at places where n_s changes.",
        f"{both}: at least one jump above 1e-6 on each curve",
        [at_least(1, [_jumps(c, pair, m) for pair in c.jumps]) for c in curves for m in PANELS],
    )
    yield remark(
        "Between jumps, a larger refund raises the joining probability and the chance of reneging.",
        both,
        [
            has_shape(name, piece, m, "↑")
            for name, piece in pieces
            for m in ("q", "reneging_chance")
        ],
    )
    yield remark(
        "A larger refund can lower throughput a little.",
        f"{grid(f, 7)}: one curve is enough",
        [at_least(1, [_dips(c, "throughput") for c in f[7].curves])],
    )
    yield remark(
        "In Figure 7, the curves on which throughput dips are R = 7 and R = 15.",
        grid(f, 7),
        [
            has_shape(c.label, c.points, "throughput", "↑")
            if level == 10
            else _dips(c, "throughput")
            for level, c in zip(f[7].values["R"], f[7].curves, strict=True)
        ],
    )
    yield remark(
        "In the other cases, a larger refund raises throughput.",
        f"{grid(f, 8)}: the two curves that Figure 7 does not have",
        [has_shape(c.label, c.points, "throughput", "↑") for c in f[8].curves[:-1]],
    )
    for measure in ("welfare", "surplus"):
        yield Finding(
            f"The {measure} is monotone between jumps.",
            f"{where}, first bullet{OUR_READING if measure == 'surplus' else ''}",
            both,
            [has_shape(name, piece, measure, "↑↓") for name, piece in pieces],
        )
        yield Finding(
            f"The joining probability and the {measure} are highest at a full refund.",
            f"{where}{OUR_READING if measure == 'surplus' else ''}",
            both,
            [_peaks_at(c, 1, m) for c in curves for m in ("q", measure)],
        )


def _findings_in(section: str) -> tuple[Callable[..., Finding], Callable[..., Finding]]:
    """Make findings on a section's text, and on what its first summary bullet repeats."""

    def finding(where: str, claim: str, method: str, cases: list[Case]) -> Finding:
        return Finding(claim, where, method, cases)

    return partial(finding, section), partial(finding, f"{section}, and its first bullet")


def _is(lead: str, point: Point, measure: str, test: Callable[[float], bool]) -> Case:
    return case_at_points(test(value(point, measure)), lead, [point], measure)


def _at(curve: Curve, x: float) -> Point:
    return solved(curve.model_at(x), x)


def _beats(lead: str, a: Point, b: Point, measure: str) -> Case:
    return case_at_points(
        value(a, measure) > value(b, measure) + TOLERANCE, f"{lead} give {measure}", (a, b), measure
    )


def _nearly_hidden(point: Point) -> Case:
    lead = f"For ζ = {short(point.model.zeta)},"
    most = classic.edelson_hildebrand(point.model).throughput
    near = _is(f"{lead} throughput is", point, "throughput", lambda x: abs(x / most - 1) < 1e-3)
    return at_least(2, [near, _is(f"{lead} q_e is", point, "q", lambda q: q < 0.5)])


def _reneging_moves(m: Model, sign: int) -> Case:
    less, more = points = [solved(m.replace(gamma=x)) for x in (0.25, 0.75)]
    change = value(more, "reneging_chance") - value(less, "reneging_chance")
    lead = f"With λ = {short(m.lam)}, B = {short(m.B)} and r = {short(m.r)}, her chances are"
    return case_at_points(sign * change > TOLERANCE, lead, points, "reneging_chance")


def _peaks_at(curve: Curve, x: float, measure: str) -> Case:
    here, top = _at(curve, x), _at(curve, curve.peak(measure)[0])
    passed = value(here, measure) >= value(top, measure) - TOLERANCE
    return case_at_points(
        passed,
        f"For {curve.label}, {measure} at {short(x)} and {short(top.x)} is",
        (here, top),
        measure,
    )


def _dips(curve: Curve, measure: str) -> Case:
    rising = has_shape(curve.label, curve.points, measure, "↑")
    return replace(rising, passed=not rising.passed)


def _corner(curve: Curve, x: float, measure: str) -> Case:
    points = [_at(curve, x * (1 + k * 1e-5)) for k in (-1, 0, 1)]
    left, right = (value(b, measure) - value(a, measure) for a, b in pairwise(points))
    passed = abs(left - right) > 0.1 * max(abs(left), abs(right))
    return case_at_points(
        passed, f"For {curve.label}, {measure} around {short(x)} is", points, measure
    )


def _jumps(curve: Curve, pair: tuple[int, int], measure: str) -> Case:
    a, b = (curve.points[i] for i in pair)
    passed = abs(value(a, measure) - value(b, measure)) > 1e-6
    return case_at_points(passed, f"{curve.label} jumps between", (a, b), measure)


def _steep_start(curve: Curve) -> Case:
    points = [curve.points[0], _at(curve, 2), curve.points[-1]]
    early, late = (
        (b.outcome.welfare - a.outcome.welfare) / (b.x - a.x) for a, b in pairwise(points)
    )
    return case_at_points(
        early > abs(late),
        f"For {curve.label}, at the start, θ = 2 and the end, welfare is",
        points,
        "welfare",
    )


def _pieces(curve: Curve) -> list[list[Point]]:
    cuts = [0, *sorted(map(max, curve.jumps)), len(curve.points)]
    return [curve.points[a:b] for a, b in pairwise(cuts) if b - a > 1]


def _near(
    curve: Curve,
    panel: list[Curve],
    measure: str,
    other: Callable[[Model], Outcome],
    share: float = 0.03,
) -> Case:
    heights = [y for c in panel for y in c.values(measure)]
    theirs = [(point, getattr(other(point.model), measure)) for point in curve.points[::5]]
    point, y = max(theirs, key=lambda pair: abs(value(pair[0], measure) - pair[1]))
    ours = value(point, measure)
    passed = abs(ours - y) <= share * (max(heights) - min(heights))
    lead = f"For {curve.label}, at {short(point.x)} on the axis, our {measure} and theirs are"
    code = f"m.equilibrium().{measure}, classic.{other.__name__}(m).{measure}"
    return case_with_numbers(passed, lead, [ours, y], [point.model], code)
