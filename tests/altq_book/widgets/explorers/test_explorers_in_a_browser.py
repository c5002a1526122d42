"""What an explorer does, in Chromium and in JupyterLab. tests/book moves every page's controls."""

import csv
import json
import math
import os
import re
import subprocess
import sys
import time
from urllib.parse import urlencode

import nbformat
import pytest
from browsing import (
    LISTEN,
    LIVE,
    Visitor,
    act,
    assert_matches_cpython,
    move_controls,
    reset,
    row,
    settle,
    type_in,
    unfold,
)
from playwright.sync_api import expect
from support import ROOT, STORED_BY_88FF9D2, first_in_ci

from altq.experiments import FIGURES


@pytest.fixture(scope="module")
def figure_3(profile, address):
    """One open page, for the tests that can start from wherever another left it."""
    with Visitor(profile, address) as visitor:
        yield visitor.open("figure-3")


def test_the_pages_that_must_have_an_explorer():
    assert {
        *FIGURES,
        "welcome",
        "laboratory",
        "design",
        *(f"section-{n}" for n in range(1, 7)),
    } <= set(LIVE)


@pytest.mark.exhaustive
def test_the_laboratorys_idle_controls_come_into_use(visit):
    page = visit("laboratory")
    for title in ("Figure 8", "Figure 3"):
        drawn = act(
            page,
            lambda title=title: row(page, "preset").locator("select").select_option(label=title),
        )
        expected = FIGURES[title.lower().replace(" ", "-")].curves[1].values("throughput")
        assert drawn["data"][1]["series"][1]["y"] == pytest.approx(expected, rel=1e-9)
    act(page, lambda: row(page, "preset").locator("select").select_option(label="Figure 8"))
    for name, text in [("theta", "2"), ("zeta", "inf"), ("total_fee", "5.5"), ("levels", "1/2, 2")]:
        assert_matches_cpython(type_in(page, name, text))


def test_a_figure_page_as_it_opens_and_while_python_loads(visit):
    page = visit("figure-3")
    expect(page.locator("article img:visible")).to_have_count(0)
    expect(page.locator(".altq-caption")).to_contain_text("Figure 3. Equilibrium")
    assert page.locator(".altq-explorer").bounding_box()["y"] < 400
    shown = page.locator(".altq-row:visible")
    names = "rows => rows.map((row) => row.dataset.name)"
    assert shown.evaluate_all(names) == ["lam.1", "lam.2", "lam.3", "B"]
    assert not any("pyodide" in url for url in page.requested)  # this reader saves data
    unfold(page)
    assert shown.evaluate_all(names)[4:] == ["mu", "R", "C", "f_e", "f_s", "r"]

    box = row(page, "R").locator("input")
    for value in ("5", "6", "7", "4.123456"):
        box.fill(value)
        box.press("Enter")
        if value == "5":
            expect(page.locator(".altq-status")).to_contain_text("Loading Python")
    settle(page)
    drawn = page.evaluate("window.drawn")
    assert drawn["state"]["R"] == box.input_value() == "4.123456"  # the newest value wins
    expected = FIGURES["figure-3"].replace(R=4.123456).curves[0].values("q")
    assert drawn["data"][0]["series"][0]["y"] == pytest.approx(expected, abs=1e-9)


def test_a_slider_draws_coarsely_and_then_finely_and_a_typed_value_only_finely(figure_3):
    page = figure_3
    page.evaluate("window.all = []; addEventListener('altq-drawn', (e) => all.push(e.detail))")
    act(page, lambda: row(page, "B").locator("[role=slider]").press("ArrowRight"))
    type_in(page, "B", "0.3")
    coarse, fine, typed = page.evaluate("all")
    assert [x["coarse"] for x in (coarse, fine, typed)] == [True, False, False]
    assert coarse["state"] == fine["state"]
    assert_matches_cpython(fine)


def test_dragging_and_typing_move_each_other(visit):
    page = visit("welcome")
    handle = row(page, "lam").locator("[role=slider]")
    left = handle.bounding_box()["x"]
    assert type_in(page, "lam", "1e3")["state"]["lam"] == "1e3"  # beyond the slider's end
    page.wait_for_timeout(500)
    assert handle.bounding_box()["x"] > left + 30
    drawn = act(page, lambda: handle.drag_to(row(page, "lam").locator(".slider-container")))
    assert float(drawn["state"]["lam"]) == pytest.approx((0.1 * 100) ** 0.5, rel=0.3)  # the middle


@pytest.mark.parametrize(
    ("text", "message"), [("0.5", "condition (2.1)"), ("1e5", "limit"), ("<b>1", "'<b>1' is not")]
)
def test_an_impossible_or_huge_setting_keeps_the_last_plot(figure_3, text, message):
    page = figure_3
    before = page.locator(".altq-live .altq-panels").inner_html()
    assert type_in(page, "R", text) is None
    expect(page.locator(".altq-live .altq-problem")).to_contain_text(message)
    assert page.locator(".altq-live .altq-panels").inner_html() == before
    assert reset(page) and not page.locator(".altq-live .altq-problem").is_visible()


def test_values_csv_python_and_link(figure_3, visit):
    page = figure_3
    drawn = type_in(page, "B", "1/3")
    first = drawn["data"][1]["series"][0]
    page.locator(".altq-live .altq-chart").press("End")
    expect(page.locator(".altq-values").nth(1)).to_contain_text(f"{first['y'][-1]:.5g}")
    page.locator(".altq-panel > svg").first.hover()
    expect(page.locator(".altq-live .altq-position")).to_contain_text("γ = 0.4")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert [
        float(r["value"])
        for r in rows
        if (r["measure"], r["curve"]) == ("throughput", first["label"])
    ] == first["y"]
    page.get_by_role("button", name="Show Python").click()
    assert page.locator(".altq-code textarea").input_value() == drawn["python"]
    page.get_by_role("button", name="Copy link").click()
    other = visit("figure-3", "?" + page.locator(".altq-link").input_value().partition("?")[2])
    other.wait_for_function("window.drawn?.state.B === '1/3'")
    assert other.evaluate("window.drawn")["data"] == drawn["data"]


@pytest.mark.parametrize(
    "change",
    first_in_ci(
        {"R": "<img src=x onerror=alert(1)>"},
        {"R": "1"},
        {"R": "abc"},
        {"R": []},
        {"explorer": "other"},
    ),
    ids=str,
)
def test_a_mangled_link_is_ignored_with_a_notice(visit, change):
    state = {"explorer": "against-gamma", "lam": "9", "B": "1", "R": "40", **change}
    page = visit("welcome", "?" + urlencode(state, doseq=True))
    expect(page.locator(".altq-notice")).to_contain_text("ignored")
    settle(page)
    assert page.evaluate("window.drawn")["state"] == {"lam": "8", "B": "0.75", "R": "32"}
    assert not page.locator(".altq-explorer img").count()


def test_a_link_of_the_first_release_opens(visit):
    name, _, query = (STORED_BY_88FF9D2 / "link.txt").read_text().strip().partition(".html")
    page = visit(name, query)
    page.wait_for_function("window.drawn?.state.B === '1/3'")
    expected = FIGURES["figure-3"].replace(B=1 / 3, r=-math.inf).curves[2].values("throughput")
    assert page.evaluate("window.drawn")["data"][1]["series"][2]["y"] == pytest.approx(expected)
    expect(row(page, "r")).to_be_visible()  # the link changed it, so it is not folded away


def ticks(page):
    return page.locator(".altq-live .altq-panel text").all_text_contents()


def lines(page, which):
    return page.locator(f".altq-live .altq-{which} .altq-line").evaluate_all(
        "paths => paths.map((path) => path.getAttribute('d'))"
    )


def test_axes_hold_still_and_the_starting_curves_stay_behind(figure_3):
    page = figure_3
    reset(page)
    start, curves = ticks(page), lines(page, "curves")
    assert not lines(page, "panel .altq-ghost")
    type_in(page, "B", "10")  # every curve changes, and none leaves its axes
    assert ticks(page) == start
    assert lines(page, "panel .altq-ghost") == curves != lines(page, "curves")
    type_in(page, "R", "9")  # welfare leaves its axis
    grown = ticks(page)
    assert grown != start
    for panel in page.locator(".altq-live .altq-panel > svg").all():
        outer, inner = panel.bounding_box(), panel.locator(".altq-curves").bounding_box()
        assert outer["y"] <= inner["y"] and inner["height"] < outer["height"]
    type_in(page, "R", "3")
    assert len(ticks(page)) >= 12 and max_tick(ticks(page)) == max_tick(grown)
    page.get_by_role("button", name="Fit axes").click()
    assert max_tick(ticks(page)) < max_tick(grown)
    reset(page)
    assert (ticks(page), lines(page, "curves")) == (start, curves)


def max_tick(texts):
    return max(float(x) for x in texts if x.replace(".", "").isdigit())


@pytest.mark.exhaustive
def test_on_a_phone_each_panel_is_large_and_has_a_button(visit):
    page = visit("figure-7", width=375)
    page.locator(".altq-live .altq-chart").scroll_into_view_if_needed()
    live = page.locator(".altq-live")
    tabs, panels = (live.locator(x).all() for x in (".altq-tabs button", ".altq-panel > svg"))
    assert [x.inner_text() for x in tabs] == [
        "joining probability",
        "throughput",
        "welfare",
        "surplus",
    ]
    for tab, panel in zip(tabs, panels, strict=True):
        tab.click()
        expect(tab).to_have_attribute("aria-pressed", "true")
        expect(panel).to_be_in_viewport(ratio=0.95)
        assert panel.bounding_box()["width"] > 300 and panel.bounding_box()["height"] > 240


def test_a_static_plot_is_drawn_like_an_explorer_but_printed_as_a_picture(visit):
    page = visit("control")
    label = page.locator(".altq-annotation", has_text="unstable")
    figure = page.locator("figure:has([data-altq-plot])", has=label)
    expect(figure.locator(".altq-annotation")).to_have_text(["stable", "unstable", "stable"])
    expect(figure.locator("img")).to_be_hidden()
    page.emulate_media(media="print")
    expect(figure.locator("img")).to_be_visible()
    expect(figure.locator(".altq-chart")).to_be_hidden()


@pytest.mark.exhaustive
def test_the_static_figure_stands_in(visit, browser, site, address):
    page = visit("section-4")
    expect(page.locator(".altq-figure img:visible")).to_have_count(0)
    page.emulate_media(media="print")
    expect(page.locator(".altq-box:visible")).to_have_count(0)
    with (
        browser.new_page() as from_disk,
        browser.new_context(java_script_enabled=False) as scriptless,
        Visitor(scriptless, address) as visitor,
    ):
        from_disk.goto((site / "notebooks/section-4.html").as_uri())
        expect(from_disk.locator(".altq-note")).to_contain_text(["altq serve"] * 3)
        for each in (page, from_disk, visitor.open("section-4", live=False)):
            expect(each.locator(".altq-figure img:visible")).to_have_count(4)
            expect(each.locator(".tag_starter .cell_input:visible")).to_have_count(3)


def test_the_explorers_a_question_a_diagram_the_animation_and_the_games_in_jupyterlab(
    browser, folder
):
    notebook = nbformat.read(ROOT / "notebooks" / "section-4.ipynb", 4)
    diagram = "from altq.notebook import diagram, play\ndiagram(DESK)\n"
    games = "play(DESK)\nplay(DESK, 'class')"
    notebook.cells.insert(3, nbformat.v4.new_code_cell(diagram + games))
    nbformat.write(notebook, folder / "section-4.ipynb")
    home = {
        f"JUPYTER{name}_DIR": str(folder / name)
        for name in ("_RUNTIME", "_CONFIG", "LAB_WORKSPACES", "LAB_SETTINGS")
    }
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
    ]
    command += [
        "--expose-app-in-browser",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
    ]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with subprocess.Popen(command, env={**os.environ, **home}) as server:
        try:
            while server.poll() is None and not list(folder.glob("_RUNTIME/jpserver-*.html")):
                time.sleep(0.2)
            info = json.loads(next(folder.glob("_RUNTIME/jpserver-*.json")).read_text())
            page = browser.new_page(viewport={"width": 1300, "height": 16000})
            page.set_default_timeout(90_000)
            page.add_init_script(LISTEN)
            page.goto(f"{info['url']}lab/tree/section-4.ipynb?token={info['token']}")
            page.wait_for_function(
                "window.jupyterapp?.shell.currentWidget?.sessionContext"
                "?.session?.kernel?.status === 'idle'"
            )
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
            page.get_by_role("link", name="on a quieter day").click()  # it does nothing
            page.get_by_role("radio", name="State (0, 0)").click()
            expect(page.locator(".altq-sides")).to_contain_text("(λq + θ) p(0, 0) =")
            expect(page.locator(".altq-explorer:has(.altq-row[data-name])")).to_have_count(2)
            move_controls(page)
            assert len(page.context.pages) == 1 and not page.locator(".jp-Dialog").count()
            assert page.evaluate("globalThis.altqPython") is None  # the kernel answered
            assert type_in(page, "R", "1") is None
            one, many = page.locator(".altq-game").all()
            one.get_by_role("button", name="New game").click()
            expect(one).to_contain_text(re.compile(r"Seed \d{4}"))
            for key in ("Tab", "Tab", "Enter"):
                page.keyboard.press(key)
            expect(one).to_contain_text("neither gain nor lose")
            many.get_by_label("Hands up").press("1")
            many.get_by_label("out of").fill("2")
            many.get_by_label("out of").press("Enter")
            expect(many).to_contain_text("Round 1: 50%")
            film = page.locator(".altq-animation:not(.altq-game)")
            film.locator("[name=q]").fill("1")
            expect(film.locator(".altq-verdict")).to_contain_text("loses")
            question = page.locator(".widget-vbox", has_text="gives the most surplus?")
            for typed, said in [("0.9", "costs the others"), ("1/2", "Right")]:
                question.locator("input").fill(typed)
                question.get_by_role("button", name="Check").click()
                expect(question).to_contain_text(said)
            page.close()
        finally:
            server.terminate()


@pytest.mark.exhaustive
def test_an_explorer_whose_script_takes_seconds_to_load_starts_without_an_error(visit):
    """On a slow phone it can. anywidget loads the script from a blob, to which we add a delay."""
    delay = """const make = URL.createObjectURL;
    const wait = "await new Promise((end) => setTimeout(end, 3000)); window.delayed = true;";
    URL.createObjectURL = (blob) =>
      make(new Error().stack.includes("anywidget") ? new Blob([wait, blob], blob) : blob)"""
    page = visit("section-1", live=False, script=delay)
    page.locator(".altq-live .altq-panel").first.wait_for(timeout=30_000)
    assert page.evaluate("window.delayed")
