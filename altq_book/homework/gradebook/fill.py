"""Make the file that takes the marks back to a course system, and say what is in it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from altq.core.formatting import listed, pluralize, short
from altq.core.validation import ParameterError

from ...parameters.typed_answers import parse_answer
from ..class_list.columns import find_column
from ..class_list.students import reason_to_skip, student_in
from ..marking.marks import Result
from ..match_students import Roster
from . import systems
from .export import Export

ADVICE = "It can change no other grade. If you have graded any of these since, export again first."
MOODLE_ADVICE = (
    "Moodle silently skips anybody who was graded after the worksheet was exported. So export it "
    "again just before you upload, and run this command on the new one."
)
WHOLE = "altq knows no course system with such a table, so this is a whole copy, not for upload."


class Filled(NamedTuple):
    """The file to upload, and what the teacher should know about it."""

    data: bytes
    lists: dict[str, list[str]]  # of students, each under its heading
    summary: str


def fill(path: Path, asked: str, results: Sequence[Result], replace: bool, encoding: str) -> Filled:
    """Put each final mark into the column of an export that was asked for.

    A system's export is cut down to those marks, since a stale cell would undo a later grade. A
    table of the teacher's own stays whole. Only with `replace` does an earlier mark give way.
    """
    export = Export(path, encoding)
    column = find_column(export.header, asked, "--column")
    stated = systems.stated_maximum(export, column)
    maximum, point = parse_answer(stated)[-1] if stated else 0, _point(stated, export, column)
    students = {n: student_in(cells, export.layout) for n, cells in export.body.items()}
    pairs, _ = Roster([x.handout for x in results]).match([*students.values()], joining=False)
    numbers = list(students)
    if not (rows := {x.handout.code: (numbers[x.row], x.likeness.kinds) for x in pairs}):
        raise ParameterError(f"{path}: no row could be matched with a student of this homework")

    marked, lists = [], defaultdict(list)
    for x in results:
        who = x.handout.student.in_full
        if x.handout.code not in rows:
            total = f", who has {short(x.total)} of {short(x.out_of)}" if x.verdicts else ""
            lists["Could not be matched with a row of the export"].append(who + total)
            continue
        number, signs = rows[x.handout.code]
        student, before = students.pop(number), export.body[number][column]
        points = round(x.total * maximum / x.out_of if maximum and x.out_of else x.total, 2)
        text = f"{points:.2f}".rstrip("0").rstrip(".").replace(".", point)
        differs = before.casefold() not in systems.NO_MARK and points not in parse_answer(before)
        if x.status != "marked":
            if x.files:
                lists["Left alone, since there is no mark yet"].append(f"{who}: {x.status}")
        elif why := systems.why_closed(export, number, column):
            lists["Left alone, since no mark can be entered"].append(f"{who} has {text}, but {why}")
        elif differs and not replace:
            heading = "Left alone, since another mark is there. To overwrite it, add --replace"
            lists[heading].append(f"{who} has {before} there, and {text} here")
        else:
            export.rows[number][column] = text
            marked.append(number)
            if differs:
                lists["Replaced"].append(f"{who}: {before} by {text}")
            if student.id and not signs:
                lists["Matched by name alone"].append(f"{who} is taken for {student.in_full}")
    lists["In the export, but not matched with a handout"] = [
        f"{student.in_full}, in row {number}"
        for number, student in students.items()
        if not reason_to_skip(student, export.body[number], export.layout, True)
    ]

    table, advice = list(export.rows.values()), WHOLE
    if columns := systems.columns_to_upload(export, column):
        kept = sorted([export.layout.start - 1, *systems.points_possible(export), *marked])
        table = [[export.rows[n][i] for i in columns] for n in kept]
        advice = MOODLE_ADVICE if systems.last_modified(export, column) else ADVICE
    wrote = f"It has {pluralize(len(marked), 'mark')} in the column {export.header[column]!r}."
    return Filled(export.encode(table), lists, f"{wrote} {_scaling(maximum, results)}\n{advice}")


def _point(maximum: str, export: Export, column: int) -> str:
    """Return the export's decimal point or comma. The column's own numbers count most."""
    own = (cells[column] for cells in export.body.values())
    others = (cell for cells in export.body.values() for cell in cells)
    decimals = (re.fullmatch(r"\d+([.,])\d\d?", x) for x in (maximum, *own, *others))
    return next((found[1] for found in decimals if found), ".")


def _scaling(maximum: float, results: Sequence[Result]) -> str:
    ours = listed([short(x) for x in sorted({x.out_of for x in results if x.handout.answers})])
    if not maximum:
        return f"The export states no maximum for it, so marks are out of {ours}, and not scaled."
    return f"Marks are scaled from {ours} points to its maximum of {short(maximum, 6)}."
