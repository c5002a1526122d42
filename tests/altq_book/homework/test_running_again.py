"""Nothing that was handed out is lost or changed."""

import json
import shutil
from pathlib import Path

import pytest
from support import altq, read_csv, replace_in, snapshot

from altq import ParameterError
from altq.problems import variant
from altq_book.homework.read_record import read_record


def run(text, *options, status=0):
    Path("list.csv").write_text(text, encoding="utf-8")
    return altq("problems", "list.csv", "--out", "hw", *options, status=status)


def sets(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).glob("*/set-*")}


@pytest.mark.slow
def test_a_newcomer_alone_and_then_the_whole_class(homework):
    Path("hw/students/set-student-c.html").write_text("the teacher's own")
    Path("hw/key/answers.csv").write_text("with my marks")
    before = sets("hw")
    said = run("name\nStudent C").stdout
    assert "Kept 2 handouts and added 1:\n  Student C: set-student-c-2" in said
    after = sets("hw")
    assert before.items() < after.items() and len(after) == len(before) + 4
    assert Path("hw/key/answers.csv").read_text() == "with my marks"
    assert read_record(homework).handouts[2].model == variant("Student C", "é")

    run("name;id\nC, Student;3\nB Étudiant;2\n=Student <i>A</i>;1", "--seed", "é")
    assert sets("hw") == after
    rows = read_csv("hw/key/answers-2.csv")
    assert [(row["id"], row["email"]) for row in rows] == [
        ("1", "a@example.org"),
        ("2", ""),
        ("3", ""),
    ]


@pytest.mark.slow
def test_a_newcomer_who_draws_a_variant_in_use_gets_the_next(homework):
    run("name,email\nÉtudiant B,b@example.org")
    run('name,email\n"../Étudiant, B",other@example.org')
    _, first, namesake = read_record(homework).handouts
    assert namesake.model == variant("../Étudiant, B", "é", [first.model]) != first.model
    assert namesake.file == f"{first.file}-2" and namesake.code != first.code


@pytest.mark.slow
def test_another_seed_sets_the_homework_aside(homework):
    Path("hw/notes.txt").write_text("mine")
    Path("hw-earlier").mkdir()
    before, record = sets("hw"), read_record(homework)
    said = run("name\nStudent C", "--seed", "").stdout
    assert "moved to hw-earlier-2." in said
    assert sets("hw-earlier-2") == before and read_record(Path("hw-earlier-2")) == record
    assert [x.model for x in read_record(homework).handouts] == [variant("Student C")]
    assert Path("hw/notes.txt").exists() and len(sets("hw")) == 4


def test_a_folder_that_the_teacher_emptied_holds_no_homework(homework):
    for name in ("students", "key"):
        shutil.rmtree(homework / name)
    assert read_record(homework) is None


def test_handouts_without_a_record_or_a_manifest_are_no_empty_folder(homework):
    for name in ("key/homework.json", "key/answers.csv", ".altq-manifest.json"):
        (homework / name).unlink()
    with pytest.raises(ParameterError, match="homework.json is missing"):
        read_record(homework)


@pytest.mark.slow
def test_a_file_that_is_gone_comes_back_unless_its_answers_changed(homework):
    before = sets("hw")
    for path in Path("hw/students").iterdir():
        path.unlink()
    record = json.loads(Path("hw/key/homework.json").read_text("utf-8"))
    record["students"][0]["answers"][0]["value"] = "99"
    Path("hw/key/homework.json").write_text(json.dumps(record))
    said = altq("problems", "class.csv", "--out", "hw").stderr
    assert "its answers have changed" in said
    gone = {Path("students", f"{record['students'][0]['file']}.{x}") for x in ("html", "ipynb")}
    assert sets("hw") == {path: x for path, x in before.items() if path not in gone}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 2', '"format": 3', "upgrade"),
        ('"students"', '"stu', "is damaged"),
        ('"file": "set-', '"file": "../set-', "is damaged"),
        ("", None, "homework.json is missing"),
    ],
)
def test_without_a_sound_record_nothing_is_touched(homework, old, new, message):
    if new:
        replace_in("hw/key/homework.json", old, new)
    else:
        Path("hw/key/homework.json").unlink()
    before = snapshot("hw")
    said = run("name\nStudent C", status=2).stderr
    assert message in said and snapshot("hw") == before
