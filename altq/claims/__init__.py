"""Numerical tests of what the paper claims, each with a computed verdict.

`check` runs them all and returns a `Report`. Each claim becomes a `Finding`,
whose verdict follows from the `Case` objects in which it was tested. A failed
case refutes a general claim, but passed cases do not prove one.
"""

from dataclasses import dataclass, field
from typing import Any

from ..design.grid_search import best_policies
from ..experiments import FIGURES
from . import deadline, introduction, propositions, section_5, table_2, typical
from .deadline import deadline_gain
from .findings import Case, Finding, solved
from .literature import review
from .literature_related import review_related
from .table_2 import Cell
from .typical import sample

__all__ = [
    "Case",
    "Cell",
    "Finding",
    "Report",
    "check",
    "deadline_gain",
    "review",
    "review_related",
    "sample",
]


@dataclass(frozen=True)
class Report:
    """The findings on all the paper's claims, grouped by where it makes them.

    `check` returns one.

    Attributes
    ----------
    propositions : list[Finding]
        Propositions 4.1 to 4.3, tested on random models.
    waiting : Finding
        That nobody gains by reneging while the queue is hidden (Section 2).
    table : list[Cell]
        The cells of Table 2, which also cover the summary bullets of Section 5.
    remarks : list[Finding]
        The other remarks on the experiments, in Sections 1.1 and 5.
    abstract : list[Finding]
        The abstract's claim that alternation beats both classic queues, in four
        readings.
    neighbours : list[Finding]
        The introduction's claim that alternation beats its two neighbouring
        models, in three readings.
    review : list[Finding]
        The results of other authors that Section 1.2 reports, from `review`.
    related : list[Finding]
        The rest of those results, from `review_related`.
    introduction : list[Finding]
        What Sections 1.1 and 6 say of the model itself: that it has one
        equilibrium, and that four other models are its limits.
    """

    propositions: list[Finding]
    waiting: Finding
    table: list[Cell]
    remarks: list[Finding]
    abstract: list[Finding]
    neighbours: list[Finding] = field(default_factory=list)
    review: list[Finding] = field(default_factory=list)
    related: list[Finding] = field(default_factory=list)
    introduction: list[Finding] = field(default_factory=list)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Unpickle a report. One from an earlier release lacks some of the last four lists."""
        vars(self).update(
            {"neighbours": [], "review": [], "related": [], "introduction": [], **state}
        )

    @property
    def findings(self) -> list[Finding]:
        """All the findings of the report in one list.

        Returns
        -------
        list of Finding
            The findings of each attribute in turn, with each cell of the table
            standing for its own finding.
        """
        return [
            *self.propositions,
            self.waiting,
            *(cell.finding for cell in self.table),
            *self.remarks,
            *self.abstract,
            *self.neighbours,
            *self.review,
            *self.related,
            *self.introduction,
        ]


def check(points: int = 1001, seed: int = 1) -> Report:
    """Test every claim of the paper against the model.

    This solves Figures 3 to 8 on fine grids, and searches for the best policy in
    hundreds of systems, so it takes much longer than any single figure.

    Parameters
    ----------
    points : int, default 1001
        The number of evenly spaced points on each curve, from 2 to 5,001. A
        coarse grid can miss a narrow exception.
    seed : int, default 1
        The seed for the `sample` on which the propositions, and the claims about
        typical systems, are tested.

    Returns
    -------
    Report
        A finding for each claim, with its verdict and its evidence.

    Raises
    ------
    ParameterError
        If `points` or `seed` is not a whole number in its range.
    """
    systems = sample(seed)
    figures = {n: FIGURES[f"figure-{n}"].replace(points=points) for n in range(3, 9)}
    sections = (section_5.share_of_time, section_5.hidden_length, section_5.refunds)
    best = {k: [solved(p.model) for p in best_policies(systems, k)] for k in typical.MEASURES}
    return Report(
        list(propositions.propositions(systems[::3])),
        deadline.waiting(),
        list(table_2.cells(figures)),
        [*typical.peaks(systems), *(f for section in sections for f in section(figures))],
        list(typical.abstract(systems, best)),
        list(typical.neighbours(systems, best)),
        review(),
        review_related(seed),
        list(introduction.introduction(systems[::7])),
    )
