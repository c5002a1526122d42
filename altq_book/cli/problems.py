"""`altq problems`: each student's variant of the problem set, and the teacher's key."""

import os
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from altq.core.formatting import pluralize
from altq.core.validation import ParameterError
from altq.problems import answers, variant

from ..documents.graded_sets import PROBLEM_SET
from ..editions.private_files import ignore, keep_private
from ..execution.find_notebooks import find
from ..execution.notebook_parameters import Notebook
from ..homework import upgrade
from ..homework.add_to_folder import add, start_afresh
from ..homework.class_list.students import Student, read_class
from ..homework.read_record import read_record
from ..homework.record import ANSWERS, KIND, RECORD, Handout, Record, handout_code
from ..homework.setting import handouts
from ..homework.setting.late_students import known_students
from ..messages import error_context, note
from ..results.csv_export import sheet_bytes
from ..results.folders import check_overwrite, unused_path
from ..results.staging import staging


def main(args: Namespace) -> None:
    students = read_class(args.students, args.name, args.id, args.email, args.encoding, args.sheet)
    if args.list:
        for student in students:
            print("\t".join([student.name, student.id, student.email]).rstrip())
        return
    out = args.out or unused_path("problems")
    with staging(out) as stage:
        _set(args, students, out, stage)


def _set(args: Namespace, students: list[Student], out: Path, stage: Path) -> None:
    if earlier := read_record(out, args.encoding):
        keep_private(out)
        upgrade.fill_in(earlier, students, args.seed)
    anew = not earlier or args.seed not in (None, earlier.seed)
    notebook = _notebook(args.notebook, earlier, out)
    digest = handouts.check(notebook)
    name = "" if notebook.name == PROBLEM_SET else notebook.name
    # Two sets with one seed have the same desks, and the first's feedback may answer the second.
    unseeded = "" if name == f"{PROBLEM_SET}-2" else name  # which has desks of its own
    seed = unseeded if args.seed is None else args.seed
    record = Record(seed, notebook=name) if anew or not earlier else earlier
    if record.seed is None:
        note(f"{out} does not record its seed, so any new variants are drawn without one")

    known = known_students(students, record.handouts)
    newcomers = [x for x in students if x not in known]
    week = (notebook.checks or {}).get("week", 1)
    new = _draw_variants(newcomers, record, week, digest, None if anew else out)
    lost = [x for x in known.values() if _missing(x, out)]
    if not earlier:
        check_overwrite(
            out, KIND, [RECORD, *(name for x in new for name in handouts.file_names(x))]
        )
    again = [replace(x, problems=digest) for x in lost]
    if new or again:
        handouts.make(notebook, [*new, *again], stage)
    for old, remade in zip(lost, again, strict=True):
        _restore(old, remade, stage, out)
    record.handouts += new
    (stage / "key").mkdir(exist_ok=True)
    (stage / RECORD).write_text(record.text(), encoding="utf-8", errors="backslashreplace")
    (stage / ANSWERS).write_bytes(sheet_bytes(record.table()))
    keep_private(out, args.students)
    if not out.exists():
        ignore(stage, ["*"])
    if earlier and anew:
        print(f"The seed is new, so the earlier homework was moved to {start_afresh(stage, out)}.")
    else:
        add(stage, out)
    _report(record, new, digest, out)


def _notebook(asked: str | None, earlier: Record | None, out: Path) -> Notebook:
    """Find the set to hand out. A folder keeps to the set that it was made from."""
    if not earlier:
        return find(asked or PROBLEM_SET)
    own = earlier.notebook or PROBLEM_SET
    with error_context("" if asked else f"{out} holds the set {own}, so name it with --notebook"):
        notebook = find(asked or own)
    if notebook.name != own:
        raise ParameterError(
            f"{out} holds the set {own}. Give {notebook.name} a folder of its own with --out"
        )
    return notebook


def _draw_variants(
    students: list[Student], record: Record, week: int, digest: str, out: Path | None
) -> list[Handout]:
    """Give each student a variant and a file name that nobody else in the folder has."""
    models = {x.model for x in record.handouts}
    stems = {x.file for x in record.handouts}
    if out:
        stems |= {path.stem.casefold() for x in ("students", "key") for path in (out / x).glob("*")}
    drawn, cut_stems = {}, set(stems)
    # Sorted, so that the order of the list is no matter.
    for student in sorted(students, key=lambda x: (x.text.casefold(), str(x), x.email)):
        models.add(m := variant(student.text, record.seed or "", models, week))
        stems.add(stem := handouts.file_stem(student, stems))
        # The code comes from the plainly cut name, so that every release gives her the same one.
        cut_stems.add(cut := handouts.file_stem(student, cut_stems, keep_id=False))
        results = answers(m) if week == 1 else {}
        drawn[student] = Handout(student, stem, m, results, [], digest, handout_code(cut, m))
    return [drawn[student] for student in students]


def _missing(handout: Handout, out: Path) -> list[str]:
    return [name for name in handouts.file_names(handout) if not os.path.lexists(out / name)]


def _restore(old: Handout, remade: Handout, stage: Path, out: Path) -> None:
    """Of a handout that was made again, keep staged only the files that are missing from `out`.

    None is kept if its answers have changed, since a copy that the student holds would be
    mismarked.
    """
    missing = _missing(old, out)
    if old.answers and old.answers != remade.answers:
        note(f"{missing[0]} is gone, and was not made again because its answers have changed")
        missing = []
    elif any(name.startswith("students/") for name in missing):
        note(f"the handout {old.file} was gone, and was made again with the same variant")
        old.answers, old.code = remade.answers, remade.code
    for name in set(handouts.file_names(old)) - set(missing):
        (stage / name).unlink()


def _report(record: Record, new: list[Handout], digest: str, out: Path) -> None:
    if stale := sum(x.problems not in ("", digest) for x in record.handouts):
        note(
            f"the problem set has changed since {stale} of the handouts were made, and "
            "those stay as they are. To give everybody the new one, use another --out"
        )
    if new and not new[0].answers:
        note("the problem set marks no answers, so the handouts have no form for 'altq mark'")
        if record.notebook:
            note(f"{record.notebook} does not call marked(), so a build publishes its solutions")
    if kept := len(record.handouts) - len(new):
        print(f"Kept {pluralize(kept, 'handout')} and added {len(new)}" + (":" if new else "."))
        for handout in new:
            print(f"  {handout.student}: {handout.file}")
    else:
        print(f"Made {pluralize(len(new), 'handout')}.")
    print(f"Hand out the files in {out / 'students'}. Keep those in {out / 'key'}.")
