"""Table 2 of the paper, cell by cell. The summary bullets of Section 5 say the same in words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..core.formatting import listed, short
from ..experiments import Experiment
from ..experiments.curves import Curve, Point
from ..plot.labels import LABELS
from .findings import (
    Case,
    Finding,
    case_at_points,
    has_shape,
    is_ordered,
    shape,
    solved,
    value,
)

Figures = Mapping[int, Experiment]


class Row(NamedTuple):
    """A row as printed: its symbols for q_e, throughput and welfare."""

    variable: str
    figures: tuple[int, ...]
    on_axis: bool  # or else it makes the curves
    symbols: tuple[str, str, str]
    bullet: str  # the summary bullet that says the same


@dataclass(frozen=True)
class Cell:
    """One cell of the paper's Table 2, with the verdict on it.

    The table says how each measure responds as a variable rises. Its symbols are
    ↑ for never falling, ↓ for never rising, ∧ for rising and then falling, and ×
    for none of these. A × is borne out only by a visible valley: a fall and a
    later rise.

    Attributes
    ----------
    variable : str
        The variable of its row, such as "γ".
    figures : tuple[int, ...]
        The numbers of the figures that it sums up.
    measure : str
        The field of the Outcome in its column. In the rows with refunds, the
        welfare cell is tested a second time with "surplus".
    printed : str
        The paper's symbols.
    computed : str
        The symbols that the computed curves have. It is "mixed" if the paper puts
        a figure's curves in an order that they keep only in places.
    finding : Finding
        The verdict on the printed symbols, with its evidence.
    """

    variable: str
    figures: tuple[int, ...]
    measure: str
    printed: str
    computed: str
    finding: Finding


OUR_READING = ", with surplus read for welfare"
SLICES = 21  # the size of the finer grid on which a × is tested across curves
VISIBLE = 0.01  # the least depth of a valley that counts, as a share of its panel's height
VALLEY = f"fall and later rise by {VISIBLE:.0%} of the panel's height"
LOW_HIGH = "↑ for low λ, ↓ for high λ"
PRINTED = (
    Row("γ", (3, 4), True, (LOW_HIGH, "↑ or ∧", "↑ or ∧"), "5.1, first"),
    Row("λ", (3,), False, ("↓", "↑", "×"), "5.1, second"),
    Row("B", (4,), False, ("↓", "×", "×"), "5.1, third"),
    Row("θ", (5, 6), True, ("×", "↑ or ∧", "×"), "5.2, first"),
    Row("λ", (5,), False, ("↓", "↑", "×"), "5.2, second"),
    Row("ζ", (6,), False, ("×", "↓", "×"), "5.2, third"),
    Row("r/f_e", (7, 8), True, ("↑", "↑ or ∧", "×"), "5.3, first"),
    Row("R", (7,), False, ("↑", "↑", "↑"), "5.3, second"),
    Row("f_s/f_e", (8,), False, ("↑", "↑", "↑"), "5.3, second"),
)
WORDS = {
    "↑": "never falls as {} rises",
    "↓": "never rises as {} rises",
    "↑ or ∧": "rises with {}, or rises and then falls",
    "×": "is neither monotone nor single-peaked in {}",
    LOW_HIGH: "rises with {} at a low arrival rate, and falls at a high one",
}


def cells(figures: Figures) -> Iterator[Cell]:
    """Every cell. Where there are refunds, the welfare cell is tested for surplus too."""
    for row in PRINTED:
        printed = dict(zip(("q", "throughput", "welfare"), row.symbols, strict=True))
        if row.figures[0] >= 7:
            printed["surplus"] = printed["welfare"]
        for measure, symbol in printed.items():
            yield check_cell(figures, row, measure, symbol)


def check_cell(figures: Figures, row: Row, measure: str, symbol: str) -> Cell:
    """Test one symbol for one measure."""
    curves = [(n, curve) for n in row.figures for curve in figures[n].curves]
    if row.on_axis:
        computed, cases = _along(curves, measure, symbol)
        test = "the shape of each curve"
        if symbol == "×":
            test = f"some curve must {VALLEY}"
    else:
        computed, cases = _across(figures[row.figures[0]], row, measure, symbol)
        test = "the order of the curves at each point"
        if symbol == "×":
            test = (
                f"the curves must not keep one order; and at one of {SLICES} places on the axis, "
                f"as {row.variable} takes {SLICES} values from its first curve to its last, the "
                f"measure must {VALLEY}"
            )
    finding = Finding(
        f"The {LABELS[measure][1]} {WORDS[symbol].format(row.variable)}.",
        f"Table 2; Section {row.bullet} bullet{OUR_READING if measure == 'surplus' else ''}",
        f"{grid(figures, *row.figures)}: {test}",
        cases,
    )
    return Cell(row.variable, row.figures, measure, symbol, computed, finding)


def grid(figures: Figures, *numbers: int) -> str:
    """The grid of these figures, in words."""
    noun = "Figure" if len(numbers) == 1 else "Figures"
    names = f"{noun} {' and '.join(map(str, numbers))}"
    return f"{names}, {figures[numbers[0]].points:,} points, to 1e-9"


def _along(curves: list[tuple[int, Curve]], measure: str, symbol: str) -> tuple[str, list[Case]]:
    def allowed(curve: Curve) -> str:
        m = curve.points[0].model  # the paper's low rates are 0.8 and 1.1, and its high one 2.3
        return symbol if symbol != LOW_HIGH else "↑" if m.lam < 2 * m.mu else "↓"

    named = {f"Figure {n}, {c.label}": c.points for n, c in curves}
    if symbol == "×":
        heights = [_height([c for k, c in curves if k == n], measure) for n, _ in curves]
        cases = [_has_valley(named, measure, heights)]
    else:
        cases = [
            has_shape(name, c.points, measure, allowed(c))
            for name, (_, c) in zip(named, curves, strict=True)
        ]
    return _shapes(named.values(), measure), cases


def _across(figure: Experiment, row: Row, measure: str, symbol: str) -> tuple[str, list[Case]]:
    """Test how the measure responds to the variable that makes a figure's curves.

    A × has two tests. The bullets say only that no one order holds, and the table's caption also
    rules out a single peak. Three curves are too few to judge that, so we compute more.
    """
    place = f"In Figure {row.figures[0]} at {LABELS[figure.x][0]}"
    curves = figure.curves[:: -1 if row.variable == "f_s/f_e" else 1]
    cases = {
        arrow: is_ordered(place, curves, measure, sign) for arrow, sign in (("↑", 1), ("↓", -1))
    }
    found = next((arrow for arrow in cases if all(case.passed for case in cases[arrow])), "×")
    if symbol != "×":
        return "mixed" if found == "×" else found, cases[symbol]
    levels = np.geomspace(min(figure.values[figure.by]), max(figure.values[figure.by]), SLICES)
    slices = {
        f"{place} = {short(x)}, against {LABELS[figure.by][0]}": [
            solved(figure.model(level, x), level) for level in levels.tolist()
        ]
        for x in np.linspace(*figure.span, SLICES).tolist()
    }
    unordered = replace(cases["↓" if found == "↑" else "↑"][0], passed=found == "×")
    valley = _has_valley(slices, measure, [_height(curves, measure)] * SLICES)
    return _shapes(slices.values(), measure), [unordered, valley]


def _shapes(curves: Iterable[Sequence[Point]], measure: str) -> str:
    found = {shape([value(point, measure) for point in points]) for points in curves}
    return ", ".join(sorted(found - {"constant"}, key="↑↓∧×".find)) or "constant"


def _height(curves: Sequence[Curve], measure: str) -> float:
    ys = [y for curve in curves for y in curve.values(measure)]
    return max(ys) - min(ys)


def _has_valley(curves: Mapping[str, Sequence[Point]], measure: str, heights: list[float]) -> Case:
    """Whether some curve falls and later rises, each by a visible share of its panel's height.

    A curve with no such valley is monotone or has a single peak, so this is what a × asserts.
    """
    valleys = []
    for (name, points), height in zip(curves.items(), heights, strict=True):
        ys = np.array([value(point, measure) for point in points])
        rim = np.minimum(np.maximum.accumulate(ys), np.maximum.accumulate(ys[::-1])[::-1])
        low = int(np.argmax(rim - ys))
        ends = [int(ys[: low + 1].argmax()), low, low + int(ys[low:].argmax())]
        valleys.append(((rim - ys)[low] / height, name, [points[i] for i in ends]))
    depth, name, three = max(valleys, key=itemgetter(0))
    if depth >= VISIBLE:
        places = listed([short(point.x) for point in three])
        return case_at_points(True, f"{name}: at {places} the values are", three, measure)
    name = max(curves, key=lambda k: np.ptp([value(point, measure) for point in curves[k]]))
    lead = f"No curve has a valley. Here is the one that moves most. {name}"
    return replace(has_shape(lead, curves[name], measure, "×"), passed=False)
