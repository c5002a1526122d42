"""Answers are read from whatever a student or a course system has put them in, or are flagged."""

import io
import os
import zipfile
from pathlib import Path

import odfdo
import pytest
from docx.oxml.ns import nsdecls
from marking import answers, outcomes, set_homework, sheet, upload
from support import altq, read_csv, snapshot

from altq_book.cli import main
from altq_book.homework.collecting import list_files

pytestmark = pytest.mark.usefixtures("folder")


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def word(body):
    xml = f"<w:document {nsdecls('w', 'm')}><w:body>{body}</w:body></w:document>"
    return zipped({"word/document.xml": xml})


def writer(body):
    document = odfdo.Document("text")
    document.body.append(odfdo.Element.from_tag(f"<text:section>{body}</text:section>"))
    document.save(data := io.BytesIO())
    return data.getvalue()


def equation(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


def run(*texts):
    return "".join(f'<w:r><w:t xml:space="preserve">{x}</w:t></w:r>' for x in texts)


def cells(*texts):
    return "<w:tr>" + "".join(f"<w:tc><w:p>{run(x)}</w:p></w:tc>" for x in texts) + "</w:tr>"


FORMS = {
    "Word, with split runs and tracked changes": lambda code: word(
        f"<w:p>{run('Hand', 'out = ', code)}</w:p><w:p>{run('N_e = ')}"
        f"<w:del><w:r><w:delText>4</w:delText></w:r></w:del><w:ins>{run('3')}</w:ins><w:r><w:br/></w:r>"
        f"{run('rate = 83.8×10')}"
        '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>–1</w:t></w:r></w:p>'
    ),
    "a table in Word": lambda code: word(
        f"<w:tbl>{cells('handout', code)}{cells('n_e', '3')}{cells('rate', '=', '8.38')}</w:tbl>"
    ),
    "an equation in Word": lambda code: word(
        f"<w:p>{run(f'handout = {code} n_e = 3')}</w:p><w:p><m:oMath>{equation('rate=8')}<m:f>"
        f"<m:num>{equation(3)}</m:num><m:den>{equation(8)}</m:den></m:f></m:oMath></w:p>"
    ),
    "LibreOffice, with a comment and a tracked change": lambda code: writer(
        "<text:tracked-changes><text:p>n_e = 4</text:p></text:tracked-changes>"
        f"<text:h>handout = {code}</text:h><text:p>n_e =<text:s text:c='9999999999'/>3"
        "<office:annotation><text:p>or 4</text:p></office:annotation>"
        "<text:line-break/>rate = 8<text:span>.38</text:span></text:p>"
    ),
    "a table in LibreOffice": lambda code: writer(
        f"<text:p>handout = {code}</text:p><text:list><text:list-item><text:p>n_e = 3</text:p>"
        "</text:list-item></text:list><table:table><table:table-row><table:table-cell><text:p>rate"
        "</text:p></table:table-cell><table:table-cell><text:p>8.38</text:p></table:table-cell>"
        "</table:table-row></table:table>"
    ),
    "a table in a text box": lambda code: (
        f"<p>handout = {code}</p>n_e = 3<!-- 4 --><table><tr><td><p>rate</p></td>\n"
        "<td>\n<p>83.8×10<sup>-1</sup></p></td></tr></table><script>n_e = 4</script>"
    ),
    "a text box": lambda code: (
        "<!DOCTYPE html><html><head><title>n_e = 1</title></head><body><h1>Homework 1: A</h1>"
        f"<p>handout&nbsp;= <b>{code}</b></p><ul><li>n_e &#61; 3</li></ul><div>rate = 8,38</div>"
    ),
    "a fragment of HTML": lambda code: answers(code).replace("\n", "<br>"),
    "one line": lambda code: answers(code).replace("\n", " "),
    "bullets": lambda code: f"My answers. Handout: {code}\n• n_e = 3\n2. rate = 8.38\u200b\n",
    "working": lambda code: answers(code) + "# handout = 0123456789\nrho = 1.3\nn_e = 11/3 ≈ 3\n",
    "remarks": lambda code: answers(code, "3 (by equation 2.3)", "8.38 (3 s.f.)"),
}


@pytest.mark.parametrize("form", FORMS)
def test_pasted_answers_are_read(form):
    upload("a", FORMS[form](set_homework()[0]))
    assert outcomes()[0] == "marked 3"


@pytest.mark.parametrize(
    ("lines", "outcome"),
    [
        ("rate = 8.38 or 8.39", "check 1"),
        ("rate = eight", "check 1"),
        ("rate = 8.38 at gamma = 0.82", "check 1"),
        ("rate = 8.38\nrate = 7", "check 1"),
        ("rate =\n8.38", "check 1"),
        ("rte = 8.38", "check 1"),
        ("rte = 8.38 # by hand", "check 1"),
        ("The rate is 8.38", "check 1"),
        ("rate = -8.38 loss", "check 1"),
        ("rate = 8.38 loss", "check 1"),
        ("rate = 0.14 per minute", "check 1"),
        ("rate = 0.14 # per minute", "check 1"),
        ("rate = 8.38 # not 7", "marked 3"),
        ("rate = # about 7?", "marked 1"),
        ("rate = 838", "check 1"),
        ("rate = 8⅜", "marked 3"),
        ("rate = -8.38", "marked 1"),
        ("rate = 8⅓ an hour", "marked 1"),
        ("rate = 7 (3 s.f.)", "marked 1"),
        ("rate = 14/2 = 7", "marked 1"),
        ("rate = ?", "marked 1"),
        ("rate =\nname: Student A\nThank you", "marked 1"),
    ],
)
def test_a_doubtful_answer_is_no_quiet_zero(lines, outcome, capsys):
    upload("a.txt", f"handout = {set_homework()[0]}\nn_e = 3\n{lines}")
    assert outcomes()[0] == outcome
    assert ("Check:\n  A, Student" in capsys.readouterr().out) == outcome.startswith("check")


@pytest.mark.parametrize(
    ("line", "outcome", "in_cp1252"),
    [
        ("rate = 8.38 €", "check 1", "marked 3"),
        ("rate = –8.38", "check 1", "marked 1"),
        ("rate = 8½", "check 1", "marked 1"),
        ("rate\xa0= 8.38", "check 1", "marked 3"),
        ("rate = 8.38 # très sûr\nname: Étudiant A", "marked 3", "marked 3"),
    ],
)
def test_an_unreadable_character_costs_no_other_answer(line, outcome, in_cp1252):
    a, b, _ = set_homework()
    upload("a.txt", f"handout\xa0= {a}\nn_e = 3\n{line}".encode("cp1252"))
    upload("b.txt", answers(b, rate="8⅜"))
    assert outcomes()[:2] == [outcome, "marked 3"]
    assert outcomes("--encoding", "cp1252")[:2] == [in_cp1252, "marked 3"]


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (b"%PDF-1.7", "neither plain text"),
        (b"PK\x03\x04", "damaged"),
        (zipped({"a.txt": ""}), "an archive"),
        (word("<w:p>"), "damaged"),
        (word("<w:p/>" * 200_001), "more than 200,000 tags"),
        (word(run("My reasoning")), "no line 'handout"),
        (answers("0123456789"), "another set"),
        ("x\r" * 300_000, "more than 500,000 characters"),
    ],
    ids=["PDF", "damaged", "archive", "bad XML", "many tags", "no code", "another set", "too long"],
)
def test_a_file_that_cannot_be_read_is_in_her_own_row(content, why):
    set_homework()
    upload("betudiant_502_1_homework", content)
    row = sheet()[1]
    assert (row["status"], row["total"]) == ("unreadable", "") and why in row["remarks"]


def test_two_paragraphs_in_a_cell_are_not_run_together():
    rate = cells("rate", "8.3").replace("</w:tc></w:tr>", f"<w:p>{run('8')}</w:p></w:tc></w:tr>")
    upload(
        "a", word(f"<w:tbl>{cells('handout', set_homework()[0])}{cells('n_e', 3)}{rate}</w:tbl>")
    )
    assert outcomes()[0] == "check 1"


def test_an_empty_form_earns_a_zero_only_if_it_is_all_that_she_handed_in():
    upload("astudent_501_1_set.txt", answers(set_homework()[0], "", ""))
    assert outcomes()[0] == "marked 0"
    upload("astudent_501_2_answers.pdf", b"%PDF-1.7")
    assert outcomes()[0] == "unreadable"


def test_an_archive_is_marked_as_it_is_and_none_of_it_reaches_the_disk(folder, capsys):
    a, b, c = set_homework()
    members = {
        "../../astudent_501_1_a.txt": answers(a),
        "XXtudiant B_7_assignsubmission_file\\a.txt": answers(c),
        "__MACOSX/._a.txt": "\0",
        "folder/": "",
        "cstudent_503_1_film.mp4": b"\0" * (list_files.MAX_BYTES + 1),
    }
    # The name is in UTF-8, and the archive does not say so.
    Path("in.zip").write_bytes(zipped(members).replace(b"XXtudiant", "Étudiant".encode()))
    before = set(folder.parent.rglob("*"))
    assert outcomes(source="in.zip") == ["marked 3", "mismatch", "unreadable"]
    assert all(x.is_relative_to(folder / "hw") for x in set(folder.parent.rglob("*")) - before)
    said = capsys.readouterr().out
    assert "limit of 20 MiB" in said and "MACOSX" not in said


def test_one_damaged_file_of_an_archive_stops_nothing():
    a, b, _ = set_homework()
    members = {"astudent_501_1_a.txt": answers(a), "betudiant_502_1_a.txt": answers(b)}
    data = zipped(members, zipfile.ZIP_STORED)
    Path("in.zip").write_bytes(data.replace(b.encode(), b"0123456789"))
    assert outcomes(source="in.zip") == ["marked 3", "unreadable", "missing"]


@pytest.mark.parametrize("limit", ["MAX_ARCHIVE_FILES", "MAX_ARCHIVE_BYTES"])
def test_an_archive_over_a_limit_is_refused(folder, limit, monkeypatch, capsys):
    set_homework()
    Path("in.zip").write_bytes(zipped(dict.fromkeys("abc", "x")))
    before = snapshot(folder)
    monkeypatch.setattr(list_files, limit, 2)
    assert main(["mark", "hw", "in.zip"]) == 2 and snapshot(folder) == before
    assert "holds 3 files and 0 MiB, and the limit is" in capsys.readouterr().err
    monkeypatch.setattr(list_files, limit, 3)
    assert main(["mark", "hw", "in.zip"]) == 0


def test_marking_needs_neither_a_locale_nor_the_extra_for_the_book():
    a, *_ = set_homework()
    upload("Étudiant B_7_assignsubmission_file/a.docx", FORMS["a table in Word"](a))
    Path("absent").mkdir()
    for name in ("nbformat", "markdown_it", "IPython", "sphinx", "latex2mathml"):
        Path("absent", f"{name}.py").write_text("raise ImportError")
    Path("export.csv").write_text("name,HW1\nStudent A,\n")
    env = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    env["PYTHONPATH"] = os.path.abspath("absent")
    for _ in range(2):
        altq("mark", "hw", "in", "--gradebook=export.csv", "--column=2", "--out=copy.csv", env=env)
    assert read_csv("hw/key/marks.csv")[1]["status"] == "mismatch"
    assert os.listdir("hw/feedback") == ["set-b-étudiant-502.html"]
