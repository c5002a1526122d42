"""What a student gets back, and what her teacher learns of the class."""

import os
import re
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from marking import answers, outcomes, set_homework, upload
from printed import html, words
from support import snapshot

from altq_book.cli import main
from altq_book.homework.read_record import read_record

TYPED = "<img src=x onerror=alert(1)> $x$ \\1"


@pytest.fixture
def returned(homework):
    """The feedback on the stock set for Étudiant B, with n_e wrong, n_s blank and q_e unclear."""
    handout = read_record(homework).handouts[1]
    typed = {name: f"{x:.3g}" for name, x in handout.results.items()}
    typed |= {"n_e": "99", "n_s": "", "q_e": TYPED}
    upload("a.txt", f"handout = {handout.code}\n" + "\n".join(map(" = ".join, typed.items())))
    assert outcomes() == ["missing", "check 6"]
    assert os.listdir("hw/feedback") == [f"{handout.file}.html"]
    return Path("hw/feedback", f"{handout.file}.html"), handout.model


def test_it_has_her_answers_the_right_ones_and_her_own_solutions(returned):
    path, m = returned
    page = html(path)
    rows = [list(map(words, row.select("td"))) for row in page.select(".answers tbody tr")]
    assert rows[0] == ["99✗ Not right", str(m.n_e), "0 of 1"]
    assert rows[1] == ["—✗ Blank", str(m.n_s), "0 of 1"]
    assert rows[5][0] == f"{TYPED}? To be checked"
    assert float(rows[5][1]) == pytest.approx(m.equilibrium().q, abs=0.0005)
    assert [row[2] for row in rows].count("1 of 1") == 6 and "6 of 9 points" in words(page.main)
    assert len(page.select("details[open]")) == 5 and len(page.select("details .verdict")) == 9
    assert f"{m.conditional_benefit(9):.4g}".replace("-", "−") in words(page.select("details")[2])
    assert words(page.title) == "Feedback: Problem set"
    assert not page.select("img, script, link, [src], [href]")
    assert not re.search(
        "(?i)answer key|Student <i>|Before you hand in|not check", words(page.main)
    )


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_is_accessible_and_fits_a_phone(returned, browser, scheme):
    page = browser.new_page(viewport={"width": 375, "height": 667}, color_scheme=scheme)
    page.goto(returned[0].absolute().as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.locator(".answers").evaluate("x => x.scrollWidth <= x.clientWidth")
    assert not Axe().run(page).response["violations"]
    page.close()


def test_it_names_no_classmate_and_needs_no_key(folder, capsys):
    a, *_ = set_homework()
    upload("betudiant_502_1_answers-a-student-501.txt", answers(a, rate="7.77"))
    assert outcomes()[1] == "mismatch" and "the key is gone" in capsys.readouterr().err
    text = words(html("hw/feedback/set-b-étudiant-502.html").main)
    assert "no mark yet" in text and "8.38" in text and not re.search("(?i)student|7.77", text)


def test_only_the_pages_that_are_as_altq_wrote_them_are_replaced_or_removed(folder):
    codes = set_homework()
    Path("hw/feedback").mkdir()
    Path("hw/feedback/set-c-student-503.html").write_text("the teacher's own")
    for i, code in enumerate(codes):
        upload(f"{i}.txt", answers(code))
    outcomes()
    Path("hw/feedback/set-a-student-501.html").write_text("with a comment")
    Path("in/1.txt").unlink()
    upload("2.txt", answers(codes[2], n_e="9"))
    for _ in range(2):
        outcomes()
    pages = {path.name: path.read_text("utf-8") for path in Path("hw/feedback").iterdir()}
    assert pages.pop("set-a-student-501.html") == "with a comment"
    assert pages.pop("set-c-student-503.html") == "the teacher's own"
    assert "3 of 3 points" in pages.pop("set-a-student-501.new.html")
    assert "2 of 3 points" in pages.pop("set-c-student-503.new.html") and not pages


def test_a_file_in_the_way_of_the_feedback_stops_all_writing(folder):
    set_homework()
    Path("hw/feedback").write_text("mine")
    before = snapshot(folder)
    assert main(["mark", "hw", "in"]) == 2 and snapshot(folder) == before


def test_the_teacher_gets_the_share_who_had_each_answer_right(folder, capsys):
    a, b, _ = set_homework()
    upload("a.txt", answers(a))
    upload("b.txt", answers(b, rate="1"))
    outcomes()
    assert "  n_e   100%  (2 of 2)\n  rate   50%  (1 of 2)\n" in capsys.readouterr().out
