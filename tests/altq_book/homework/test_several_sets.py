"""A term has several sets, each with its own codes, folder and page."""

import shutil
from pathlib import Path

import pytest
from marking import outcomes, upload
from nbformat.v4 import new_code_cell
from support import STORED_BY_3D395E5, altq, code, snapshot, tagged, write_problems

from altq_book.documents.graded_sets import is_graded
from altq_book.homework.read_record import read_record
from altq_book.homework.setting.online_link import page_address


@pytest.mark.parametrize(
    ("sources", "graded"),
    [
        (["from altq.notebook import marked", "%time x = 1\nmarked('x', x)"], True),
        (["from altq.notebook import marked as m", "m('x', 1)"], True),
        (["import altq.notebook as nb", "nb.marked('x', 1)"], True),
        (["from altq import notebook", "notebook.marked('x', 1)"], True),
        (["import altq as a", "list(map(a.notebook.marked, 'xy', [1, 2]))"], True),
        (["from mine import *", "marked('x', 1)"], True),
        (["from altq.notebook import marked, say", "say('marked(x)')  # marked('x', 1)"], False),
        (["marked = [1]", "print(marked, state.marked())"], False),
        (["def marked(x): ...", "marked(1)"], False),
    ],
)
def test_a_graded_set_is_a_notebook_that_uses_marked(sources, graded):
    assert is_graded(list(map(new_code_cell, sources))) == graded


@pytest.fixture
def edition(folder):
    Path("notebooks").mkdir()
    Path("_config.yml").write_text("title: altq\nhtml: {baseurl: https://example.org}")
    Path("_toc.yml").write_text("root: notebooks/problem-set\nchapters: [file: notebooks/week 2]")
    Path("class.csv").write_text("name\nStudent A\n")
    for name, answer in [("problem-set", "lam"), ("week 2", "lam"), ("week-3", "2 * lam")]:
        problem = tagged("## Problem: One", "exercise"), tagged("### Solution", "solution")
        write_problems(f"notebooks/{name}.ipynb", *problem, code(f"marked('x', {answer})"))


def codes(folder):
    return [x.code for x in read_record(Path(folder)).handouts]


@pytest.mark.slow
def test_each_set_has_its_own_codes_and_a_folder_keeps_to_its_set(edition, folder):
    altq("problems", "class.csv", "--out", "first")
    said = altq("problems", "class.csv", "--notebook", "week 2", "--out", "hw").stderr
    assert "do not link" in said  # its parameters are not public, so the page would ignore hers
    assert "example.org" not in Path("hw/students/set-student-a.html").read_text("utf-8")
    shutil.copy("notebooks/week-3.ipynb", "notebooks/problem-set.ipynb")
    altq("problems", "class.csv", "--out", "rewritten")
    first, second = (read_record(Path(x)).handouts[0].model for x in ("first", "hw"))
    assert first != second  # or the feedback on one set would give away the next
    assert len({*codes("first"), *codes("hw"), *codes("rewritten")}) == 3
    upload("answers-student-a.txt", f"handout = {codes('first')[0]}\nx = 1")
    assert outcomes() == ["unreadable"]

    before, (own,) = snapshot("hw"), codes("hw")
    said = altq("problems", "class.csv", "--notebook", "week-3", "--out", "hw", status=2).stderr
    assert "hw holds the set week 2" in said and snapshot("hw") == before
    Path("hw/students/set-student-a.html").unlink()
    Path("class.csv").write_text("name\nStudent A\nStudent B\n")
    assert "week 2.ipynb" in altq("problems", "class.csv", "--out", "hw").stderr
    assert codes("hw")[0] == own and own in Path("hw/students/set-student-a.html").read_text(
        "utf-8"
    )


@pytest.mark.slow
def test_the_stock_set_keeps_its_released_codes(folder):
    """3d395e5 gave the two long names these codes, and files that differed only by "-2"."""
    (stored,) = read_record(STORED_BY_3D395E5 / "homework").handouts
    long = "Student " + "Long " * 10
    Path("class.csv").write_text(f"name,id\nStudent A,1001\n{long},008\n{long},009\n")
    altq("problems", "class.csv", "--seed", "spring", "--out", "hw")
    assert codes("hw") == [stored.code, "a0d0a08c29", "356af9115f"]
    assert [x.file[-4:] for x in read_record(Path("hw")).handouts] == ["1001", "-008", "-009"]


@pytest.mark.parametrize(
    ("config", "site"),
    [
        ("html: {baseurl: 'https://example.org/a b/'}", "https://example.org/a%20b"),
        ("sphinx: {config: {html_baseurl: 'http://example.org'}}", "http://example.org"),
        ("repository: {url: 'git@github.com:Owner/course.git'}", "https://owner.github.io/course"),
        ("repository: {url: 'https://example.org/owner/course'}", ""),
        ("html: {baseurl: 'javascript:alert(1)'}", ""),
        ("", ""),
    ],
)
def test_the_address_of_a_sets_page(edition, config, site):
    Path("_config.yml").write_text(f"title: altq\n{config}")
    expected = site and f"{site}/notebooks/week%202.html"
    assert page_address(Path("notebooks/week 2.ipynb")) == expected
    assert page_address(Path("notebooks/week-3.ipynb")) == ""
