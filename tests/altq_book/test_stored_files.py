"""What users stored with earlier releases. Their editions and links are tested in a browser."""

import json
import math
import shutil
from pathlib import Path

import pytest
from support import STORED_BY_0059C1F, STORED_BY_3D395E5, STORED_BY_88FF9D2, altq, read_csv

from altq import ParameterError
from altq.problems import variant
from altq_book.execution.find_notebooks import find
from altq_book.homework.assigned_variants import read_record
from altq_book.inputs.error_locations import by_name
from altq_book.inputs.parameter_files import read_parameter_file
from altq_book.inputs.parameter_tables import read_table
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
    rows = read_table(Path("table.csv"), ["name", "lam", "r"])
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


def test_the_seed_of_a_homework_folder_is_known_by_its_variants():
    record = read_record(Path("homework"))
    assert record.has_seed("spring") and not record.has_seed("") and not record.has_seed("autumn")


def test_its_table_of_answers_may_have_been_through_a_spreadsheet():
    table, before = Path("homework/key/answers.csv"), read_record(Path("homework"))
    header, row = table.read_text("utf-8-sig").replace(",", ";").replace(".", ",").splitlines()
    table.write_text(f"{header};mark\n{row};9\n;;;\n", encoding="cp1252")
    assert read_record(Path("homework")) == before
    table.write_text(f"{header}\n{row.replace('set-student-a', 'set-student-b')}\n")
    with pytest.raises(ParameterError, match="has lost the row of set-student-a"):
        read_record(Path("homework"))


@pytest.mark.parametrize("release", [STORED_BY_3D395E5, STORED_BY_0059C1F], ids=lambda x: x.name)
def test_homework_of_format_2_is_marked(tmp_path, release):
    shutil.copytree(release, tmp_path / "2")
    altq("mark", "homework", "hand-ins", cwd=tmp_path / "2")
    (row,) = read_csv(tmp_path / "2/homework/key/marks.csv")
    assert (row["id"], row["total"], row["out of"]) == ("1001", "7", "9")
