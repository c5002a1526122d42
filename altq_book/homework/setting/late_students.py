"""Tell the newcomers in a class list from the students who have a handout already.

A mistake either way does harm: a student who is not recognized gets a second variant, and a
newcomer who is taken for another gets none of her own. So a doubt is the teacher's to settle.
"""

from collections.abc import Sequence
from itertools import product

from altq.core.formatting import listed
from altq.core.validation import ParameterError

from ...messages import note
from ..class_list.students import Student
from ..match_students import Roster, Signs
from ..record import RECORD, Handout


def known_students(
    students: Sequence[Student], handouts: Sequence[Handout]
) -> dict[Student, Handout]:
    """Return the handout of each student who has one.

    Each such handout is updated with her id, her email and any better spelling of her name.
    """
    pairs, ties = Roster(handouts).match(students, joining=True)
    if ties:
        row, handout, _ = ties[0]
        if len(rivals := [str(students[x.row]) for x in ties if x.handout is handout]) > 1:
            raise ParameterError(
                f"{listed(rivals)} might each be the {handout.student} who has the handout "
                f"{handout.file}. Run once with a list of only the one who has it, and then again"
            )
        theirs = listed([str(x.handout.student) for x in ties if x.row == row])
        raise ParameterError(f"{students[row]} might be any of {theirs}: give the id or the email")
    found = {students[x.row]: x.handout for x in pairs}
    claimed = {x.file for x in found.values()}
    _check_newcomers(
        [Signs(x) for x in students if x not in found],
        [Signs(x.student) for x in handouts if x.file not in claimed],
    )
    for student, handout in found.items():
        _update(handout, student)
    return found


def _check_newcomers(newcomers: list[Signs], absent: list[Signs]) -> None:
    namesakes = set()
    for a, b in product(newcomers, absent):
        new, old = a.student, b.student
        if a.ids & b.ids:
            raise ParameterError(
                f"{new} has the id of {old}, who has a handout. If they are one student, "
                f"correct her name in the folder's {RECORD}. If not, correct the id"
            )
        if a.names & b.names:
            namesakes.add(new)
        if a.names & b.names or (a.email and a.email == b.email):
            note(f"{new.in_full} is taken for a new student, and not for {old.in_full}")
    if len(namesakes) > 1:
        raise ParameterError(
            f"{len(namesakes)} students have the names of earlier ones, but other ids or emails. "
            "Name the columns that were used before with --id and --email. If they are all new, "
            "add them one at a time"
        )


def _update(handout: Handout, new: Student) -> None:
    old = handout.student
    if str(new) != str(old):
        note(f"{new} is taken for {old}, and keeps the handout {handout.file}")
    # "Li Wei" may yet turn out to be another student than "Wei Li", who must then be found again.
    name = old.name if Signs(new).names & Signs(old).names else new.name
    other_ids = tuple(dict.fromkeys((*old.other_ids, *new.other_ids)))
    handout.student = Student(name, new.id or old.id, new.email or old.email, old.text, other_ids)
