"""From a student's typing, in her page or her notebook, to the teacher's sheet."""

import csv
import os
import shutil
from pathlib import Path

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from nbclient import NotebookClient
from support import read_csv

from altq_book.cli import main
from altq_book.homework.read_record import read_record


@pytest.fixture
def students(homework):
    Path("in").mkdir()
    return read_record(homework).handouts


def right(handout):
    """Her answers to three digits, from the table of `altq.problems.answers`."""
    return {name: f"{x:.3g}" for name, x in handout.results.items()}


def hand_in(path, handout, encoding="utf-8", **changes):
    lines = [f"{name} = {x}" for name, x in {**right(handout), **changes}.items()]
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text("\r\n".join([f"handout = {handout.code}", *lines]), encoding=encoding)


def marks():
    assert main(["mark", "hw", "in"]) == 0
    return read_csv("hw/key/marks.csv")


def test_a_student_types_into_her_page(students, browser):
    handout, errors = students[1], []
    page = browser.new_page(viewport={"width": 375, "height": 667}, color_scheme="dark")
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(Path(f"hw/students/{handout.file}.html").absolute().as_uri())
    for name, text in {**right(handout), "n_s": ""}.items():
        page.locator(f"[name={name}]").fill(text.replace(".", ","))
    page.reload()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save my answers").click()
    assert download.value.suggested_filename == "answers-étudiant-b.txt"
    download.value.save_as("in/renamed by a course system")
    assert "8 of 9" in page.get_by_role("status").inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert not Axe().run(page).response["violations"] and not errors
    page.close()
    missing, row = marks()
    assert (row["total"], row["out of"], row["remarks"]) == ("8", "9", "n_s is blank.")
    assert (missing["id"], missing["email"]) == ("1", "a@example.org")
    assert (missing["status"], missing["total"]) == ("missing", "")


def test_a_student_types_into_her_notebook(students, capsys):
    handout = students[0]
    notebook = nbformat.read(f"hw/students/{handout.file}.ipynb", 4)
    for name, text in {**right(handout), "q_e": f"{handout.results['q_e']:.1%}"}.items():
        form = notebook.cells[-1]
        form.source = form.source.replace(f"\n{name} = ", f"\n{name} = {text}")
    notebook.cells.insert(-1, nbformat.v4.new_code_cell("print(m.n_e)"))
    NotebookClient(notebook, resources={"metadata": {"path": "in"}}).execute()
    assert notebook.cells[-2].outputs[0].text == f"{handout.model.n_e}\n"
    assert os.listdir("in") == ["answers-student-i-a-i-1.txt"] and marks()[0]["total"] == "9"

    notebook.cells.append(nbformat.v4.new_code_cell("n_e = 99; open('executed', 'w')"))
    nbformat.write(notebook, "in/mine.ipynb")
    shutil.copy(f"hw/students/{handout.file}.ipynb", "in/untouched.ipynb")
    assert marks()[0]["total"] == "9" and "Repeated:" in capsys.readouterr().out
    Path("in", handout.handin).unlink()
    assert marks()[0]["total"] == "9" and not list(Path().rglob("executed"))


def test_repeated_and_unreadable_files_are_listed_and_stop_nothing(students, capsys):
    first, second = students
    hand_in("in/Monday/a.txt", first, "utf-16")
    hand_in("in/Tuesday/a.txt", first, n_e="0")
    bad = {
        f"7_{second.file}.html": Path(f"hw/students/{second.file}.html").read_bytes(),
        "photo\x1b[2J.jpg": b"\xff\xd8\xff\0\0\x10",
        "all.zip": b"PK\x03\x04",
        "empty.txt": b"",
        "deep.ipynb": b'{"cells": ' + b"[" * 10**5,
        "cut.ipynb": b'{"cells": [{"source": 1}]}',
        "essay.txt": b"n_e = 5",
        "last-year.txt": b"handout = 0123456789\nn_e = 5",
        "two.txt": f"handout = {first.code}\nhandout = {second.code}".encode(),
    }
    for name, content in {**bad, ".DS_Store": b"\0"}.items():
        Path("in", name).write_bytes(content)
    Path("in/link.txt").symlink_to("../hw/key/answers.csv")
    os.mkfifo("in/pipe")
    rows = marks()
    assert [(row["status"], row["total"]) for row in rows] == [("repeated", ""), ("unreadable", "")]
    said = capsys.readouterr().out
    assert "Monday/a.txt has 9, Tuesday/a.txt has 8" in said and "\x1b" not in said
    assert said.partition("Unreadable:\n")[2].count("\n  ") + 1 == len(bad) + 2


def test_a_students_text_stays_text(students):
    attack = '=cmd|"/c calc"!A1;=1+1;"@SUM(1)\t+2'
    hand_in("in/=HYPERLINK(1).txt", students[0], n_e=attack, n_s="__import__('os').mkdir('x')")
    row = marks()[0]
    assert row["total"] == "7" and row["remarks"].count("is not a number") == 2
    for delimiter in ",;\t":
        with open("hw/key/marks.csv", encoding="utf-8-sig", newline="") as file:
            cells = [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.lstrip('" ').startswith(tuple("=+-@"))]
    assert not Path("x").exists()


def test_a_sheet_is_replaced_only_while_it_is_unedited(students):
    for _ in range(2):
        assert main(["mark", "hw", "in", "--out", "term/marks.csv"]) == 0
        hand_in("in/a.txt", students[0])
    assert read_csv("term/marks.csv")[0]["total"] == "9"
    Path("term/marks.csv").write_text("with marks for the reasoning")
    assert main(["mark", "hw", "in", "--out", "term/marks.csv"]) == 0
    assert Path("term/marks.csv").read_text() == "with marks for the reasoning"
    assert read_csv("term/marks-2.csv")[0]["total"] == "9"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("in hw", "in is not a folder that 'altq problems' wrote"),
        ("hw class.csv", "class.csv is neither a folder nor a whole .zip file"),
        ("hw nowhere", "there is no such folder or file"),
        ("hw in --column 3", "give that with --gradebook"),
        ("hw in --gradebook class.csv --column 3", "name that with --out"),
        ("hw in --out marks.xlsx", "end its name with .csv"),
    ],
)
def test_a_wrong_argument(students, capsys, words, message):
    assert main(["mark", *words.split()]) == 2 and message in capsys.readouterr().err
