"""Bring an earlier release's homework record up to date. No other module knows homework format 1.

That format has only key/answers.csv. It lacks the seed, and some of its names are not as the class
list has them. So those are filled in from the first seed and the first list that fit.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from altq import problems
from altq.core.formatting import listed
from altq.core.model import Model
from altq.core.parameters import NAMES
from altq.core.validation import ParameterError

from ..messages import note
from ..parameters.files.delimited_text import split_rows
from ..parameters.files.text_files import read_text
from ..parameters.parse_values import parse
from .class_list.students import Student
from .match_students import Roster
from .record import Handout, Record, check_stem

RESULTS = (
    *("n_e", "n_s", "throughput_shown", "throughput_hidden", "U_9", "q_e", "throughput"),
    *("best_gamma", "best_throughput"),
)
#: What spreadsheets save in. An earlier release may have read any of these as cp1252.
CODE_PAGES = (
    *(f"cp{n}" for n in (1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 949, 950, 850)),
    *("gb18030", "mac-roman"),
)


def read_format_1(path: Path, written: Iterable[str], encoding: str) -> Record:
    """Read a record from its table of answers, given the files that altq wrote in the folder.

    The table may have been through a spreadsheet, and have the teacher's own columns.
    """
    advice = "and is the only record of the variants: restore it, or choose another folder"
    rows, delimiter = split_rows(path, read_text(path, encoding), NAMES.__contains__)
    header, *body = rows.values()
    table = [dict(zip(header, cells, strict=False)) for cells in body]
    try:
        handouts = [_handout(row, delimiter != ",") for row in table if row.get("file")]
    except (KeyError, ValueError) as error:
        raise ParameterError(f"{path} is not as altq wrote it ({error!r:.100}), {advice}") from None
    if not handouts:
        raise ParameterError(f"{path} is in the way: move it, or choose another folder")
    stems = {Path(name).stem for name in written if name.startswith("students/")}
    if lost := sorted(stems - {x.file for x in handouts}):
        raise ParameterError(f"{path} has lost the row of {lost[0]}, {advice}")
    return Record(None, handouts)


def fill_in(record: Record, students: Sequence[Student], seed: str | None) -> None:
    """Give a record the seed and the names that it lacks, if these are the ones that made it."""
    if record.seed is None and seed is not None:
        earliest = [x for x in record.handouts if not x.problems]
        first = sorted(earliest, key=lambda x: x.student.text.casefold())[:5]
        if any(problems.variant(x.student.text, seed) == x.model for x in first):
            record.seed = seed
    if seed in (None, record.seed):
        _correct_names(record, students)


def _correct_names(record: Record, students: Sequence[Student]) -> None:
    """Correct each name that an earlier release misread, from the student of a list who has it."""
    pairs, ties = Roster(record.handouts).match(students, joining=True)
    rows, files = {x.row for x in pairs + ties}, {x.handout.file for x in pairs + ties}
    strangers = {x: _as_read_before(x) for i, x in enumerate(students) if i not in rows}
    for handout in record.handouts:
        old = handout.student
        if handout.file in files or old.email or old.text != str(old):
            continue
        found = [x for x, texts in strangers.items() if old.text in texts]
        if found[1:]:
            raise ParameterError(
                f"{listed(list(map(str, found)))} might each be the {old} who has the handout "
                f"{handout.file}. Run once with a list of only the one who has it, and then again"
            )
        for new in found:
            note(f"{new} is taken for {old}, and keeps the handout {handout.file}")
            handout.student = replace(new, text=old.text)
            del strangers[new]


def _as_read_before(student: Student) -> set[str]:
    """Return the texts that a record may have for her.

    It may have half of a split name, a name in the wrong code page, or "Robert (Bob)" as a name
    and an id.
    """
    misread = (student.text.encode(x, "replace").decode("cp1252", "replace") for x in CODE_PAGES)
    return {student.text, student.name, *misread}


def _handout(row: dict[str, str], decimal_comma: bool) -> Handout:
    numbers = {name: parse(name, row[name], decimal_comma) for name in (*NAMES[:9], *RESULTS)}
    model = Model(**{name: numbers.pop(name) for name in NAMES[:9]})
    text = re.sub(r"^'(?=[=+@-])", "", row["name"])
    with_id = re.fullmatch(r"(.+) \((.+)\)", text)
    name, id = with_id.groups() if with_id else (text, "")
    return Handout(Student(name, id, "", text), check_stem(row["file"]), model, numbers)
