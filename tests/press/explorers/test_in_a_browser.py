"""The static site in Chromium, served under a sub-path, and one explorer in JupyterLab."""

import csv
import json
import os
import shutil
import subprocess
import sys
import threading
import time
from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from browsing import (
    LISTEN,
    act,
    assert_matches_cpython,
    move_every_control,
    reset,
    row,
    settle,
    type_in,
)
from playwright.sync_api import expect, sync_playwright
from support import ROOT

from altq._press.editions.sources import pages
from altq._press.execution.catalogue import notebooks
from altq._press.site.server import open_server
from altq.experiments import FIGURES

LIVE = [
    name
    for name, path in notebooks(ROOT).items()
    if any(f"{call}(" in path.read_text("utf-8") for call in ("explore", "laboratory"))
]
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def address(site):
    with open_server(site.parent, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture
def visit(browser, address):
    """Opens pages. Afterwards, none may have logged an error or asked another host for anything."""
    contexts, problems = [], []

    def open_page(name, query="", live=True, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.requested = []
        page.context.on("request", lambda request: page.requested.append(request.url))
        page.context.on(
            "request",
            lambda r: r.url.startswith((address, "data:", "blob:")) or problems.append(r.url),
        )
        page.on(
            "console",
            lambda message: (
                message.type == "error" and problems.append(f"{message.text} {message.location}")
            ),
        )
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.add_init_script(LISTEN)
        page.goto(f"{address}{name if '/' in name else 'notebooks/' + name}.html{query}")
        if live:
            page.locator(".altq-row[data-name]").first.wait_for()
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not problems


def test_the_pages_that_must_have_an_explorer():
    assert {
        *FIGURES,
        "welcome",
        "laboratory",
        "design",
        *(f"section-{n}" for n in range(1, 7)),
    } <= set(LIVE)


@pytest.mark.parametrize("name", LIVE)
def test_every_control(visit, name):
    page = visit(name)
    assert not any("pyodide" in url for url in page.requested)
    expect(page.locator(".altq-panel").first).to_be_visible()
    move_every_control(page)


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


def test_a_note_while_python_loads_and_the_newest_value_wins(visit):
    page = visit("figure-3")
    box = row(page, "R").locator("input")
    for value in ("5", "6", "7", "4.123456"):
        box.fill(value)
        box.press("Enter")
        if value == "5":
            expect(page.locator(".altq-status")).to_contain_text("Loading Python")
    settle(page)
    drawn = page.evaluate("window.drawn")
    assert drawn["state"]["R"] == box.input_value() == "4.123456"
    expected = FIGURES["figure-3"].replace(R=4.123456).curves[0].values("q")
    assert drawn["data"][0]["series"][0]["y"] == pytest.approx(expected, abs=1e-9)


def test_dragging_and_typing_move_each_other(visit):
    page = visit("welcome")
    handle = row(page, "lam").locator("[role=slider]")
    left = handle.bounding_box()["x"]
    assert type_in(page, "lam", "1e3")["state"]["lam"] == "1e3"  # beyond the slider's end
    page.wait_for_timeout(500)
    assert handle.bounding_box()["x"] > left + 30
    drawn = act(page, lambda: handle.drag_to(row(page, "lam").locator(".slider-container")))
    assert 4 < float(drawn["state"]["lam"]) < 16


@pytest.mark.parametrize(
    ("text", "message"), [("0.5", "condition (2.1)"), ("1e5", "limit"), ("<b>1", "'<b>1' is not")]
)
def test_an_impossible_or_huge_setting_keeps_the_last_plot(visit, text, message):
    page = visit("figure-3")
    before = page.locator(".altq-panels").inner_html()
    assert type_in(page, "R", text) is None
    expect(page.locator(".altq-problem")).to_contain_text(message)
    assert page.locator(".altq-panels").inner_html() == before
    assert reset(page) and not page.locator(".altq-problem").is_visible()


def test_values_csv_python_and_link(visit):
    page = visit("figure-3")
    drawn = type_in(page, "B", "1/3")
    first = drawn["data"][1]["series"][0]
    page.locator(".altq-chart").press("End")
    expect(page.locator(".altq-values").nth(1)).to_contain_text(f"{first['y'][-1]:.5g}")
    page.locator(".altq-panel > svg").first.hover()
    expect(page.locator(".altq-position")).to_contain_text("γ = 0.4")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert [
        float(r["value"])
        for r in rows
        if (r["measure"], r["curve"]) == ("throughput", first["label"])
    ] == first["y"]
    page.get_by_role("button", name="Show Python").click()
    assert page.locator(".altq-code").inner_text() == drawn["python"]
    page.get_by_role("button", name="Copy link").click()
    other = visit("figure-3", "?" + page.locator(".altq-link").input_value().partition("?")[2])
    other.wait_for_function("window.drawn?.state.B === '1/3'")
    assert other.evaluate("window.drawn")["data"] == drawn["data"]


@pytest.mark.parametrize(
    "change",
    [
        {"R": "<img src=x onerror=alert(1)>"},
        {"R": "1"},
        {"R": "abc"},
        {"R": []},
        {"explorer": "other"},
    ],
    ids=str,
)
def test_a_mangled_link_is_ignored_with_a_notice(visit, change):
    state = {"explorer": "against-gamma", "lam": "9", "B": "1", "R": "40", **change}
    page = visit("welcome", "?" + urlencode(state, doseq=True))
    expect(page.locator(".altq-notice")).to_contain_text("ignored")
    settle(page)
    assert page.evaluate("window.drawn")["state"] == {"lam": "8", "B": "0.75", "R": "32"}
    assert not page.locator(".altq-explorer img").count()


def test_the_static_figure_stands_in(visit, browser, site):
    page = visit("section-4")
    expect(page.locator(".altq-figure img")).to_be_hidden()
    page.emulate_media(media="print")
    expect(page.locator(".altq-explorer")).to_be_hidden()
    from_disk = browser.new_page()
    from_disk.goto((site / "notebooks/section-4.html").as_uri())
    expect(from_disk.locator(".altq-note")).to_contain_text("altq serve")
    for each in (page, from_disk, visit("section-4", live=False, java_script_enabled=False)):
        expect(each.locator(".altq-figure img")).to_be_visible()
    from_disk.close()


@pytest.mark.parametrize("name", pages(ROOT))
@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 375)])
def test_a_page_is_accessible_fits_and_loads_only_what_it_needs(visit, name, scheme, width):
    live = name.partition("/")[2] in LIVE
    page = visit(name, live=live, color_scheme=scheme, viewport={"width": width, "height": 800})
    page.evaluate("window.MathJax?.startup?.promise")
    page.evaluate(
        "document.querySelectorAll('article .toggle-hidden')"
        ".forEach((n) => n.classList.remove('toggle-hidden'))"
    )
    page.evaluate("document.querySelectorAll('article details').forEach((n) => (n.open = true))")
    page.wait_for_timeout(700)  # for the theme's transitions
    assert any("/live/" in url for url in page.requested) == live
    assert not page.locator("mjx-merror").count()
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    found = Axe().run(page, context="article", options={"preload": False}).response["violations"]
    serious = [
        (v["id"], n["html"][:150], n["failureSummary"][:250])
        for v in found
        if v["impact"] in ("serious", "critical")
        for n in v["nodes"][:2]
    ]
    assert not serious


def test_search_finds_a_page(visit):
    page = visit("./search", "?q=hysteresis", live=False)
    expect(page.locator("#search-results")).to_contain_text("Switching that depends on the queue")


def test_an_explorer_in_jupyterlab(browser, folder):
    shutil.copy(ROOT / "notebooks" / "section-4.ipynb", folder)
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
            page = browser.new_page(viewport={"width": 1300, "height": 2600})
            page.set_default_timeout(90_000)
            page.add_init_script(LISTEN)
            page.goto(f"{info['url']}lab/tree/section-4.ipynb?token={info['token']}")
            page.wait_for_function(
                "window.jupyterapp?.shell.currentWidget?.sessionContext"
                "?.session?.kernel?.status === 'idle'"
            )
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
            move_every_control(page)
            assert page.evaluate("globalThis.altqPython") is None  # the kernel answered
            assert type_in(page, "R", "1") is None
            page.close()
        finally:
            server.terminate()
