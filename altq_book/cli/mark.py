"""`altq mark`: from the students' files, a sheet of marks, their feedback, and the gradebook."""

import os
from argparse import Namespace
from pathlib import Path

from altq.core.formatting import pluralize
from altq.core.validation import ParameterError

from ..editions.locate import is_edition
from ..editions.private_files import keep_private
from ..homework.add_to_folder import FEEDBACK
from ..homework.collecting.handins import read_all
from ..homework.gradebook.fill import fill
from ..homework.marking import class_report, feedback
from ..homework.marking.marks import Result, mark
from ..homework.marking.write_files import gradebook_path, sheet_path, write_results
from ..homework.read_record import read_record
from ..messages import note
from ..results.csv_export import sheet_bytes
from ..results.staging import staging


def main(args: Namespace) -> None:
    if (args.column or args.replace) and not args.gradebook:
        raise ParameterError("--column and --replace need an export, so give that with --gradebook")
    if args.gradebook and not args.out:
        raise ParameterError("--gradebook writes a file to upload, so name that with --out")
    if is_edition(args.handins):
        raise ParameterError("the hand-ins need a folder of their own, to stay out of the edition")
    with staging(args.homework) as stage:
        _mark(args, args.homework, stage)


def _mark(args: Namespace, folder: Path, stage: Path) -> None:
    if not (record := read_record(folder, args.encoding)):
        raise ParameterError(f"{folder} is not a folder that 'altq problems' wrote")
    keep_private(folder)
    names = list(dict.fromkeys(answer.name for x in record.handouts for answer in x.answers))
    if not names:
        raise ParameterError(
            f"the handouts in {folder} have no form for answers, so there is nothing to "
            "mark by machine. The teacher's page of the book says how to give them one"
        )
    own = [folder / name for name in ("students", "key", FEEDBACK)]
    handins = read_all(args.handins, own, record.handouts, args.encoding)
    results, unclaimed = mark(record.handouts, handins, args.keep)

    # All that can be refused is refused before any result is written.
    filled, upload, tables = None, None, {}
    if args.gradebook:
        filled = fill(args.gradebook, args.column, results, args.replace, args.encoding)
        upload = gradebook_path(folder, args.out, args.gradebook)
        tables["gradebook"] = upload, filled.data
    sheet = sheet_path(folder, None if filled else args.out, [args.gradebook, upload])
    tables["marks"] = sheet, sheet_bytes([result.row(names) for result in results])
    pages = _feedback(results, folder)
    used = [args.gradebook, upload, sheet]
    if any(x.files for x in results):  # or else it is some other folder
        used += [x for x in (args.handins, Path(f"{args.handins}.zip")) if x.exists()]
    keep_private(folder, *filter(None, used))
    write_results(stage, folder, pages, tables)

    class_report.print_lists(
        class_report.shares_right(results) | class_report.attention(results, unclaimed)
    )
    if any(x.status == "repeated" for x in results):
        print(
            "Where the files' names have dates, --keep latest or --keep best chooses an attempt. "
            "Otherwise remove the files that should not count, and run again."
        )
    done = sum(x.status == "marked" for x in results)
    print(f"Marked {done} of {pluralize(len(results), 'student')}. The sheet is {sheet}.")
    if pages:
        print(f"Wrote {pluralize(len(pages), 'page')} of feedback in {folder / FEEDBACK}.")
    if len(pages) > done:
        print("Each has the solutions, so keep back those of students who may hand in again.")
    if filled:
        class_report.print_lists(filled.lists)
        print(f"Wrote {upload}. {filled.summary}")


def _feedback(results: list[Result], folder: Path) -> dict[str, str]:
    """Return the page of each student who handed in, by the stem of her files."""
    if os.path.lexists(folder / FEEDBACK) and not (folder / FEEDBACK).is_dir():
        raise ParameterError(f"{folder / FEEDBACK} is in the way of the feedback: move it")
    handed_in = [x for x in results if x.files and x.handout.answers]
    keys = [feedback.key_of(x, folder) for x in handed_in]
    if lost := [x.handout.file for x, key in zip(handed_in, keys, strict=True) if not key]:
        note(
            f"the feedback has no worked solutions where the key is gone, as key/{lost[0]}.html is "
            f"({pluralize(len(lost), 'student')}). 'altq problems' makes a missing key again"
        )
    return {x.handout.file: feedback.page(x, key) for x, key in zip(handed_in, keys, strict=True)}
