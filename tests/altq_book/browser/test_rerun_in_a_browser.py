"""What a reader can do with a page's parameters and code. tests/book checks the numbers."""

import re
from pathlib import Path
from urllib.parse import quote

import nbformat
import papermill
import pytest
from browsing import (
    AXE,
    answer,
    assert_matches_cpython,
    downloaded,
    field,
    move_controls,
    rerun_by,
    rerun_with,
    run_code,
    type_in,
    write_code,
)
from playwright.sync_api import expect
from printed import html
from support import altq, first_in_ci, replace_in

from altq.experiments import DESK
from altq.problems import variant


def in_table_1(page, meaning="arrival rate"):
    """A parameter's value in Section 2's table of notation."""
    row = page.locator(".cell_output tr", has_text=re.compile(meaning, re.IGNORECASE))
    return row.locator("td").last


def bar(page):
    return page.locator(".altq-rerun-bar")


def press(page, name):
    return rerun_by(page, bar(page).get_by_role("button", name=name).click)


def chapter_cell(page, text):
    return page.locator(".cell.altq-editable").filter(
        has=page.locator(".cell_input", has_text=text)
    )


def run(cell, code=None):
    if code is not None:
        write_code(cell, code)
    return rerun_by(cell.page, cell.get_by_role("button", name="Run").click)


def test_her_values_and_the_way_back(visit):
    def notation():
        text = page.locator("article").inner_text()
        return text.partition("Table 1.")[2].partition("Exercises")[0]

    page = visit("section-2", eager=True)
    page.evaluate("MathJax.startup.promise")
    before = notation()
    expect(bar(page)).to_be_hidden()
    assert rerun_with(page, lam="7", R="72/2")
    assert page.url.endswith("section-2.html?lam=7&R=72/2")
    expect(in_table_1(page)).to_have_text("7")
    expect(in_table_1(page, "value of")).to_have_text("36")
    expect(page.locator(".altq-own-values")).to_contain_text("your values, not the book's")
    expect(page.locator("#altq-field-R-remark")).to_have_text("The book has 32.")
    expect(bar(page)).to_be_in_viewport()
    assert not [url for url in page.requested if "numpy" in url]
    assert notation() != before

    assert type_in(page, "r", "2")["state"]["R"] == "36"
    move_controls(page)
    assert answer(page.locator("#ex-fees .altq-question").last, "6") == "Right: 6."  # the desk's
    expect(page.locator("#ex-fees .altq-reminder")).to_be_visible()
    example = page.locator(".admonition.example").first
    expect(example.get_by_text("This worked example does not follow your values.")).to_be_visible()
    expect(page.get_by_text("This picture does not follow your values.")).to_be_visible()

    assert press(page, "Back to the book's values")
    assert page.url.endswith("section-2.html")
    expect(
        page.locator(".altq-own-values:visible, .altq-stale, .altq-reminder:visible")
    ).to_have_count(0)
    expect(field(page, "R")).to_have_value("32")
    assert notation() == before
    assert type_in(page, "r", "2")["state"]["R"] == "32"


def test_an_error_stands_beside_its_field_and_nothing_changes(visit):
    page = visit("section-2")
    for typed, said in [("<img src=x onerror=alert(1)>", "is not a number"), ("1", "(2.1)")]:
        rerun_with(page, R=typed)
        expect(field(page, "R")).to_have_accessible_description(re.compile(re.escape(said)))
        expect(field(page, "R")).to_be_focused()
        expect(in_table_1(page, "value of")).to_have_text("32")
        assert "?" not in page.url and not page.locator(".altq-parameters img, .altq-stale").count()
    assert rerun_with(page, R="36", gamma="0.5")
    expect(field(page, "R")).to_have_attribute("aria-invalid", "false")
    expect(page.locator("#altq-field-theta-remark")).to_contain_text("Not used")


@pytest.mark.parametrize(
    ("query", "said"),
    first_in_ci(
        ("lam=" + quote("print(7) or 7"), "values cannot be used, so the page shows the book's"),
        ("lamda=7&utm_source=mail", "lamda is not read as a parameter. Did you mean lam?"),
    ),
)
def test_a_link_that_cannot_be_used_says_so_and_leaves_the_books_page(visit, query, said):
    page = visit("section-2", f"?{query}")
    rerun_by(page)
    expect(page.locator(".altq-link-problem")).to_contain_text(said)
    expect(in_table_1(page)).to_have_text("8")
    expect(page.locator(".altq-own-values:visible, .altq-stale")).to_have_count(0)


def test_a_links_page_is_marked_as_stale_until_it_is_computed_and_stop_leaves_it_usable(visit):
    page = visit("simulation", "?theta=1e6&zeta=1e6&customers=1e7", live=False)
    plots = page.locator(".cell:has(.altq-figure)")
    expect(plots.last).to_contain_text("Out of date: this is still for the book's values")
    remark = page.get_by_text("too many to simulate")
    expect(remark).to_be_visible()  # while later cells are still to come
    expect(bar(page)).to_contain_text(re.compile(r"Computing cell \d+ of"))
    assert not press(page, "Stop")
    expect(bar(page)).to_contain_text("Stopped.")
    expect(plots.last).to_have_class(re.compile("altq-stale"))
    expect(page.locator(".altq-stale", has=remark)).to_have_count(0)
    expect(run_code(page.locator("#ex-precision .altq-cell"))).to_have_text(re.compile(r"^0\.\d+"))

    bar(page).get_by_role("button", name="Continue").click()
    expect(bar(page)).to_contain_text("Computing cell")
    assert rerun_with(page, customers="20000")  # a newer request ends the one that is running
    expect(page.locator(".altq-stale")).to_have_count(0)
    page.emulate_media(media="print")
    expect(page.locator(".altq-plot:visible, .altq-own-values:visible")).to_have_count(3)


def test_the_chapters_code_shares_the_pages_variables(visit):
    page = visit("section-4")
    solver, last = chapter_cell(page, "def equilibrium"), chapter_cell(page, "m.equilibrium()")
    table = page.locator("table", has_text="by this code")
    assert run(solver, "mine = 41\ndef equilibrium(m):\n    return 0.125")
    expect(table).to_contain_text("0.125")
    assert run(last, "mine + 1, m.lam, benefit(m, 0) > 0")
    expect(last.locator(".cell_output")).to_have_text("(42, 8.0, np.True_)")
    expect(bar(page)).to_contain_text("your code in 2 cells")
    assert rerun_with(page, lam="7")
    expect(last.locator(".cell_output")).to_contain_text("(42, 7.0")
    exercise = page.locator("#ex-social .altq-cell")
    expect(run_code(exercise, "m.lam, 'mine' in globals()")).to_have_text("(7.0, False)")

    assert not run(solver, "def equilibrium(m):\n    return 0\n1 / 0")
    expect(solver.locator(".altq-error")).to_contain_text("Line 3: 1 / 0\nZeroDivisionError")
    expect(page.locator(".altq-stale", has=table)).to_contain_text("a cell that failed")
    expect(page.locator(".cell:not(.altq-stale) .altq-animation")).to_be_visible()

    write_code(solver, "while True: pass")
    solver.get_by_role("button", name="Run").click()
    rerun_by(page, solver.get_by_role("button", name="Stop").click)
    page.reload()  # her code is kept, but a link never runs it
    assert rerun_by(page)
    expect(solver.locator("textarea")).to_have_value("while True: pass")
    expect(solver).to_contain_text("until you run it")
    expect(table).to_contain_text(f"{DESK.replace(lam=7).equilibrium().q:.9g}")


@pytest.mark.exhaustive
def test_a_link_to_an_explorer_of_a_rerun_page_has_both_sets_of_values(visit):
    page = visit("welcome", "?mu=7")
    assert rerun_by(page)
    drawn = type_in(page, "lam", "9")
    assert_matches_cpython(drawn)
    assert "'mu': 7" in drawn["python"]
    page.get_by_role("button", name="Copy link").click()
    other = visit("welcome", "?" + page.locator(".altq-link").input_value().partition("?")[2])
    assert rerun_by(other)
    other.wait_for_function("window.drawn?.state.lam === '9'")
    assert other.evaluate("drawn.data") == drawn["data"]
    expect(bar(other)).to_contain_text("(mu = 7)")


def test_an_explorers_own_link_does_not_rerun_the_page(visit):
    page = visit("welcome", "?explorer=against-gamma&lam=9&B=1&R=40")
    page.wait_for_function("window.drawn?.state.lam === '9'")
    expect(field(page, "lam")).to_have_value("8")
    expect(bar(page)).to_be_hidden()


def test_her_values_go_into_the_download_and_by_one_link_to_the_next_page(
    visit, tmp_path, no_pictures
):
    page = visit("section-1", "?lam=7")
    assert rerun_by(page)
    page.get_by_role("button", name="Download this page").click()
    file = downloaded(page, page.locator(".btn-download-source-button"))
    assert file.suggested_filename == "section-1.ipynb"
    file.save_as(tmp_path / "own.ipynb")
    done = papermill.execute_notebook(tmp_path / "own.ipynb", None, progress_bar=False)
    assert "λ\xa0=\xa07" in nbformat.writes(done)

    assert page.locator("a.right-next").get_attribute("href") == "section-2.html"
    page.get_by_role("link", name="Take your system to the next page").click()
    expect(page.locator(".subtitle")).to_contain_text("Section 2")
    expect(in_table_1(page)).to_have_text("7")


def test_the_problem_set_follows_her_values_and_offers_neither_answers_nor_a_next_page(
    visit, tmp_path
):
    page = visit("problem-set", "?lam=7", live=False)
    assert rerun_by(page)
    expect(page.locator("article")).to_contain_text("m = Model(lam=7")
    expect(page.locator(".altq-carry, .altq-reminder")).to_have_count(0)
    cell = page.locator(".altq-cell").first
    expect(run_code(cell, "m.lam")).to_have_text("7.0")
    expect(run_code(cell, "import altq.problems")).to_contain_text("No module named")
    page.locator(".altq-parameters summary").click()
    file = downloaded(page, page.get_by_role("button", name="Download the notebook"))
    file.save_as(tmp_path / file.suggested_filename)
    done = papermill.execute_notebook(tmp_path / "problem-set.ipynb", None, progress_bar=False)
    assert "m = Model(lam=7" in nbformat.writes(done) and "marked" not in nbformat.writes(done)


@pytest.mark.exhaustive
def test_a_handouts_code_and_its_link_give_her_own_model(visit, folder):
    altq("new", ".")
    replace_in("_config.yml", "repository:", "html:\n  baseurl: https://example.org/\nrepository:")
    Path("class.csv").write_text("name\nStudent A")
    altq("problems", "class.csv", "--out", "hw")
    handout, m = html("hw/students/set-student-a.html"), variant("Student A")
    address, _, query = handout.a["href"].partition("?")
    assert address == "https://example.org/notebooks/problem-set.html"
    assert handout.pre["translate"] == "no"
    pasted = handout.pre.text + "\nm"
    cell = visit("problem-set", live=False).locator(".altq-cell").first
    expect(run_code(cell, pasted)).to_have_text(repr(m))
    expect(run_code(cell, f"from altq import sweep\n{pasted}")).to_have_text(repr(m))
    assert rerun_by(page := visit("problem-set", f"?{query}", live=False))
    expect(run_code(page.locator(".altq-cell").first, "m")).to_have_text(repr(m))


@pytest.mark.exhaustive
@pytest.mark.parametrize(("scheme", "width"), [("dark", 375), ("light", 1280)])
def test_a_rerun_page_is_accessible_and_fits(visit, scheme, width):
    page = visit("section-3", "?lam=7", scheme=scheme, width=width, eager=True)
    assert rerun_by(page)
    rerun_with(page, mu="none")
    found = AXE.run(page, context="article", options={"preload": False}).response["violations"]
    assert not [
        (x["id"], x["nodes"][0]["html"]) for x in found if x["impact"] in ("serious", "critical")
    ]
    assert page.evaluate("document.documentElement.scrollWidth") <= width
