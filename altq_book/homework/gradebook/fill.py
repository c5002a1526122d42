"""Put the marks into a copy of an export, and say what was done."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from altq.core.formatting import listed, pluralize, short
from altq.core.parameters import ParameterError

from ...inputs.delimited_text import TITLE_ROWS, Grid
from ...inputs.error_locations import error_context
from ...inputs.typed_answers import parse_answer
from ..class_list.columns import Layout, under_header
from ..class_list.header_words import classify_header
from ..class_list.students import reason_to_skip, student_in
from ..marks import Result
from ..match_students import Roster
from .columns import NO_NUMBER, check_takes_marks, find_column, stated_maximum
from .export import read_export

EXCUSED = "EX"  # as Canvas exports it


@dataclass(frozen=True)
class Filled:
    """The copy of an export, and what the teacher should know about it."""

    data: bytes
    lists: dict[str, list[str]]  # of students, each under its heading
    summary: str


def fill(path: Path, asked: str | None, results: Sequence[Result]) -> Filled:
    """Return the export at `path` with each final mark in the column that was asked for."""
    export = read_export(path)
    with error_context(str(path)):
        layout, body = _table(export.rows())
        column = find_column(layout.header, asked)
        stated = stated_maximum(layout.header, list(body.values()), column)
        check_takes_marks(layout, list(body.values()), column, stated)
    maximum = parse_answer(stated)[-1] if stated else 0
    comma = _has_decimal_commas(stated, body, column)
    students = {number: student_in(cells, layout) for number, cells in body.items()}
    pairs, _ = Roster([x.handout for x in results]).match([*students.values()], joining=False)
    rows = {x.handout.code: ([*students][x.row], x.likeness.kinds) for x in pairs}
    if not rows:
        raise ParameterError(
            f"{path}: no row could be matched with a student of this homework, by id, email or "
            "name. Is it the export of this class?"
        )

    texts: dict[int, str] = {}
    lists: dict[str, list[str]] = defaultdict(list)
    for x in results:
        who, (number, sign) = x.handout.student.in_full, rows.get(x.handout.code, (0, set()))
        if not number:
            total = f", who has {short(x.total)} of {short(x.out_of)}" if x.verdicts else ""
            lists["Could not be matched with a row of the export"].append(who + total)
        elif x.status == "marked" and body[number][column] == EXCUSED:
            lists["Excused in the export, and left so"].append(who)
        elif x.status == "marked":
            points = x.total * maximum / x.out_of if maximum and x.out_of else x.total
            text = f"{points:.2f}".rstrip("0").rstrip(".")
            texts[number] = text.replace(".", ",") if comma else text
            before = body[number][column]
            if before.casefold() not in NO_NUMBER and float(text) not in parse_answer(before):
                lists["Replaced in the copy"].append(f"{who}: {before} by {text}")
            if not sign and students[number].id:
                row = f"{who} is taken for {students[number].in_full}"
                lists["Matched by name alone"].append(row)
        elif x.files:
            lists["Not marked yet, so the cell is left"].append(f"{who}: {x.status}")
    taken = {number for number, _ in rows.values()}
    lists["In the export, but not matched with a handout"] = [
        f"{student.in_full}, in row {number}"
        for number, student in students.items()
        if number not in taken and not reason_to_skip(student, body[number], layout, True)
    ]
    summary = (
        f"Wrote {pluralize(len(texts), 'mark')} into the column {layout.header[column]!r}. "
        f"{_scaling(maximum, results)} Every other cell is as it was."
    )
    return Filled(export.with_cells(column, texts), lists, summary)


def _table(rows: Grid) -> tuple[Layout, Grid]:
    """Return the layout, and the rows below the header, each as long as the header."""
    known = {n: sum(map(bool, map(classify_header, rows[n]))) for n in islice(rows, TITLE_ROWS)}
    if not any(known.values()):
        raise ParameterError("no header names the students' ids, usernames, emails or names")
    layout = under_header(rows, max(known, key=known.__getitem__))
    width = len(layout.header)
    body = {
        n: cells + [""] * (width - len(cells)) for n, cells in rows.items() if n >= layout.start
    }
    for number, cells in body.items():
        if any(cells[width:]):
            raise ParameterError(
                f"the header has {width} cells and row {number} has {len(cells)}, so its mark "
                "might go into the wrong column: export the gradebook again"
            )
    return layout, body


def _has_decimal_commas(maximum: str, body: Grid, column: int) -> bool:
    """Whether the export writes 7,5 for seven and a half. The column's own numbers count most."""
    own = (cells[column] for cells in body.values())
    others = (cell for cells in body.values() for cell in cells)
    decimals = (re.fullmatch(r"\d+([.,])\d\d?", x) for x in (maximum, *own, *others))
    return next((found[1] == "," for found in decimals if found), False)


def _scaling(maximum: float, results: Sequence[Result]) -> str:
    totals = sorted({x.out_of for x in results if x.handout.answers})
    ours = listed([short(x) for x in totals])
    if not maximum:
        return f"The export states no maximum for it, so they are out of {ours}, and not scaled."
    if totals == [maximum]:
        return f"Its maximum is {ours}, as the set's is, so they are not scaled."
    return f"They are scaled from {ours} points to its maximum of {short(maximum, 6)}."
