"""Who has a handout already, and who is new."""

import pytest

from altq import ParameterError
from altq.experiments import DESK
from altq_book.homework.class_list.students import Student
from altq_book.homework.record import Handout
from altq_book.homework.setting.handouts import file_stem
from altq_book.homework.setting.late_students import known_students


def student(typed):
    """From "name/id/email/text"."""
    name, id, email, text = [*typed.split("/"), "", "", ""][:4]
    return Student(name, id, email, text or str(Student(name, id)))


def folder_of(*typed):
    return [Handout(student(x), f"set-{i}", DESK, {}) for i, x in enumerate(typed)]


def matched(handouts, *typed):
    """The number of each student's handout, or None for a newcomer."""
    found = known_students(students := list(map(student, typed)), handouts)
    return [handouts.index(found[x]) if x in found else None for x in students]


@pytest.mark.parametrize(
    ("before", "now", "expected"),
    [
        (["Student A"], ["Student A/1/a@x"], [0]),
        (["Student A/1"], ["student a"], [0]),
        (["Student A", "Student B"], ["B, Student/2", "A Student"], [1, 0]),
        (["Étudiant A"], ["A, Etudiant"], [0]),
        (["Student A/007"], ["Student A-B/7"], [0]),
        (["Studnet A/7"], ["Student A/7"], [0]),
        (["Student A/1001"], ["Student Z/1001.0"], [0]),
        (["Student A/1/a@x"], ["学生 甲/1/a@x"], [0]),
        (["Student A/1/a@x"], ["Student A/U77/A@x"], [0]),
        (["Student A/1"], ["Student A/2"], [None]),
        (["Student A//a@x"], ["Student A//b@x"], [None]),
        (["Student A"], ["Student B", "Student A B"], [None, None]),
        (["Student A"], ["A Student", "Student A"], [None, 0]),
        (["Student A"], ["Student A/2", "Student A"], [None, 0]),
        (["Student A/1", "Student A/2"], ["A, Student/2", "Student A/3"], [1, None]),
        (["Student A//home@x"], ["Student B//home@x", "A, Student//home@x"], [None, 0]),
        (["Student A//home@x"], ["Student B//home@x"], [None]),
        (["Student A/1"], ["Student B/1", "Student A/1"], [None, 0]),
    ],
)
def test_who_keeps_which_handout(before, now, expected):
    assert matched(folder_of(*before), *now) == expected


@pytest.mark.parametrize(
    ("before", "now", "message"),
    [
        (["Student A"], ["Student A/1", "Student A/2"], "might each be the Student A"),
        (["Student A/1", "Student A/2"], ["Student A"], "give the id or the email"),
        (["Student A/1"], ["Pupil B/1"], r"has the id of Student A \(1\)"),
        (["Student A/1"], ["Student B/1"], r"has the id of Student A \(1\)"),
        (["Student A/1", "Student B/2"], ["Student A/U1", "Student B/U2"], "with --id"),
    ],
)
def test_a_doubt_is_left_to_the_teacher(before, now, message):
    with pytest.raises(ParameterError, match=message):
        matched(folder_of(*before), *now)


def test_the_record_gains_ids_and_a_reversed_name_never_displaces_the_first():
    handouts = folder_of("Student A")
    assert matched(handouts, "A Student//a@x") == [0]
    assert matched(handouts, "A Student/2", "Student A/1") == [None, 0]
    assert handouts[0].student == Student("Student A", "1", "a@x")


def test_a_file_name_keeps_every_letter_and_nothing_else():
    assert file_stem(student("विद्यार्थी एक"), []) == "set-विद्यार्थी-एक"
    assert file_stem(Student("../Student: A", "1.5"), []) == "set-student-a-1-5"
    assert file_stem(student("Student A"), {"set-student-a"}) == "set-student-a-2"
    assert len(file_stem(student("𠀀" * 99), []).encode()) < 230


def test_a_long_file_name_keeps_her_id_and_no_other_name_changes():
    assert file_stem(student("a" * 46 + "/008"), []) == f"set-{'a' * 46}-008"
    assert file_stem(student("a" * 47 + "/008"), []) == f"set-{'a' * 46}-008"
    assert file_stem(student("a" * 60), []) == f"set-{'a' * 50}"
    assert file_stem(student(f"Student A/{'1' * 60}2"), []) == f"set-student-a-{'1' * 39}2"
