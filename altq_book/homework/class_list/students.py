"""Read the students from a class list, and skip the rows that are not students."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from altq.core.formatting import listed
from altq.core.validation import ParameterError

from ...messages import error_context, note
from ...parameters.files.parameter_tables import MAX_ROWS
from .columns import EMAIL, Layout, find_layout
from .header_words import NOT_A_STUDENT, STAFF, SUMMARIES, WITHDRAWN, classify_header, normalize
from .spreadsheets import read_sheet

ROUNDED_ID = re.compile(r"\d([.,]\d+)?E\+\d+")  # as a spreadsheet saves a long number


@dataclass(frozen=True)
class Student:
    """One student. Her id and email may be empty."""

    name: str
    id: str = ""
    email: str = ""
    #: The text that her variant is drawn from: the column "name" and any column "id". The rule must
    #: not change, since the same list and seed give the same variants in every release.
    text: str = field(default="", compare=False)
    #: What her row has in the other columns of ids, such as the username by which Blackboard
    #: names her files.
    other_ids: tuple[str, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.id not in ("", self.name) else self.name

    @property
    def in_full(self) -> str:
        """Return her name and id, followed by her email if she has one."""
        return f"{self} <{self.email}>" if self.email else str(self)


def read_class(
    path: Path,
    name: Sequence[str] = (),
    id: str | None = None,
    email: str | None = None,
    encoding: str = "utf-8",
    sheet: str | None = None,
) -> list[Student]:
    """Read the students of a class list, in order.

    Notes are printed that say which columns were used and which rows were skipped.
    """
    chosen = {"name": name, "id": [id] if id else [], "email": [email] if email else []}

    def is_header(cell: str) -> bool:
        return bool(classify_header(cell)) or (cell in name and not cell.isdigit())

    rows, place = read_sheet(path, is_header, encoding, sheet)
    with error_context(str(path)):
        layout = find_layout(rows, chosen)
    _describe(layout)
    read = {n: student_in(cells, layout) for n, cells in rows.items() if n >= layout.start}
    full_names = sum(" " in student.name for student in read.values()) >= len(read) / 3
    students: dict[tuple[str, ...], tuple[Student, int]] = {}
    for n, cells in rows.items():
        if n < layout.start:
            reason = "it is above the students"
        else:
            reason = reason_to_skip(read[n], cells, layout, full_names)
        if not reason:
            student = read[n]
            with error_context(f"{place} {n}"):
                check_row(cells, layout, [student.id])
                if is_garbled(student.name):
                    raise ParameterError(
                        f"the name {student.name!r:.60} is garbled: correct it, or export the "
                        "list again as .xlsx or as UTF-8, which needs no --encoding"
                    )
                key = student.name.casefold(), (student.id or student.email).casefold()
                first = students.setdefault(key, (student, n))[1]
                if first != n and not key[1]:
                    raise ParameterError(
                        f"{student.name!r} is given twice (first at {place} {first}); a column "
                        "of ids or emails tells namesakes apart, and --id names it"
                    )
            reason = f"it repeats {place.rpartition(' ')[2]} {first}" if first != n else ""
        if reason and not (layout.header and n == layout.start - 1):
            note(f"{place} {n}: skipped {', '.join(filter(None, cells))!r:.60}: {reason}")
    if not 0 < len(students) <= MAX_ROWS:
        raise ParameterError(f"{path}: {len(students):,} students: give 1 to {MAX_ROWS:,}")
    if pointed := [x.id for x, _ in students.values() if re.fullmatch(r"\d+\.0", x.id)]:
        note(
            f"the id {pointed[0]} seems to have been saved as a decimal number. It matches "
            f"{pointed[0][:-2]} in a gradebook, but a new folder made with that id would give her "
            "another variant"
        )
    return [student for student, _ in students.values()]


def is_garbled(name: str) -> bool:
    """Whether a name lost letters, or was misread by some program, before it reached us.

    >>> [is_garbled(name) for name in ("JosÃ©", "?ukasz", "José")]
    [True, True, False]
    """
    if re.search(r"[\ufffd\x00-\x1f\x7f-\x9f]|\?\w|\w\?|\?\?", name):
        return True
    with suppress(UnicodeError):
        return name.encode("cp1252").decode("utf-8") != name
    return False


def _describe(layout: Layout) -> None:
    if not layout.header:
        note("the list has no header, so its first row is read as a student")
    used = [f"names from {listed([layout.title(i) for i in layout.names])}"]
    for part in ("id", "email"):
        column = layout.columns.get(part)
        used.append(f"no {part}s" if column is None else f"{part}s from {layout.title(column)}")
    note("; ".join(used))


def _cell(cells: list[str], column: int | None) -> str:
    """Return a cell's text, without invisible characters or the ="..." that protects an id."""
    text = cells[column] if column is not None and cells[column:] else ""
    text = re.sub(r"[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]", "", text)
    text = re.sub(r'^="(.*)"$', r"\1", " ".join(unicodedata.normalize("NFC", text).split()))
    return "" if text in ("-", "–", "—") else text


def student_in(cells: list[str], layout: Layout) -> Student:
    """Return the student that a row describes."""
    parts = list(filter(None, (_cell(cells, i) for i in layout.names)))
    whole, id, email = (_cell(cells, layout.columns.get(x)) for x in ("name", "id", "email"))
    # Beside a column of surnames, a column "Name" may hold the whole name after all.
    alone = len(parts) == 2 and " " in whole and whole in parts
    inside = alone and all(f" {normalize(part)} " in f" {normalize(whole)} " for part in parts)
    name = whole if inside else " ".join(parts)

    headers = {normalize(header): i for i, header in enumerate(layout.header)}
    if "orgdefinedid" in headers or "end of line indicator" in headers:
        id = id.removeprefix("#")  # Brightspace's way to keep leading zeros
    if not name and (email or "identifier" in headers or re.fullmatch(r"[a-z][\w.-]+", id)):
        name = id or email
    text = _cell(cells, headers.get("name")) or name
    if own := _cell(cells, headers.get("id")):
        text += f" ({own})"
    others = (_cell(cells, i).removeprefix("#") for i in layout.id_columns)
    id = "" if id == name and " " in id else id
    return Student(name, id, email, text, tuple(x for x in others if x not in ("", id)))


def reason_to_skip(student: Student, cells: list[str], layout: Layout, full_names: bool) -> str:
    """Return why a row is not a student, or "" if it is one."""
    name = normalize(student.name)
    if cells == layout.header:
        return "it repeats the header"
    if not name or (student.name != student.id and not any(map(str.isalpha, name))):
        return "it has no name"
    role, status = (_cell(cells, layout.columns.get(x)) for x in ("role", "status"))
    if STAFF.search(normalize(role)):
        return f"the role is {role!r}"
    if WITHDRAWN.search(normalize(status)):
        return f"the status is {status!r}"
    pretend = re.search("test|demo|view", name)
    if NOT_A_STUDENT.fullmatch(name) and (pretend or not EMAIL.fullmatch(student.email)):
        return "it is not a student"
    prose = ":" in student.name or len(name.split()) > 8
    if not (student.id or student.email) and (prose or (full_names and name in SUMMARIES)):
        return "it is not a student"
    return ""


def check_row(cells: list[str], layout: Layout, ids: Sequence[str]) -> None:
    """Refuse a row whose cells are out of place, or one of whose `ids` has lost digits."""
    if layout.header and any(cells[len(layout.header) :]):
        raise ParameterError(
            f"the header has {len(layout.header)} cells and this row has {len(cells)}; "
            "a name that contains a comma needs quotes"
        )
    for id in filter(ROUNDED_ID.fullmatch, ids):
        raise ParameterError(
            f"a spreadsheet has rounded the id to {id}: export the list again, and use it unopened"
        )
