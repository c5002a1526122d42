"""A homework folder and its hand-ins, made without running a notebook. Every answer is known."""

from pathlib import Path

from support import read_csv

from altq.experiments import DESK
from altq_book.cli import main
from altq_book.editions.private_files import ignore
from altq_book.homework.class_list.students import read_class
from altq_book.homework.record import RECORD, Handout, Record
from altq_book.homework.setting.handouts import file_stem
from altq_book.parameters.typed_answers import Answer

CLASS = """name,id,email,username
"A, Student",501,a@example.org,sa1
"B, Étudiant",502,b@example.org,e_b
"C, Student",503,c@example.org,sc3
"""
ANSWERS = [Answer("n_e", "3", "$n_e$", None, 1), Answer("rate", "8.3837", "The rate", 3, 2)]


def set_homework(class_list=CLASS):
    """Write the record of the folder hw, and return each student's code. The set has 3 points."""
    Path("class.csv").write_text(class_list, encoding="utf-8")
    record = Record("")
    for student in read_class(Path("class.csv")):
        stem = file_stem(student, [x.file for x in record.handouts])
        record.handouts.append(Handout(student, stem, DESK, {}, ANSWERS))
    for name in ("hw/key", "in"):
        Path(name).mkdir(parents=True, exist_ok=True)
    Path("hw", RECORD).write_text(record.text(), encoding="utf-8")
    ignore(Path("hw"), ["*"])
    return [x.code for x in record.handouts]


def answers(code, n_e="3", rate="8.38"):
    return f"handout = {code}\nn_e = {n_e}\nrate = {rate}\n"


def upload(name, content):
    path = Path("in", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())


def sheet(*options, source="in"):
    assert main(["mark", "hw", source, *options]) == 0
    return read_csv("hw/key/marks.csv")


def outcomes(*options, source="in"):
    """Each student's status and total, as in "marked 3"."""
    return [f"{row['status']} {row['total']}".strip() for row in sheet(*options, source=source)]
