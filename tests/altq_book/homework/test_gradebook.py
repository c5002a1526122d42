"""The upload gives each student her own mark, and can change no other grade."""

import csv
import io
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from marking import answers, set_homework, upload
from support import snapshot

from altq_book.cli import main
from altq_book.homework.gradebook.export import Export

# An export, its column, and the upload. Student A has 3 of 3, Étudiant B has 2, and C has no mark.
EXPORTS = {
    "Canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Integration ID,Section,Email,Notes,Quiz (1),"
        "Homework 1 (4711),Current Score\n"
        ",,,,,,,,,Manual Posting,\n"
        "    Points Possible,,,,,,,,5.00,10.00,(read only)\n"
        '"C, Student",503,S3,sc3,,OR 1,,,4.00,1.50,80\n'
        '"B, Étudiant",502,S2,e_b,,OR 1,,shy,,,\n'
        '"A, Student",501,S1,sa1,,OR 1,a@example.org,,EX,,\n'
        '"Student, Test",599,,abcdef,,OR 1,,,,,\n',
        "Homework 1",
        "Student,ID,SIS User ID,SIS Login ID,Integration ID,Section,Homework 1 (4711)\n"
        "Points Possible,,,,,,10.00\n"
        '"B, Étudiant",502,S2,e_b,,OR 1,6.67\n"A, Student",501,S1,sa1,,OR 1,10\n',
    ),
    "Canvas with split names, a title and decimal commas": (
        "Grades\n\nLastName;FirstName;ID;Section;Q (2);HW (1)\nPoints Possible;;;;1;2,50\n"
        "A;Student;501;X;;\nB;Étudiant;502.0;X;1;\n",
        "HW",
        "LastName;FirstName;ID;Section;HW (1)\nPoints Possible;;;;2,50\n"
        "A;Student;501;X;2,5\nB;Étudiant;502.0;X;1,67\n",
    ),
    "Blackboard": (
        '"Last Name","First Name","Username","Student ID","Availability",'
        '"Q [Total Pts: 1 Score] |1","HW1 [Total Pts: 3 Score] |12345","Feedback to Learner"\r\n'
        '"A","Student","sa1","9001","Yes","1","Needs Grading",""\r\n'
        '"C","Student","sc3","9003","Yes","1","",""\r\n',
        "HW1 [Total Pts: 3 Score] |12345",
        '"Last Name","First Name","Username","Student ID","HW1 [Total Pts: 3 Score] |12345"\r\n'
        '"A","Student","sa1","9001","3"\r\n',
    ),
    "Blackboard in German": (
        "Nachname\tVorname\tBenutzername\tVerfügbarkeit\tHA [Gesamtpunktzahl: 6 Punkte] |1\n"
        "A\tStudent\tsa1\tJa\t\n",
        "HA",
        "Nachname\tVorname\tBenutzername\tHA [Gesamtpunktzahl: 6 Punkte] |1\nA\tStudent\tsa1\t6\n",
    ),
    "Brightspace": (
        "OrgDefinedId,Username,Email,Q Points Grade,"
        "HW1 Points Grade <Numeric MaxPoints:30 Weight:5>,"
        "End-of-Line Indicator\r\n#000501,#x1,,,,#\r\n#000503,#x3,,1,,#\r\n#000502,#x2,,,,#",
        "5",
        "OrgDefinedId,Username,HW1 Points Grade <Numeric MaxPoints:30 Weight:5>,"
        "End-of-Line Indicator\r\n#000501,#x1,30,#\r\n#000502,#x2,20,#\r\n",
    ),
    "Moodle": (
        'Identifier,"Full name",Status,Grade,"Maximum grade","Grade can be changed",'
        '"Last modified (submission)","Last modified (grade)","Feedback comments"\n'
        '"Participant 502","Student A",Submitted,,100.00,Yes,-,-,"Two\nlines, ""ok"""\n'
        '"Participant 501","Étudiant B",Submitted,,100.00,Yes,-,"1 March 2027, 9:00 AM",=1+1\n',
        "grade",
        "Identifier,Full name,Grade,Last modified (grade)\nParticipant 502,Student A,100,-\n"
        'Participant 501,Étudiant B,66.67,"1 March 2027, 9:00 AM"\n',
    ),
    "Moodle in Italian": (
        "Identificativo,Nome,Valutazione,Valutazione massima,Ultima modifica (valutazione),"
        'Commenti\nPartecipante 7,Étudiant B,,"10,00",-,\n',
        "3",
        "Identificativo,Nome,Valutazione,Ultima modifica (valutazione)\n"
        'Partecipante 7,Étudiant B,"6,67",-\n',
    ),
    "Moodle with its columns moved": (
        '"Maximum Grade",Grade,"Full name"\n6.00,,"Student A"\n6.00,,"Étudiant B"\n',
        "Grade",
        '"Grade","Full name"\n"6","Student A"\n"4","Étudiant B"\n',
    ),
    "Moodle's whole gradebook": (
        "First name,Last name,Quiz: Q (Real),Assignment: HW (Real)\nStudent,A,-,-\nStudent,C,1,-\n",
        "4",
        "First name,Last name,Assignment: HW (Real)\nStudent,A,3\n",
    ),
    "her own table": (
        "My marks\n\nname\tQ\tHW\nStudent A\t1\t\nStudent C\t\t1\nÉtudiant B\t\t\n",
        "3",
        "My marks\n\nname\tQ\tHW\nStudent A\t1\t3\nStudent C\t\t1\nÉtudiant B\t\t2\n",
    ),
}


@pytest.fixture
def codes(folder):
    a, b, c = set_homework()
    upload("a.txt", answers(a))
    upload("b.txt", answers(b, n_e="9"))
    return a, b, c


def command(export, column="HW", *options, out="copy.csv"):
    Path("export.csv").write_bytes(export if isinstance(export, bytes) else export.encode())
    words = ["--gradebook", "export.csv", "--column", column, "--out", out, *options]
    return main(["mark", "hw", "in", *words])


def filled(export, column="HW", *options):
    assert command(export, column, *options) == 0
    return Path("copy.csv").read_text("utf-8")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("system", EXPORTS)
def test_the_upload_has_the_marks_and_what_its_system_needs(codes, system, encoding, capsys):
    text, column, expected = EXPORTS[system]
    export = text.encode(encoding)
    named = ["--encoding", encoding] if encoding in ("utf-16-be", "cp1252") else []
    assert command(export, column, *named) == 0 and Path("export.csv").read_bytes() == export
    assert Path("copy.csv").read_bytes() == expected.encode(encoding)
    said, notes = capsys.readouterr()
    unscaled = system in ("Moodle's whole gradebook", "her own table")
    assert ("are scaled from 3 points" in said) == (not unscaled)
    assert ("states no maximum" in said) == unscaled and "Test" not in said
    assert ("just before you upload" in said) == (system in ("Moodle", "Moodle in Italian"))
    assert "Section" not in notes


def test_a_table_of_her_own_is_not_taken_for_moodles_by_a_header_in_brackets(codes):
    export = "name,Points,Bonus (points)\nStudent A,{},1\nStudent C,2,1\n"
    assert filled(export.format(""), "Points") == export.format(3)


def test_canvas_without_its_sections_is_pointed_out(codes, capsys):
    assert (
        filled("Student,ID,Q (1),HW (2)\nStudent A,501,,\n")
        == "Student,ID,HW (2)\nStudent A,501,3\n"
    )
    assert "without its column Section" in capsys.readouterr().err


@pytest.mark.parametrize("space", ["\xa0", "\u202f"])
@pytest.mark.parametrize(
    "export",
    [
        "Student,ID,HW (1)\n  Points Possible,,6.00\nStudent A,501,{}\n",
        "Username,Student ID,HW [Total Pts: 6 Score] |1\nsa1,501,{}\n",
    ],
)
def test_a_non_breaking_space_does_not_hide_the_maximum(codes, export, space):
    export = export.replace(" ", space)
    assert filled(export.format("")) == export.format(6)


CELLS = st.text('ab é,;"\n\t', max_size=4)


@given(
    st.lists(st.lists(CELLS, min_size=3, max_size=3), min_size=1, max_size=3),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_no_cell_changes_on_the_way(tmp_path_factory, rows, delimiter, quoting):
    rows, text = [["name", "id", "email"], *rows, ["A", "1", ""]], io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    (path := tmp_path_factory.getbasetemp() / "export.csv").write_bytes(text.getvalue().encode())
    export = Export(path, "utf-8")
    written = io.StringIO(export.encode(export.rows.values()).decode(), newline="")
    # Only the spaces before a cell that has no quotes may go.
    expected = csv.reader(io.StringIO(text.getvalue()), delimiter=delimiter, skipinitialspace=True)
    assert list(csv.reader(written, delimiter=delimiter)) == list(expected)


def test_a_cell_stays_unless_there_is_a_final_mark_for_it(codes, capsys):
    upload("c.txt", answers(codes[2], rate="8.38 or 9"))
    export = "name,id,HW\nStudent A,501,1\nÉtudiant B,502,EX\nStudent C,503,2\nStudent D,504,\n"
    assert filled(export, "HW", "--replace") == export.replace("501,1", "501,3")
    said = capsys.readouterr().out
    assert "1 by 3" in said and "is excused" in said and "<c@example.org>: check" in said
    assert "not matched with a handout:\n  Student D (504), in row 5" in said


@pytest.mark.parametrize(
    ("header", "row", "listed", "replaceable"),
    [
        ("Student,ID,Section,HW (1)", "Student A,501,X,2.50", "has 2.50 there, and 3 here", True),
        ("Student,ID,Section,HW (1)", "Student A,501,X,0", "has 0 there", True),
        ("Student,ID,Section,HW (1)", "Student A,501,X,N/A", "is not hers (N/A)", False),
        ("Identifier,Name,Grade can be changed,Grade", "P 1,Student A,No,", "cannot be", False),
        ("Identifiant,Nom,La note peut être modifiée,Note", "P 1,Student A,Non,1", "cannot", False),
    ],
)
def test_what_is_in_the_column_is_left_alone(codes, header, row, listed, replaceable, capsys):
    assert "Student A" not in filled(f"{header}\n{row}\n", "4")
    said = capsys.readouterr().out
    assert listed in said.partition("Left alone")[2] and "It has 0 marks" in said
    assert filled(f"{header}\n{row}\n", "4", "--replace").endswith(",3\n") == replaceable


def test_the_same_mark_is_no_conflict(codes, capsys):
    export = "Student,ID,Section,HW (1)\nPoints Possible,,,10\nÉtudiant B,502,X,6.67\n"
    assert filled(export) == export and "Left alone" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("rows", "marks"),
    [
        (["Student A,9001", "Étudiant B,9002"], "32"),  # another kind of id
        (["Student A,502", "Étudiant B,501"], "32"),  # which may be a classmate's in our list
        (["Student A,9001", "Étudiant B,502"], "-2"),  # the same kind of id, so a namesake
        (["Student A,9001", "Student A,501"], "-3"),
        (["Student A,9001", "Student A,9002", "Étudiant B,9003"], "--2"),
        (["Student Married,501", "Somebody Else,502"], "3-"),
        (["Student C,501", "Étudiant B,502"], "-2"),
    ],
)
def test_a_mark_goes_into_no_other_students_row(codes, rows, marks, capsys):
    lines = filled("\n".join(["name,id,HW", *rows])).splitlines()[1:]
    assert "".join(line.split(",")[2] or "-" for line in lines) == marks
    unmatched = capsys.readouterr().out.partition("Could not be matched")[2]
    assert ("who has 3 of 3" in unmatched) == ("3" not in marks)


def test_names_in_another_code_page_are_matched_and_kept(folder, capsys):
    upload("a.txt", answers(set_homework("name\nСтудент А\nСтудент Ж")[1]))
    export = "name;HW\nСтудент А;\nСтудент Ж;".encode("cp1251")
    assert command(export) == 2 and "export.csv, line 2: " in capsys.readouterr().err
    assert command(export, "HW", "--encoding", "cp1251") == 0
    assert Path("copy.csv").read_bytes() == "name;HW\nСтудент А;\nСтудент Ж;3\n".encode("cp1251")


def test_an_id_that_pandas_saved_is_noted_and_matches(folder, capsys):
    upload("a.txt", answers(set_homework("name,id\nStudent A,1001.0")[0]))
    assert "1001.0 seems to have been saved as a decimal" in capsys.readouterr().err
    assert filled("Student ID,HW\n10010,\n1001,\n") == "Student ID,HW\n10010,\n1001,3\n"


CANVAS, MOODLE = EXPORTS["Canvas"][0], EXPORTS["Moodle"][0]


@pytest.mark.parametrize(
    ("export", "column", "message"),
    [
        (CANVAS, "Homework 2", "no such column. The columns are: 1 'Student', 2 'ID'"),
        (CANVAS, "0", "no such column"),
        (CANVAS, "", "--column is needed. The columns are"),
        (CANVAS, "SIS User ID", "it says who each student is"),
        (CANVAS, "Section", "it holds text"),
        (CANVAS, "Current Score", "in place of a maximum it has '(read only)'"),
        (MOODLE, "Maximum grade", "only from its column of grades"),
        (MOODLE, "Feedback comments", "only from its column of grades"),
        ('Name,Grade,Scale\nStudent A,,"Fail\nPass"', "Grade", "graded on a scale"),
        (
            'ID,Nome,Voto,Scala,Modifica (voto)\nPartecipante 7,Student A,,"0\n100",-',
            "Voto",
            "graded on a scale",
        ),
        (CANVAS.replace(",501,", ",2.026E+11,"), "Homework 1", "row 6: a spreadsheet has rounded"),
        (CANVAS.replace(",S2,", ",2E+11,"), "Homework 1", "rounded the id to 2E+11"),
        ("name,HW [Total Pts: 3 Letter] |1\nStudent A,", "HW", "does not show it as points"),
        ("name,Adjusted Final Grade Numerator\nStudent A,", "2", "the system computes it"),
        ("name,HW (1),HW (2)\nStudent A,,", "HW", "so give 2 or 3"),
        ("name,HW\nA, Student,1", "HW", "row 2: the header has 2 cells"),
        ('name,HW\n"Student A,\n', "HW", "row 2: a quotation mark"),
        ("name,HW\nSomebody Else,", "HW", "no row could be matched"),
        ("who,HW\nStudent A,", "HW", "no header names"),
        (b"PK\x03\x04", "HW", "save it as CSV"),
    ],
    ids=lambda x: x[:20],
)
def test_what_is_refused_writes_nothing(codes, export, column, message, capsys):
    before = snapshot("hw")
    assert command(export, column) == 2 and message in capsys.readouterr().err
    assert snapshot("hw") == before and not Path("copy.csv").exists()


def test_neither_the_export_nor_an_edited_copy_is_overwritten(codes):
    export = "name,HW\nStudent A,\n"
    assert filled(export) == filled(export) == "name,HW\nStudent A,3\n"
    os.link("export.csv", "link.csv")
    for out in ("export.csv", "in/../export.csv", "link.csv", "."):
        assert command(export, out=out) == 2
    Path("copy.csv").rename("copy-2.csv")  # altq's own copy becomes the export
    Path("copy.csv").write_text("mine")
    upload("a.txt", answers(codes[0], n_e="9"))
    options = ["--gradebook", "copy-2.csv", "--column", "2", "--out", "copy.csv", "--replace"]
    assert main(["mark", "hw", "in", *options]) == 0
    ends = [Path(f"{name}.csv").read_text()[-2:] for name in ("export", "copy", "copy-2", "copy-3")]
    assert ends == [",\n", "ne", "3\n", "2\n"]
