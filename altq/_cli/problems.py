"""`altq problems`: each student's variant of the problem set, and the teacher's key."""

import re
import unicodedata
from argparse import Namespace
from pathlib import Path
from typing import Any

import nbformat

from .._inputs.source import by_name
from .._inputs.tables import read_table
from ..core.model import Model, given_values
from ..core.parameters import ParameterError
from ..problems import answers, variant
from . import Failure, page
from .catalogue import find
from .execute import Job, execute, under_title, verbatim
from .folders import fresh, make_room, on_disk, publish, staging
from .sheets import write_sheet

COLUMNS = ("name", "id")
KIND = "problem sets"


def main(args: Namespace) -> None:
    students, notebook = _students(args.students), find("problem-set")
    models: dict[str, Model] = {}
    for student in sorted(students, key=str.casefold):  # so that the order of the list is no matter
        models[student] = variant(student, args.seed, set(models.values()))
    stems = dict(zip(models, _file_names(list(models)), strict=True))
    out = args.out or fresh("problems")
    with staging(out) as stage:
        make_room(out, KIND, ["key/answers.csv"])
        jobs = [
            Job(
                student,
                notebook,
                given_values(m),
                stage / "key" / on_disk(f"{stems[student]}.ipynb"),
                mark=False,
            )
            for student, m in models.items()
        ]
        for student, error in execute(jobs).items():
            raise Failure(f"the problem set for {student} failed: {error}")
        (stage / "students").mkdir()
        for job in jobs:
            document = nbformat.read(job.output, 4)
            under_title(document, f"For **{verbatim(job.label)}**")
            nbformat.write(document, job.output)
            page.write(job.output)
            document.cells = _without_solutions(document.cells)
            nbformat.write(document, handout := stage / "students" / job.output.name)
            page.write(handout)
        rows = [
            {"name": s, "file": stems[s], **given_values(models[s]), **answers(models[s])}
            for s in students
        ]
        write_sheet(stage / "key" / "answers.csv", rows)
        publish(stage, out, KIND)
    print(f"Hand out the files in {out / 'students'}. Keep those in {out / 'key'}.")


def _students(path: Path) -> list[str]:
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


def _file_names(students: list[str]) -> list[str]:
    """Letters and digits only, with a number added where two would be the same."""
    names: list[str] = []
    for student in students:
        stem = "set-" + "-".join(re.findall(r"[^\W_]+", student.casefold()))[:50]
        options = (stem, *(f"{stem}-{n}" for n in range(2, len(students) + 2)))
        names.append(next(name for name in options if name not in names))
    return names


def _without_solutions(cells: list[Any]) -> list[Any]:
    kept, inside = [], False
    for cell in cells:
        inside = inside or "{solution-start}" in cell.source
        if not inside:
            kept.append(cell)
        elif end := re.search(r"\{solution-end\}\s*[:`]+\s*", cell.source):
            inside, cell.source = False, cell.source[end.end() :]
            kept += [cell] * bool(cell.source)
    return kept
