"""The book as a whole: its reading times, the lecture plan, and what it says on paper."""

import re
from copy import copy
from functools import cache

import pytest
from printed import html, words
from support import ROOT

from altq_book.editions.config import pages
from altq_book.site.pdf.join_pages import join

CHAPTERS = [page for page in pages(ROOT) if page.startswith("notebooks/")]
WORDS_A_MINUTE = 120  # for a student who works through the numbers
NOT_READ = ".exercise, .solution, .dropdown, details, script, .altq-note, .altq-colab"
CONTROLS = r"(?i)\b(?:slider|click|drag\b|button|highest speed|step through|type (?:some|any|the))"


def stated_time(site, name):
    found = re.search(r"Reading time: (\d+) minutes", words(article(site, name)))
    return found and int(found[1])


@cache
def article(site, name):
    return html(site / f"notebooks/{name}.html").article


def reading_time(site, name):
    """The main text's minutes, with one more for each picture and each displayed formula."""
    text = copy(article(site, name))
    for node in text.select(NOT_READ):
        node.extract()
    pauses = len(text.select("figure, div.math"))
    for formula in text.select(".math"):
        formula.string = "x"
    return len(text.get_text(" ").split()) / WORDS_A_MINUTE + pauses


def test_a_reading_time_is_within_five_minutes_of_the_chapters_length(site):
    names = [page.partition("/")[2] for page in CHAPTERS]
    stated = {name: minutes for name in names if (minutes := stated_time(site, name))}
    assert stated
    assert stated == pytest.approx({name: reading_time(site, name) for name in stated}, abs=5)


def test_the_lecture_plan_adds_up_and_assigns_a_chapter_after_those_that_it_needs(site):
    plan, read = (ROOT / "book/lectures.md").read_text("utf-8"), set()
    lectures = re.findall(r"(?m)^\| \d+ \| [^|]* \| ([^|]*\.ipynb[^|]*) \| (\d+) \|", plan)
    assert lectures
    for reading, minutes in lectures:
        names = re.findall(r"notebooks/([\w-]+)\.ipynb", reading)
        assert int(minutes) == sum(stated_time(site, name) for name in names), reading
        for name in names:
            needs = article(site, name).select_one("p:has(> em:-soup-contains('You need'))")
            assert set(re.findall(r'href="([\w-]+)\.html', str(needs))) <= read, name
            read.add(name)


@pytest.fixture(scope="module")
def on_paper(site):
    return join(site, CHAPTERS, ROOT)


def test_the_printed_chapters_ask_nobody_to_use_a_control(site, on_paper):
    assert re.search(CONTROLS, words(article(site, "section-4")))  # the screen's do
    text = " ".join(map(words, on_paper.select("article :is(p, li, figcaption)")))
    assert not [x for x in re.split(r"(?<=[.?]) ", text) if re.search(CONTROLS, x)]


def test_folded_results_are_printed_but_not_the_words_that_unfold_them(on_paper):
    text = words(on_paper.find(id="notebooks/periods"))
    assert "The range of the change" in text and "Show the size" not in text
    text = words(on_paper.find(id="notebooks/reproduction"))
    assert "altq run reproduction" in text and not re.search("Download verdicts|seed = 1", text)
    assert not on_paper.select("details:not(:has(> summary))")  # a browser would print "Details"
