"""`altq mark`: a sheet of marks from the files that students handed in."""

from argparse import Namespace

from altq.core.formatting import pluralize
from altq.core.parameters import ParameterError

from ..homework.add_to_folder import write_marks
from ..homework.assigned_variants import read_record
from ..homework.handins import read_all
from ..homework.marks import mark


def main(args: Namespace) -> None:
    if not (record := read_record(args.homework)):
        raise ParameterError(f"{args.homework} is not a folder that 'altq problems' wrote")
    if not args.handins.is_dir():
        raise ParameterError(f"{args.handins} is not a folder; if it is an archive, unpack it")
    names = list(dict.fromkeys(answer.name for x in record.handouts for answer in x.answers))
    if not names:
        raise ParameterError(
            f"the handouts in {args.homework} have no form for answers, so there is nothing to "
            "mark by machine. The teacher's page of the book says how to give them one"
        )
    own = [args.homework / "students", args.homework / "key"]
    results, bad = mark(record.handouts, read_all(args.handins, own))
    rows = [result.row(names) for result in results]
    path = write_marks(args.homework, args.out or args.homework / "key" / "marks.csv", rows)

    lists: dict[str, list[str]] = {"Missing": [], "Repeated": [], "Unreadable": [], "No form": []}
    for x in results:
        who = x.handout.student.in_full
        if x.status == "repeated":
            lists["Repeated"].append(f"{who} has no mark yet. {x.remarks[0]}")
        elif x.status == "marked" and x.files[1:]:
            same = ", ".join(handin.name for handin in x.files)
            lists["Repeated"].append(f"{who} is marked, since no two of these conflict: {same}")
        elif x.status in ("missing", "no form"):
            lists[x.status.capitalize()].append(who)
    lists["Unreadable"] = [f"{handin.name}: {handin.fault}" for handin in bad]
    for title, lines in lists.items():
        if lines:
            print(f"{title}:", *(f"  {_printable(line)}" for line in lines), sep="\n")
    done = sum(x.status == "marked" for x in results)
    print(f"Marked {done} of {pluralize(len(results), 'student')}. The sheet is {path}.")


def _printable(line: str) -> str:
    """Replace the unprintable characters in a line.

    A student chooses her file's name, and a terminal obeys control characters.
    """
    return "".join(c if c.isprintable() else "\ufffd" for c in line)
