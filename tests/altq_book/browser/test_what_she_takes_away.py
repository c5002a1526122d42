"""What a reader sees on a page is what she runs, saves, prints and links to."""

import csv
import io
import re
from xml.etree import ElementTree

import nbformat
import pytest
from browsing import (
    act,
    answer,
    downloaded,
    field,
    rerun_by,
    rerun_with,
    row,
    run_code,
    settle,
    type_in,
    write_code,
)
from matplotlib.image import imread
from playwright.sync_api import expect
from rerunning import execute

from altq.experiments import DESK, FIGURES
from altq_book.execution.notebook_parameters import load


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def choose(page, name, label):
    return act(page, lambda: row(page, name).locator("select").select_option(label=label))


def box(page, name):
    return row(page, name).locator("input[type=text]")


def notebook_from(page, tmp_path):
    page.locator(".altq-parameters").evaluate("node => node.open = true")
    downloaded(page, button(page, "Download the notebook")).save_as(path := tmp_path / "own.ipynb")
    nbformat.validate(nbformat.read(path, 4))
    return path


def sources(path):
    return [cell.source for cell in nbformat.read(path, 4).cells]


def on_paper(page):
    """The captions of the figures that are printed."""
    page.emulate_media(media="print")
    captions = page.locator("figcaption:visible").all_inner_texts()
    page.emulate_media(media="screen")
    return [text.replace("\xa0", " ") for text in captions]


def test_code_that_is_run_before_the_link_is_read_has_the_links_values(visit, tmp_path):
    # The page's own Python, which starts first, is asked nothing until the test lets it go on.
    late = """const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (window.held) post.call(this, message);
      else window.held = { go: () => post.call(this, message) };
    }"""
    page = visit("problem-set", "?lam=7&R=36", live=False, script=late)
    page.wait_for_function("window.held")
    cell = page.locator(".altq-cell").first
    expect(run_code(cell, "m.lam, m.R")).to_have_text("(7.0, 36.0)")
    assert page.evaluate("window.rerun") is None
    assert rerun_by(page, lambda: page.evaluate("held.go()"))
    expect(cell.get_by_text("Out of date")).to_be_hidden()

    assert rerun_with(page, lam="9")
    expect(cell.get_by_text("Out of date")).to_be_visible()
    expect(run_code(cell)).to_have_text("(9.0, 36.0)")
    expect(cell.get_by_text("Out of date")).to_be_hidden()
    assert sources(notebook_from(page, tmp_path)).count("m.lam, m.R") == 1
    for part in (".altq-editor", ".altq-output"):
        expect(cell.locator(part)).to_have_attribute("translate", "no")
    page.emulate_media(media="print")
    expect(cell.locator(".altq-output")).to_be_visible()


def test_the_laboratorys_controls_are_the_pages_parameters(visit, tmp_path):
    page = visit("laboratory")
    choose(page, "x", "entrance fee fe")
    for name, text in [("lam", "3"), ("mu", "4"), ("gamma", "25%"), ("B", "2"), ("f_s", "3")]:
        type_in(page, name, text)
    same = act(page, row(page, "show.revenue").locator("input").check)

    hers = {"lam": 3, "mu": 4, "f_s": 3, "gamma": 0.25, "B": 2, "x": "f_e"}
    hers["measures"] = ["q", "throughput", "surplus", "revenue"]
    assert load(notebook_from(page, tmp_path)).defaults.items() >= hers.items()
    (caption,) = on_paper(page)
    assert "revenue against the entrance fee" in caption and "λ = 3. Fixed: μ = 4" in caption
    expect(page.locator("article table")).to_contain_text("λ = 3")
    expect(field(page, "lam")).to_have_value("3")

    converted = choose(page, "switching", "θ and ζ")
    assert [box(page, x).input_value() for x in ("theta", "zeta")] == ["2/3", "2"]
    for ours, theirs in zip(converted["data"], same["data"], strict=True):
        assert ours["series"][0]["y"] == pytest.approx(theirs["series"][0]["y"], abs=1e-9)
    drawn = choose(page, "fees", "entrance and total")
    assert box(page, "total_fee").input_value() == "11"

    page.reload()
    assert rerun_by(page)
    page.wait_for_function("window.drawn?.state.lam === '3'")
    assert page.evaluate("drawn.data") == drawn["data"]
    type_in(page, "lam", "5")
    assert rerun_by(page, button(page, "Back to the book's values").click)
    expect(box(page, "lam")).to_have_value("8")
    settle(page)
    assert "?" not in page.url and "λ = 8" in on_paper(page)[0]


def test_an_explorer_that_she_has_moved_is_saved_printed_and_linked_to(visit, tmp_path):
    page = visit("figure-3", scheme="dark")
    drawn = type_in(page, "B", "25%")
    printed = [text for text in on_paper(page) if "Equilibrium joining probability" in text]
    assert ["B = 0.25" in text for text in printed] == [True]

    button(page, "Save picture").click()
    text = downloaded(page, button(page, "as SVG")).path().read_text("utf-8")
    words = " ".join(ElementTree.fromstring(text).itertext()).replace("\xa0", " ")
    assert "R = 4" in words and "B = 0.25" in words and "λ = 2.3" in words
    assert not re.search(r"var\(|class=|color\(", text) and 'stroke="#0069aa"' in text
    pixels = imread(io.BytesIO(downloaded(page, button(page, "as PNG")).path().read_bytes()))
    assert pixels.shape[1] > 2000 and pixels[0, 0].min() == 1
    assert (abs(pixels[..., :3] * 255 - (0x00, 0x69, 0xAA)).max(axis=2) < 2).sum() > 3000
    table = downloaded(page, button(page, "Download CSV")).path().read_text("utf-8-sig")
    first = next(csv.DictReader(table.splitlines()))
    assert first.items() >= {"B": "0.25", "mu": "1", "R": "4", "r": "-30"}.items()

    (added,) = [x for x in sources(notebook_from(page, tmp_path)) if "as you had set" in x]
    shown = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("altq.notebook.show", shown.append)
        execute(added, {})
    assert shown == [FIGURES["figure-3"].replace(B=0.25).plot()]

    button(page, "Copy link").click()
    assert page.locator(".altq-link").input_value() == page.url
    page.reload()
    page.wait_for_function("window.drawn?.state.B === '25%'")
    assert page.evaluate("drawn.data") == drawn["data"]


def test_back_to_the_books_values_resets_every_control(visit):
    page = visit("welcome")
    type_in(page, "R", "40")
    page.locator(".altq-animation [name=q]").fill("1")
    assert rerun_with(page, lam="7")
    assert rerun_by(page, button(page, "Back to the book's values").click)
    expect(box(page, "R")).to_have_value("32")
    expect(page.locator(".altq-animation [name=q]")).to_have_value("0.7")
    assert "?" not in page.url


def test_the_code_in_the_editor_is_what_continues_and_is_downloaded(visit, tmp_path):
    page = visit("section-5")
    cell = page.locator(".cell.altq-editable").first
    write_code(cell, "while True: pass")
    button(cell, "Run").click()
    expect(page.locator(".altq-rerun-bar")).to_contain_text("Computing cell")
    assert not rerun_by(page, button(cell, "Stop").click)
    button(cell, "Reset code").click()
    assert "while True: pass" not in sources(notebook_from(page, tmp_path))
    assert rerun_by(page, button(page, "Continue").click)

    write_code(cell, mine := "eq = m.outcome(0.5)")
    page.reload()
    assert mine in sources(notebook_from(page, tmp_path))


def test_two_tabs_share_her_marks_and_her_code(visit):
    older, newer = (visit("section-3", live=False) for _ in range(2))
    question = "#ex-race .altq-question"
    older.locator(question).wait_for()
    assert answer(newer.locator(question), "0.75^3").startswith("Right")
    older.locator(f"{question} input").fill("1")
    expect(older.locator(question)).to_contain_text("your mark stays")
    write_code(newer.locator(".altq-cell").first, "1 + 1")
    expect(older.locator(".altq-cell textarea").first).to_have_value("1 + 1")
    newer.reload()
    expect(newer.locator(question)).to_have_attribute("data-done", "true")


def test_her_system_reaches_the_next_figure_which_says_what_it_had_to_set(visit):
    page = visit("figure-5", "?lam=7&R=6&kept.B=1&supplied=zeta", live=False)
    assert rerun_by(page)
    notice = page.locator(".altq-own-values")
    expect(notice).to_contain_text(
        "computed with lam = 7 and R = 6. The page had to set zeta = 300"
    )
    page.get_by_role("link", name="Take your system to the next page").click()
    expect(notice).to_contain_text("The page had to set zeta = [1, 10, 100] itself")
    assert rerun_by(page)
    expect(
        page.get_by_text("This worked example does not follow your values.").first
    ).to_be_visible()
    assert rerun_with(page, zeta="4")
    expect(notice).not_to_contain_text("had to set")


def test_the_axes_fit_a_queue_in_other_units(visit):
    page = visit("section-6")
    for name, x in [("C", DESK.C / 60), ("lam", DESK.lam / 60), ("mu", DESK.mu / 60), ("B", 45)]:
        type_in(page, name, repr(x))
    for panel in page.locator(".altq-live .altq-panel > svg").all():
        assert panel.locator(".altq-curves").bounding_box()["height"] > 0.4 * 290
    throughput = page.locator(".altq-live .altq-panel", has_text="throughput")
    expect(throughput.locator(".altq-ghost path")).to_have_count(0)
    act(page, button(page, "Reset").click)
    type_in(page, "lam", "7")
    assert throughput.locator(".altq-ghost path").count()
