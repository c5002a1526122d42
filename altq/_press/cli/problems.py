"""`altq problems`: each student's variant of the problem set, and the teacher's key."""

from argparse import Namespace

import nbformat

from ...core.model import Model, given_values
from ...problems import answers, variant
from .. import Failure
from ..execution import page
from ..execution.catalogue import find
from ..execution.execute import Job, execute, under_title, verbatim
from ..execution.folders import fresh, make_room, on_disk, publish, staging
from ..execution.sheets import write_sheet
from ..homework.handouts import file_names, without_solutions
from ..homework.students import read_class

KIND = "problem sets"


def main(args: Namespace) -> None:
    students, notebook = read_class(args.students), find("problem-set")
    models: dict[str, Model] = {}
    for student in sorted(students, key=str.casefold):  # so that the order of the list is no matter
        models[student] = variant(student, args.seed, set(models.values()))
    stems = dict(zip(models, file_names(list(models)), strict=True))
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
            document.cells = without_solutions(document.cells)
            nbformat.write(document, handout := stage / "students" / job.output.name)
            page.write(handout)
        rows = [
            {"name": s, "file": stems[s], **given_values(models[s]), **answers(models[s])}
            for s in students
        ]
        write_sheet(stage / "key" / "answers.csv", rows)
        publish(stage, out, KIND)
    print(f"Hand out the files in {out / 'students'}. Keep those in {out / 'key'}.")
