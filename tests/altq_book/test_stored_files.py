"""What users stored with earlier releases. Their editions and links are tested in a browser."""

import json
import math
import shutil
from pathlib import Path

import pytest
from support import (
    STORED_BY_0059C1F,
    STORED_BY_3D395E5,
    STORED_BY_88FF9D2,
    altq,
    read_csv,
    replace_in,
)

from altq import ParameterError
from altq.problems import variant
from altq_book.execution.find_notebooks import find
from altq_book.homework import upgrade
from altq_book.homework.class_list.students import read_class
from altq_book.homework.read_record import read_record
from altq_book.homework.setting.late_students import known_students
from altq_book.parameters.entries import by_name
from altq_book.parameters.files.parameter_files import read_parameter_file
from altq_book.parameters.files.parameter_tables import read_table
from altq_book.results.folders import files, unedited_files


@pytest.fixture(autouse=True)
def stored(folder):
    shutil.copytree(STORED_BY_88FF9D2, folder, dirs_exist_ok=True)


def test_a_parameter_file():
    notebook = find("figure-3")
    entries = read_parameter_file(Path("parameters.yaml"), notebook.defaults)
    values = notebook.values(by_name(entries, notebook.defaults))
    assert values == {**notebook.defaults, "lam": [1 / 3, 3], "r": -math.inf, "B": 0.1}


def test_a_table():
    rows = read_table(Path("table.csv"), ["name", "lam", "r"], "utf-8", [])
    assert [{entry.name: entry.value for entry in row} for row in rows.values()] == [
        {"name": "quiet", "lam": "4.5", "r": "-inf"},
        {"name": "busy", "lam": "9"},
    ]


def test_a_run_repeats_from_its_record_into_its_own_folder():
    assert unedited_files(Path("run"), "run of small") == set(files(Path("run")))
    altq("run", "small.ipynb", "-f", "run/record.json", "--out", "run")
    assert json.loads(Path("run/record.json").read_text())["parameters"] == {"x": 3}


def test_a_homework_folder_takes_a_newcomer_and_its_student_keeps_all_she_had():
    assert unedited_files(Path("homework"), "problem sets") == set(files(Path("homework")))
    (before,) = read_csv("homework/key/answers.csv")
    handouts = {path: path.read_bytes() for path in Path("homework").glob("*/set-*")}
    Path("class.csv").write_text('name,id\nStudent B,2\n"A, Student",1\n')
    altq("problems", "class.csv", "--seed", "spring", "--out", "homework")
    after, newcomer = read_csv("homework/key/answers.csv")
    assert {name: after[name] for name in before} == {**before, "name": "Student A (1)"}
    assert len(handouts) == 4 and all(path.read_bytes() == x for path, x in handouts.items())
    assert float(newcomer["R"]) == variant("Student B (2)", "spring").R
    assert read_record(Path("homework")).seed == "spring" and len(files(Path("homework"))) == 12
    assert "*" in Path("homework/.gitignore").read_text().split()


def upgraded(students=(), seed=None):
    upgrade.fill_in(record := read_record(Path("homework")), students, seed)
    return record


def test_the_seed_of_a_homework_folder_is_known_by_its_variants():
    seeds = [upgraded(seed=x).seed for x in ("spring", "", "autumn", None)]
    assert seeds == ["spring", None, None, None]


def test_its_table_of_answers_may_have_been_through_a_spreadsheet():
    table, before = Path("homework/key/answers.csv"), read_record(Path("homework"))
    header, row = table.read_text("utf-8-sig").replace(",", ";").replace(".", ",").splitlines()
    table.write_text(f"{header};mark\n{row};très bien\n;;;\n", encoding="cp1252")
    assert read_record(Path("homework"), "cp1252") == before
    with pytest.raises(ParameterError, match="answers.csv, line 2: .* add --encoding"):
        read_record(Path("homework"))
    table.write_text(f"{header}\n{row.replace('set-student-a', 'set-student-b')}\n")
    with pytest.raises(ParameterError, match="has lost the row of set-student-a"):
        read_record(Path("homework"))


def class_with(name_in_the_table, class_list):
    replace_in("homework/key/answers.csv", "Student A,", f"{name_in_the_table},")
    Path("class.csv").write_text(class_list, "utf-8")
    return read_class(Path("class.csv"))


@pytest.mark.parametrize(
    ("before", "class_list", "now"),
    [
        ("Student", "name,surname\nPupil,B\nStudent,A", "Student A"),
        ("Student", "name,surname\nStudent,A\nStudent,", "Student"),
        ("S³uchacz A (1)", "name,id\nSłuchacz A,1", "Słuchacz A (1)"),
        ("Ñòóäåíò", "name\nСтудент", "Студент"),
        ("Student (A)", "name,id\nStudent (A),1", "Student (A) (1)"),
        ("Student (A)", "name\nStudent (A)", "Student (A)"),
    ],
)
def test_a_name_that_format_1_misread_is_corrected_and_keeps_its_handout(before, class_list, now):
    students = class_with(before, class_list)
    (handout,) = upgraded(students).handouts
    assert known_students(students, [handout]) == {students[-1]: handout}
    assert (str(handout.student), handout.student.text) == (now, before)


def test_half_a_name_that_fits_two_students_is_left_to_the_teacher():
    class_with("Student", "name,surname\nStudent,A\nStudent,B")
    said = altq("problems", "class.csv", "--out", "homework", status=2).stderr
    assert "might each be the Student who has the handout" in said
    assert "*" in Path("homework/.gitignore").read_text().split()


@pytest.mark.parametrize("release", [STORED_BY_3D395E5, STORED_BY_0059C1F], ids=lambda x: x.name)
def test_homework_of_format_2_is_marked(tmp_path, release):
    shutil.copytree(release, tmp_path / "2")
    altq("mark", "homework", "hand-ins", cwd=tmp_path / "2")
    (row,) = read_csv(tmp_path / "2/homework/key/marks.csv")
    assert (row["id"], row["total"], row["out of"]) == ("1001", "7", "9")
