"""Class lists as course systems and spreadsheets export them."""

from pathlib import Path

import openpyxl
import pytest

from altq_book.cli import main

BOTH = ["Student A\t1001\ta@example.org", "Student B\t1002\tb@example.org"]
WITH_IDS = ["Student A\t1001", "Student B\t1002"]
NAMES = ["Student A", "Student B"]


@pytest.fixture
def listed(folder, capsys):
    """The status, the lines and the notes of --list, which must write nothing."""

    def run(content, *options):
        if content is not None:
            data = content if isinstance(content, bytes) else content.encode()
            Path("class.xls").write_bytes(data)
        status = main(["problems", "class.xls", "--list", *options])
        assert [path.name for path in folder.iterdir()] == ["class.xls"]
        out, err = capsys.readouterr()
        return status, out.splitlines(), err

    return run


LISTS = {
    "Canvas": (
        "Student,ID,SIS User ID,Section,HW (7)\n  Points Possible,,,,10\n"
        '"A, Student",1001,U1,S,9\n"Student, Test",1999,,S,',
        ["A, Student\t1001"],
        [2, 4],
    ),
    "Moodle": (
        '"First name","Last name","ID number",Institution,"Email address","Course total"\n'
        "Student,A,1001,,a@example.org,56.00\nStudent,B,1002,,b@example.org,-",
        BOTH,
        [],
    ),
    "Blackboard": (
        '"Last Name"\t"First Name"\t"Username"\t"Student ID"\n"A"\t"Student"\t"sa"\t""\n'
        '"B_PreviewUser"\t"Teacher"\t"t_previewuser"\t""'.encode("utf-16"),
        ["Student A\tsa"],
        [3],
    ),
    "Brightspace": (
        "OrgDefinedId,Username,Last Name,First Name,Email,End-of-Line Indicator\n"
        "#007,#sa,A,Student,a@example.org,#",
        ["Student A\t007\ta@example.org"],
        [],
    ),
    "Classroom": (
        "Last Name,First Name,Email Address,HW\nDate,,,Sep 1\nPoints,,,100\n"
        "A,Student,a@example.org,8\nClass average,,,8",
        ["Student A\t\ta@example.org"],
        [2, 3, 5],
    ),
    "Gradescope": (
        "Name,SID,Email\nStudent A,1,a@example.org\nStudent A,2,b@example.org",
        ["Student A\t1\ta@example.org", "Student A\t2\tb@example.org"],
        [],
    ),
    "GitHub": (
        "identifier,github_username,github_id,name\nStudent A,sa,1,Student A\nStudent B,,,",
        NAMES,
        [],
    ),
    "GitHub, none linked": ("identifier,github_username,name\nStudent A,,", ["Student A"], []),
    "nbgrader": ("id,first_name,last_name\nsa,Student,A\nsb,,", ["Student A\tsa", "sb\tsb"], []),
    "name and surname": ("Name,Surname\nStudent,A\nStudent B,B", NAMES, []),
    "German": ("Name;Vorname;Matrikelnummer\nA;Student;1,5\nSumme;;", ["Student A\t1,5"], [3]),
    "titles": (
        "Name,Queues 101\nTerm,Spring\n\nname,mark\nStudent A,5\nStudent B\nTotal,5\nMax,5\n,5",
        NAMES,
        [1, 2, 7, 8, 9],
    ),
    "pages": (
        "Student #,Full name\n1001,Student A\n,Page 1 of 2\nStudent #,Full name\n1002,Student B\n"
        "1001,Student A\n,Printed on 1 March",
        WITH_IDS,
        [3, 4, 6, 7],
    ),
    "roles": (
        "Name,Role,Status\nStudent A,Student,\nStudent B,Student,\nTeacher A,Teacher,\n"
        "Student C,Student,Withdrawn",
        NAMES,
        [4, 5],
    ),
    "first names": ("name\nMax\nMin", ["Max", "Min"], []),
    "commas": ("name\nA, Student\nB, Student", ["A, Student", "B, Student"], []),
    "no header": ("Student A\nStudent B\n", NAMES, []),
    "no header, ids": ("1,Student A,1001,a@example.org\n2,Student B,1002,b@example.org", BOTH, []),
    "no header, marks": ("Queues 101\nStudent A,5\nStudent B,7\n2 students,", NAMES, [1, 4]),
    "no header, split": ("1001;Student;A\n1002;Student;B", WITH_IDS, []),
    "no header, title": ("Spring queues\n\nStudent A\nStudent B", NAMES, [1]),
}


@pytest.mark.parametrize(("content", "students", "skipped"), LISTS.values(), ids=LISTS)
def test_a_list_gives_its_students_and_a_note_on_every_other_row(
    listed, content, students, skipped
):
    status, lines, notes = listed(content)
    assert (status, lines) == (0, students) and "names from" in notes
    assert notes.count("skipped") == len(skipped)
    assert all(f"line {number}: skipped" in notes for number in skipped)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Elev Åsa Öö"),
        ("cp1252", "Étudiant Núñez"),
        ("cp1250", "Słuchacz Żółty"),
        ("cp1250", "Posluchač Třetí"),
        ("cp1251", "Студент Первый"),
        ("cp1253", "Φοιτητής Πρώτος"),
        ("cp1254", "Öğrenci Beş"),
        ("cp932", "学生 一郎"),
        ("gb18030", "学生甲"),
        ("mac-roman", "Schüler Fünf"),
    ],
)
def test_a_code_page_is_never_guessed(listed, encoding, name):
    data = f"name\n{name}\n".encode(encoding)
    status, lines, said = listed(data)
    assert (status, lines) == (2, []) and "class.xls, line 2: " in said and "--encoding" in said
    assert listed(data, "--encoding", encoding)[:2] == (0, [name])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_wins_over_the_option(listed, encoding):
    data = "name\nÉtudiant B".encode(encoding)
    assert listed(data, "--encoding", "cp1250")[:2] == (0, ["Étudiant B"])


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Who,Code\nStudent A,1", "", "1 'Who', 2 'Code'. Say which with --name"),
        ("Inscrits\nStudent A\nStudent B", "", "1 'Inscrits'"),
        ("colour,size\nred,large", "", "1 'colour', 2 'size'"),
        ("First name,id\nStudent,1", "", "1 'First name', 2 'id'"),
        ("name\nStudent A", "--id number", "--id number: there is no such column"),
        ("name\nStudent A\nstudent a", "", "line 3: 'student a' is given twice"),
        ("name,id\nA, Student,1", "", "line 2: the header has 2 cells and this row has 3"),
        ('name,id\n"Student A,1\nStudent B,2', "", "never closed"),
        ("name\nÃ©tudiant A", "", "line 2: the name 'Ã©tudiant A' is garbled"),
        ("name\nS?uchacz A", "", "garbled"),
        ("name,id\nStudent A,2.02E+11", "", "rounded the id"),
        ("name\n", "", "no students"),
        ("name\nTotal", "", "0 students"),
        ("", "", "empty"),
        ("name\nÉtudiant A", "--encoding cp1252", "which needs no --encoding"),
        ("name\nStudent A".encode("utf-16-le"), "", "add --encoding utf-16-le"),
        (b"name\n\xe9", "--encoding ascii", "line 2: this is not ascii text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "", "save it as .xlsx"),
        ("<table><tr><td>name", "", "save it as .xlsx"),
        (b"PK\x03\x04 cut short", "", "not a readable .xlsx"),
    ],
    ids=lambda x: str(x)[:20],
)
def test_a_refusal_names_its_cause(listed, content, options, message):
    status, lines, said = listed(content, *options.split())
    assert (status, lines) == (2, []) and message in said


@pytest.mark.parametrize("columns", [("P", "Q", "code", "Post"), ("3", "2", "1", "4")])
def test_options_name_the_columns(listed, columns):
    options = [
        x
        for pair in zip(("--name", "--name", "--id", "--email"), columns, strict=True)
        for x in pair
    ]
    text = "Code,Q,P,Post\n1001,A,Student,a@example.org\n1002,B,Student,b@example.org"
    assert listed(text, *options)[:2] == (0, BOTH)


def test_a_workbook(listed):
    book = openpyxl.Workbook()
    book.active.append(["About this export"])
    for title, rows in {
        "Monday": [["Student A", 7], ["Student B", 1002.0]],
        "Friday": [["C", 3]],
    }.items():
        sheet = book.create_sheet(title)
        for row in [["Queues"], [], ["Name", "Student ID"], *rows, ["Total", "=SUM(B4:B5)"]]:
            sheet.append(row)
    book["Monday"]["B4"].number_format = "0000"
    book.save("class.xls")
    status, lines, notes = listed(None)
    assert (status, lines) == (0, ["Student A\t0007", "Student B\t1002"])
    assert "row 6: skipped 'Total'" in notes and "'Friday'; --sheet" in notes
    assert listed(None, "--sheet", "Friday")[1] == ["C\t3"]
    assert "did you mean 'Friday'" in listed(None, "--sheet", "Fryday")[2]
