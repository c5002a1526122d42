"""Questions and cells in Chromium. tests/book answers the questions of every page."""

import json
import re
from urllib.parse import urlencode, urlsplit

import pytest
from browsing import (
    Visitor,
    answer,
    assert_matches_cpython,
    run_code,
    type_in,
    write_code,
)
from built_site import parts
from playwright.sync_api import expect
from support import STORED_BY_3D395E5, first_in_ci

HOSTILE = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def page(browser, address):
    """One open page with storage of its own, for tests that can start from wherever it was left."""
    with browser.new_context() as profile, Visitor(profile, address) as visitor:
        yield visitor.open("section-3")


def test_answers_are_marked_kept_whatever_she_types_next_and_cleared(visit):
    page = visit("section-3")
    race, floor = page.locator("#ex-race .altq-question"), page.locator("#ex-floor .altq-question")
    assert "one more race" in answer(race, "0.5625")  # (6/8)^2
    assert "not a number" in answer(race, HOSTILE)
    assert answer(race, "27/64") == "Right: 0.4219."
    race.locator("input").press_sequentially("9")
    expect(race.locator(".altq-said")).to_be_empty()  # what stands there now is not marked
    expect(race).to_contain_text("your mark stays")
    assert answer(race, "0.5").startswith("Not yet")
    expect(page.locator(".altq-progress")).to_contain_text("1 of 6")
    assert answer(floor.first, "rises").startswith("Not yet")
    page.reload()
    expect(race.locator("input")).to_have_value("27/64")
    expect(floor.first.locator("[value=rises]")).to_be_checked()
    expect(page.locator(".altq-progress")).to_have_text(re.compile("^1 of 6 right"))
    expect(page.locator(".exercise:has(.altq-done)")).to_have_id("ex-race")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Clear my answers").click()
    page.reload()
    expect(page.locator(".altq-progress")).to_have_text(re.compile("^0 of 6 right"))


@pytest.mark.parametrize(("value", "score"), [("0.421875000", "1 of"), ("0.500000000", "0 of")])
def test_progress_of_format_1_opens_unless_the_answer_has_changed(visit, address, value, score):
    path = urlsplit(address).path + "notebooks/section-3.html"
    text = (STORED_BY_3D395E5 / "browser-progress.json").read_text().replace("PATH", path)
    items = json.dumps(json.loads(text.replace("0.421875000", value)))
    page = visit("section-3", live=False, script=f"Object.assign(localStorage, {items})")
    expect(page.locator(".altq-progress")).to_have_text(re.compile(f"^{score} 6 right"))
    expect(page.locator("#ex-race input")).to_have_value("27/64")
    expect(page.locator("#ex-cut textarea")).to_have_value("print('mine')")


@pytest.mark.parametrize(
    ("version", "right", "box", "said", "score"),
    first_in_ci(
        ("4.25007483 3", True, "", "You answered “4.25”. That was right", "1 of"),
        ("4.25007483 3", False, "", "You answered “4.25”.", "0 of"),
        (None, True, "4.25", "As it was marked.", "1 of"),  # as if only the words had changed
    ),
)
def test_an_answer_to_a_replaced_question_is_kept(
    visit, site, address, version, right, box, said, score
):
    present = float(parts(site, "section-3", "question")[-1]["question"]["answer"])
    path = urlsplit(address).path + "notebooks/section-3.html"
    key = ["altq", 1, path, "answer", "ex-theorem", "What is the benefit at q = 0.7?"]
    item = {"typed": "4.25", "version": version or f"{present:#.9g} 3", "right": right}
    item["said"] = "As it was marked."
    store = f"localStorage[JSON.stringify({json.dumps(key)})] = JSON.stringify({json.dumps(item)})"
    page = visit("section-3", live=False, script=store)
    question = page.locator("#ex-theorem .altq-question")
    expect(question).to_contain_text(said)
    expect(question.locator("input")).to_have_value(box)
    expect(page.locator(".altq-progress")).to_contain_text(f"{score} 6 right")


def test_without_storage_a_choice_is_still_marked_and_needs_no_python(visit):
    forbid = "Storage.prototype.setItem = (key) => { if (key.includes('altq')) throw Error() }"
    page = visit("periods", live=False, script=forbid)
    assert answer(page.locator(".altq-question"), "higher") == "Right."
    expect(page.locator(".altq-progress")).to_contain_text("does not let the page keep")
    assert not any("pyodide" in url for url in page.requested)


def test_a_cell_shows_text_tables_plots_and_errors_and_all_as_text(page):
    code = (
        f"x = {HOSTILE!r}\nprint(x, m.n_s)\ntable([x], [[x]])\n"
        "show(Plot(x, x, [Panel(x, x, [Series(x, [0, 1], [1, 2])], [(0.5, x)])], x), x)\n"
        "raise ValueError(x)"
    )
    output = run_code(page.locator("#ex-cut .altq-cell"), code)
    expect(output.locator(".altq-text")).to_have_text(f"{HOSTILE} 7")
    expect(output.locator("td")).to_have_text(HOSTILE)
    expect(output.locator(".altq-curves .altq-line").first).to_be_visible()
    expect(output.locator(".altq-error")).to_contain_text("Line 5: raise ValueError(x)\nValue")
    assert not page.locator(".altq-cell img").count()


def test_numpy_is_fetched_when_code_first_needs_it_and_scipy_is_said_to_be_missing(visit):
    page = visit("section-3")
    cell = page.locator("#ex-cut .altq-cell")
    expect(run_code(cell, "periods = 2\nperiods")).to_have_text("2")
    assert not [url for url in page.requested if "numpy" in url]
    code = "print('once')\nimport numpy\nnumpy.arange(4).sum() + len(sweep(m, lam=[1, 2]).q)"
    expect(run_code(cell, code)).to_have_text("once\nnp.int32(8)")
    assert len([url for url in page.requested if "numpy" in url]) == 1
    expect(run_code(cell, "import scipy.linalg")).to_contain_text("SciPy is not available")


@pytest.mark.parametrize("body", first_in_ci("pass", "print('again')"))
def test_an_endless_loop_is_stopped_and_the_explorer_survives(page, body):
    cell = page.locator("#ex-cut .altq-cell")
    write_code(cell, f"print('begun')\nwhile True: {body}")
    cell.get_by_role("button", name="Run").click()
    expect(cell.locator(".altq-output")).to_contain_text("begun")
    assert_matches_cpython(type_in(page, "lam", str(len(body))))
    cell.get_by_role("button", name="Stop").click()
    expect(cell).to_contain_text("Stopped.")
    assert page.evaluate("altqPython.ready")
    expect(run_code(cell, "6 * 7")).to_have_text("42")


def test_running_another_cell_ends_the_first(page):
    first, second = page.locator("#ex-cut .altq-cell"), page.locator("#ex-theorem .altq-cell")
    write_code(first, "while True: pass")
    first.get_by_role("button", name="Run").click()
    expect(run_code(second, "1 + 1")).to_have_text("2")
    expect(first).to_contain_text("Stopped.")


def test_the_keyboard_indents_runs_and_is_not_trapped(page):
    cell = page.locator("#ex-theorem .altq-cell")
    write_code(cell, "")
    page.keyboard.type("for n in [1]:\nprint(n + 1)")
    page.keyboard.press("Shift+Enter")
    expect(cell.locator(".altq-output")).to_have_text("2")
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(cell.get_by_role("button", name="Run")).to_be_focused()


def test_edits_survive_a_reload_and_can_be_reset_but_never_come_from_a_link(visit):
    query = urlencode({"code": "print('from a link')"})
    page = visit("section-3", f"?{query}#{query}")
    cell = page.locator("#ex-cut .altq-cell")
    starter = cell.locator("textarea").input_value()
    assert starter.startswith("p = DESK.stationary")
    write_code(cell, "print('mine')")
    page.reload()
    expect(cell.locator("textarea")).to_have_value("print('mine')")
    expect(cell.locator(".altq-output")).to_be_hidden()  # nothing runs until she asks
    cell.get_by_role("button", name="Reset code").click()
    cell.get_by_role("button", name="Undo").click()
    expect(cell.locator("textarea")).to_have_value("print('mine')")
    cell.get_by_role("button", name="Reset code").click()
    page.reload()
    expect(cell.locator("textarea")).to_have_value(starter)


def test_an_explorers_python_follows_the_controls_until_it_is_edited(page):
    explorer = page.locator("#the-average .altq-explorer")
    explorer.get_by_role("button", name="Show Python").click()
    cell = explorer.locator(".altq-cell")
    code = type_in(explorer, "lam", "9")["python"]
    expect(cell.locator("textarea")).to_have_value(code)
    expect(run_code(cell).locator(".altq-panel")).to_have_count(2)
    expect(run_code(cell, f"{code}\nm.lam")).to_have_text("9.0")
    newer = type_in(explorer, "lam", "10")["python"]
    expect(cell.locator("textarea")).to_have_value(f"{code}\nm.lam")
    cell.get_by_role("button", name="Reset code").click()
    expect(cell.locator("textarea")).to_have_value(newer)
