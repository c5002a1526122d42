"""Table 2 of the paper, cell by cell. The summary bullets of Section 5 say the same in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..experiments import Experiment
from ..experiments.curves import Curve
from ..plot import LABELS
from ._checker import Case, Finding, at_least, has_shape, is_ordered, shape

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
    for none of these.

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
        The symbols that the computed curves have.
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
    "×": "is not monotone in {}",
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
        test = "the shape of each curve" + (", of which one × is enough" if symbol == "×" else "")
    else:
        axis = LABELS[figures[row.figures[0]].x][0]
        ordered = [curve for _, curve in curves][:: -1 if row.variable == "f_s/f_e" else 1]
        computed, cases = _across(f"In Figure {row.figures[0]} at {axis}", ordered, measure, symbol)
        test = "the order of the curves at each point"
    peaked = ", nor single-peaked" if row.on_axis and symbol == "×" else ""
    finding = Finding(
        f"The {LABELS[measure][1]} {WORDS[symbol].format(row.variable)}{peaked}.",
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

    cases = [has_shape(f"Figure {n}, {c.label}", c.points, measure, allowed(c)) for n, c in curves]
    found = sorted({shape(curve.values(measure)) for _, curve in curves}, key="↑↓∧×c".find)
    return ", ".join(found), [at_least(1, cases)] if symbol == "×" else cases


def _across(name: str, curves: list[Curve], measure: str, symbol: str) -> tuple[str, list[Case]]:
    """Across curves, × means that the measure neither always rises nor always falls."""
    cases = {
        arrow: is_ordered(name, curves, measure, sign) for arrow, sign in (("↑", 1), ("↓", -1))
    }
    found = next((arrow for arrow in cases if all(case.passed for case in cases[arrow])), "×")
    if symbol == "×":
        return found, [replace(cases["↓" if found == "↑" else "↑"][0], passed=found == "×")]
    return found, cases[symbol]
