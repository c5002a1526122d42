"""The class list."""

import unicodedata
from pathlib import Path

from ...core.parameters import ParameterError
from ..inputs.source import by_name
from ..inputs.tables import read_table

COLUMNS = ("name", "id")


def read_class(path: Path) -> list[str]:
    """The names, each with its id if it has one."""
    places: dict[str, str] = {}
    students = []
    for row in read_table(path, COLUMNS, others=True):
        entries = by_name(row, COLUMNS)
        if "name" not in entries:
            raise ParameterError(
                f"{row[0].place if row else path}: each row needs a 'name', under that header"
            )
        student = entries["name"].value + (f" ({entries['id'].value})" if "id" in entries else "")
        student, place = " ".join(unicodedata.normalize("NFC", student).split()), row[0].place
        if student.casefold() in places:
            raise ParameterError(
                f"{place}: {student!r} is given twice (first at {places[student.casefold()]}); "
                "a column 'id' can tell namesakes apart"
            )
        places[student.casefold()] = place
        students.append(student)
    return students
