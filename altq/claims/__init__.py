"""The paper's claims, tested against the model. Every verdict is computed."""

from dataclasses import dataclass, field
from typing import Any

from ..core.parameters import check_integer
from ..experiments import FIGURES
from . import _abstract_and_intro, _deadline, _propositions, _section_5, _table
from ._checker import Case, Finding
from ._deadline import deadline_gain
from ._review import review
from ._table import Cell

__all__ = ["Case", "Cell", "Finding", "Report", "check", "deadline_gain", "review"]


@dataclass(frozen=True)
class Report:
    """All the findings."""

    #: Propositions 4.1 to 4.3.
    propositions: list[Finding]
    #: That nobody gains by reneging while the queue is hidden.
    waiting: Finding
    #: The cells of Table 2, which also cover the summary bullets of Section 5.
    table: list[Cell]
    #: The other remarks of Section 5.
    remarks: list[Finding]
    #: The abstract's claim, in four readings.
    abstract: list[Finding]
    #: The introduction's claim that alternation beats its two neighbours, in three readings.
    neighbours: list[Finding] = field(default_factory=list)
    #: The results of other authors that Section 1.2 reports.
    review: list[Finding] = field(default_factory=list)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Unpickle a report. One from the first release lacks the last two lists."""
        vars(self).update({"neighbours": [], "review": [], **state})

    @property
    def findings(self) -> list[Finding]:
        """Everything, in one list."""
        return [
            *self.propositions,
            self.waiting,
            *(cell.finding for cell in self.table),
            *self.remarks,
            *self.abstract,
            *self.neighbours,
            *self.review,
        ]


def check(points: int = 1001, seed: int = 1) -> Report:
    """Test every claim, with `points` even points on each curve and random models from `seed`."""
    figures = {n: FIGURES[f"figure-{n}"].replace(points=points) for n in range(3, 9)}
    sections = (_section_5.share_of_time, _section_5.hidden_length, _section_5.refunds)
    return Report(
        list(_propositions.propositions(check_integer("seed", seed, 0))),
        _deadline.waiting(),
        list(_table.cells(figures)),
        [finding for section in sections for finding in section(figures)],
        list(_abstract_and_intro.abstract()),
        list(_abstract_and_intro.neighbours()),
        review(),
    )
