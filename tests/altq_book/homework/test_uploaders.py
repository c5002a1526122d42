"""A mark belongs to the student who handed in the work, and to the attempt that should count."""

import shutil
from datetime import datetime
from pathlib import Path

import pytest
from marking import CLASS, answers, outcomes, set_homework, sheet, upload

from altq_book.homework.collecting.uploaders import uploads_in

pytestmark = pytest.mark.usefixtures("folder")

#: What each system may call a file from Étudiant B. Its number for her may be a classmate's id.
FROM_B = [
    "bétudiant_502_9001_{}",
    "betudiant_LATE_501_9001_{}",
    "submissions/b--etudiant_late_77_9001_{}",
    "_502_9001_{}",
    "étudiantnewname_502_9001_{}",
    "Étudiant B_501_assignsubmission_file/{}",
    "E\u0301tudiant B_7002_assignsubmission_file_/work/{}",
    "B Étudiant_7002_assignsubmission_file_{}",
    "Étudiant Middle B_7002_assignsubmission_file/{}",
    "501-40417 - Étudiant B - Mar 1, 2026 905 AM/{}",
    "88213-40417 - Étudiant B- 1 März 2026 0905 - {}",
    "Homework_1_e_b_attempt_2026-03-01-10-00-00_{}",
    "HW1_502_attempt_2026-03-01-10-00-00_{}",
    "HW1_b_attempt_2026-03-01-10-00-00_{}",
]
#: Names that she might give her file, which look like a system's for Student A.
DISGUISES = [
    "astudent_501_1_answers.txt",
    "Student A_501_assignsubmission_file_answers.txt",
    "1-1 - Student A - Mar 1, 2026 905 AM - answers.txt",
    "HW1_sa1_attempt_2026-03-01-10-00-00_answers.txt",
]


@pytest.mark.parametrize("name", FROM_B)
def test_her_own_file_is_marked_and_a_classmates_is_not(name):
    a, b, _ = set_homework()
    upload(name.format("answers.txt"), answers(b))
    assert outcomes() == ["missing", "marked 3", "missing"]
    assert "nobody" not in sheet()[1]["remarks"]
    for disguise in DISGUISES:
        shutil.rmtree("in")
        upload(name.format(disguise), answers(a))
        assert outcomes() == ["missing", "mismatch", "missing"], disguise
    rows = sheet()
    assert "the handout for A, Student (501)" in rows[1]["remarks"]
    assert "came from another student" in rows[0]["remarks"]


#: How a teacher, a form or a repository may file the work of Étudiant B.
FOLDERS = ["Étudiant B", "B, Etudiant", "etudiant_b", "BÉtudiant", "Étudiant Middle B", "Étudiant"]
FOLDERS += ["502", "000502", "e_b", "b", "b@example.org", "submitted/e_b/ps1", "problem-set-e_b"]
FOLDERS += ["2026-03-01 Étudiant B (late)", "Étudiant B/Student A", "week 1/502/1"]
FILES = ["e_b_{}", "502-{}", "Étudiant B - {}", "{} - Étudiant B", "b@example.org {}"]


@pytest.mark.parametrize("name", [*(f"{x}/{{}}" for x in FOLDERS), *FILES])
def test_any_path_that_names_her_wins_over_the_saved_name(name):
    a, b, _ = set_homework()
    upload(name.format("answers-a-student-501") + ".txt", answers(a, n_e="9"))
    assert outcomes() == ["missing", "mismatch", "missing"]
    upload("answers-a-student-501.txt", answers(a))
    upload(name.format("answers") + ".txt", answers(b))
    assert outcomes() == ["marked 3", "marked 3", "missing"]


@pytest.mark.parametrize("disguise", DISGUISES)
def test_her_folder_wins_over_a_name_that_looks_like_a_systems(disguise):
    upload(f"e_b/{disguise}", answers(set_homework()[0]))
    assert outcomes() == ["missing", "mismatch", "missing"]


@pytest.mark.parametrize(
    "name",
    ["b.txt", "1.txt", "answers (1).txt", "Homework 1/x.txt", "Spring 2026/x.txt", "20 26/x.txt"]
    + ["student/x.txt", "part b/x.txt", "answers-student-c-503 (1).txt"],
)
def test_a_path_that_names_nobody_else_clearly_leaves_it_to_the_code(name):
    students = "name,id,email\nStudent A,1,a@x.org\nStudent B,2026,b@x.org\nStudent C,503,c@x.org"
    upload(name, answers(set_homework(students)[2]))
    assert outcomes() == ["missing", "missing", "marked 3"]


@pytest.mark.parametrize("top", ["MATH 503", "sc3", "2026-1 - Queues - Spring 2026"])
def test_a_folder_of_several_students_work_is_nobodys_own(top):
    a, _, _, d = set_homework(CLASS + "Student D,504,,\n")
    upload(f"{top}/sa1/answers.txt", answers(a))
    upload(f"{top}/betudiant_502_1_answers.txt", answers(a))
    upload(f"{top}/answers-student-d-504.txt", answers(d))
    assert outcomes() == ["marked 3", "mismatch", "missing", "marked 3"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("answers-student-a - Hörer B", ["missing", "mismatch"]),  # without her middle name
        ("B Hörer - answers-student-a (1)", ["missing", "mismatch"]),
        ("Hoerer Middle B - answers-student-a", ["missing", "mismatch"]),
        ("Student_homework", ["marked 3", "missing"]),  # B's username is part of A's name
    ],
)
def test_a_name_as_a_form_or_a_student_writes_it(name, expected):
    a, _ = set_homework("name,username\nStudent A,\nHörer Middle B,student")
    upload(f"{name}.txt", answers(a))
    assert outcomes() == expected


def test_her_folder_is_hers_though_it_holds_two_copies():
    a, _, c = set_homework()
    upload("e_b/answers-a-student-501.txt", answers(a))
    upload("e_b/answers-c-student-503.txt", answers(c))
    assert outcomes() == ["missing", "mismatch", "missing"]


def test_a_namesakes_id_wins_over_the_saved_name():
    first, _ = set_homework("name,id\nStudent A,501\nStudent A,502")
    upload("502_answers-student-a-501.txt", answers(first))
    assert outcomes() == ["missing", "mismatch"]
    upload("Student A - answers-student-a-501.txt", answers(first))
    assert outcomes()[0] == "marked 3" and not sheet()[0]["remarks"]
    upload("Student A/x.txt", answers(first))
    assert "matches several students" in sheet()[0]["remarks"]


def test_a_classmates_file_spoils_neither_students_own():
    a, b, _ = set_homework()
    upload("astudent_501_1_a.txt", answers(a))
    upload("betudiant_502_2_a.txt", answers(a, n_e="9"))
    assert outcomes() == ["marked 3", "mismatch", "missing"]
    upload("betudiant_502_3_b.txt", answers(b, rate="1"))
    assert outcomes() == ["marked 3", "marked 1", "missing"]
    assert "earns no mark" in sheet()[1]["remarks"]


def test_an_uploader_who_is_not_in_the_class_is_noted(capsys):
    a, _, c = set_homework()
    upload("Student Z_503_assignsubmission_file/a.txt", answers(a, n_e="9"))
    upload("answers_502_03_01.txt", answers(c))  # a name of the teacher's own, with B's id in it
    assert outcomes() == ["marked 2", "missing", "marked 3"]
    assert "Student Z (503), matches nobody" in capsys.readouterr().out
    upload("Student A_1_assignsubmission_file/a.txt", answers(a))
    assert outcomes()[0] == "marked 3" and "passed over" in sheet()[0]["remarks"]


def test_namesakes_are_told_apart_by_id_or_else_by_their_codes(capsys):
    first, second, other = set_homework("name,id\nStudent A,501\nStudent A,502\nStudent C,503")
    upload("astudent_502_1_a.txt", answers(first))
    assert outcomes() == ["missing", "mismatch", "missing"]
    Path("in/astudent_502_1_a.txt").unlink()
    upload("1-9 - Student A - Mar 1, 2026 905 AM/a.txt", answers(second))
    upload("2-9 - Student A - Mar 2, 2026 905 AM/a.txt", answers(other))
    assert outcomes() == ["missing", "marked 3", "missing"]
    assert "This student or a namesake uploaded" in sheet()[0]["remarks"]
    upload("2-9 - Student A - Mar 2, 2026 905 AM/a.txt", answers(second, n_e="9"))
    assert outcomes("--keep", "latest")[1] == "repeated"


def test_moodles_anonymous_participants_are_known_from_its_worksheet():
    a, _ = set_homework("Identifier,Full name\nParticipant 71,Student A\nParticipant 72,Student B")
    upload("Participant_72_assignsubmission_file/a.txt", answers(a))
    assert outcomes() == ["missing", "mismatch"]


def test_canvas_says_who_was_late(capsys):
    a, b, _ = set_homework()
    upload("astudent_LATE_501_1_a.txt", answers(a))
    upload("betudiant_502_2_not_LATE_.txt", answers(b))
    assert ["late" in row["remarks"] for row in sheet()] == [True, False, False]
    assert "Late:\n  A, Student (501)" in capsys.readouterr().out


def receipt(name, text="There is no student submission text data for this assignment."):
    return (
        f"Name: {name}\nAssignment: HW1\nDate Submitted: 1 March 2026\n\nSubmission Field:\n{text}"
        "\n\nComments:\nNone.\n\nFiles:\n\tOriginal filename: answers-501.txt\n"
    )


def test_blackboards_receipt_is_skipped_unless_it_has_the_answers_or_is_all_there_is(capsys):
    a, b, _ = set_homework()
    stamp = "attempt_2026-03-01-10-00-00"
    upload(f"HW1_sa1_{stamp}.txt", receipt("Student A (sa1)"))
    upload(f"HW1_sa1_{stamp}_a.txt", answers(a))
    pasted = "<p>" + answers(b, n_e="").replace("\n", "<br />") + "</p>"
    upload(f"HW1_e_b_{stamp}.txt", receipt("Étudiant B (e_b)", pasted))
    assert outcomes() == ["marked 3", "marked 2", "missing"]
    assert f"{stamp}.txt" not in capsys.readouterr().out
    upload(f"HW1_sc3_{stamp}.txt", receipt("Student C (sc3)", "Sorry"))
    assert outcomes()[2] == "unreadable"


def test_blackboards_receipt_names_a_student_whose_username_is_not_in_the_list():
    a, _ = set_homework("name\nStudent A\nStudent B")
    upload("HW1_x9_attempt_2026-03-01-10-00-00.txt", receipt("Student B (x9)"))
    upload("HW1_x9_attempt_2026-03-01-10-00-00_a.txt", answers(a))
    assert outcomes() == ["missing", "mismatch"]


def test_brightspaces_index_is_skipped(capsys):
    a, b, _ = set_homework()
    upload("1-9 - Student A - Mar 1, 2026 905 AM/a.txt", answers(a))
    upload("index.html", f"<html><p>A comment by Student A: {answers(b)}</p></html>")
    assert outcomes() == ["marked 3", "missing", "missing"]
    assert "index" not in capsys.readouterr().out


BLACKBOARD = ["02-28-23-59-59", "03-01-09-05-00", "03-01-13-05-00"]
BRIGHTSPACE = ["Feb 28, 2026 1159 PM", "Mar 1, 2026 905 AM", "Mar 1, 2026 105 PM"]


@pytest.mark.parametrize(
    "names",
    [
        [f"HW1_sa1_attempt_2026-{x}_a.txt" for x in BLACKBOARD],
        [f"1-9 - Student A - {x}/a.txt" for x in BRIGHTSPACE],
    ],
    ids=["Blackboard", "Brightspace"],
)
def test_keep_chooses_among_dated_attempts(names):
    a, *_ = set_homework()
    for name, typed in zip(names, [{"rate": "1"}, {}, {"n_e": "1"}], strict=True):
        upload(name, answers(a, **typed))
    assert outcomes()[0] == "repeated"
    assert outcomes("--keep", "latest")[0] == "marked 2"
    assert outcomes("--keep", "best")[0] == "marked 3"
    upload(names[2].replace("a.txt", "b.txt"), answers(a, rate="1"))  # one attempt, two answers
    assert outcomes("--keep", "latest")[0] == "repeated"


@pytest.mark.parametrize("keep", ["latest", "best"])
def test_without_dates_a_conflict_is_left_to_the_teacher(keep):
    a, *_ = set_homework()
    upload("astudent_501_1_a.txt", answers(a))
    upload("astudent_501_2_a.txt", answers(a, n_e="9"))
    assert outcomes("--keep", keep)[0] == "repeated"


def test_an_attempt_that_may_be_the_best_is_shown_to_the_teacher():
    a, *_ = set_homework()
    upload("HW1_sa1_attempt_2026-03-01-10-00-00_a.txt", answers(a, rate="8.38 or so, says 1 book"))
    upload("HW1_sa1_attempt_2026-03-02-10-00-00_a.txt", answers(a, n_e="9"))
    assert outcomes("--keep", "best")[0] == "check 1"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mar 1, 2026 1205 AM", (3, 1, 0, 5)),
        ("March 11, 2026 1205\u202fPM", (3, 11, 12, 5)),
        ("01 September, 2026 9_05 p.m.", (9, 1, 21, 5)),
        ("1 Dec 2026 2105", (12, 1, 21, 5)),
        ("1 févr. 2026 2105", None),
        ("Feb 30, 2026 905 AM", None),
    ],
)
def test_brightspaces_dates(text, expected):
    (found,) = uploads_in(f"1-9 - Student A-B - {text}", True, {})
    assert (found.name, found.date) == ("Student A-B", expected and datetime(2026, *expected))
