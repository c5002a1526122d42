"""Visiting a site in Chromium, and driving its explorers. Only browser tests may import this."""

import math
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support import ROOT

from altq_book.execution.find_notebooks import notebooks

expect.set_options(timeout=60_000)


def notebooks_with(*words):
    found = notebooks(ROOT).items()
    return [name for name, path in found if any(x in path.read_text("utf-8") for x in words)]


LIVE = notebooks_with("explore(", "laboratory(")
WITH_PYTHON = notebooks_with("explore(", "laboratory(", "animate(", "play(m", "check(", '"starter"')
KINDS = {"altq-log", "altq-linear", "altq-choice", "altq-check", "altq-text"}
POSSIBLE = {"low": "1", "f_e": "1", "r": "-1"}  # for the controls that may start at a limit
# The reader saves data, so Python waits until it is needed. MathJax is told to wait likewise.
LAZY = """Object.defineProperty(navigator, "connection", { value: { saveData: true } });
Object.defineProperty(window, "MathJax", { configurable: true, set(settings) {
  delete window.MathJax;
  window.MathJax = { ...settings, startup: { typeset: false } };
} })"""
LISTEN = """window.drawn = window.rerun = null;
addEventListener('altq-drawn', (event) => (window.drawn = event.detail));
document.addEventListener('altq-rerun', (event) => (window.rerun = event.detail))"""
# Left alone, axe parses the same few colours again for every piece of text, which is slow.
PARSE_COLOURS_ONCE = """{
  const { prototype } = axe.commons.color.Color, known = new Map();
  const parse = prototype.parseString;
  prototype.parseString = function (text) {
    if (known.has(text)) return Object.assign(this, known.get(text));
    parse.call(this, text);
    known.set(text, { r: this.r, g: this.g, b: this.b, alpha: this.alpha });
    return this;
  };
  undefined; // Playwright would call a function that the script ended with
}"""
AXE = Axe(f"{Axe().axe_script};\n{PARSE_COLOURS_ONCE}")


class Visitor:
    """Opens pages. None may ask another host for anything, or log an error unless it `may_err`."""

    def __init__(self, profile, address, may_err=False):
        self.profile, self.address, self.may_err = profile, address, may_err
        self.pages, self.errors = [], []

    def open(
        self,
        name,
        query="",
        live=True,
        eager=False,
        scheme="light",
        width=1280,
        script="",
        calm=False,
    ):
        """Open a page, and with `live` wait for its first explorer.

        Only an `eager` page starts Python and typesets its formulas unasked, as a reader's does.
        Those two take most of a visit's time, and most tests look at neither.
        """
        self.pages.append(page := self.profile.new_page())
        page.set_default_timeout(60_000)
        page.set_viewport_size({"width": width, "height": 667 if width < 500 else 800})
        page.emulate_media(
            color_scheme=scheme, reduced_motion="reduce" if calm else "no-preference"
        )
        page.requested = []
        page.on("request", lambda request: page.requested.append(request.url))
        page.on("console", lambda m: m.type == "error" and self.errors.append((m.text, m.location)))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.add_init_script(f"{LISTEN}; {'' if eager else LAZY}; {script}")
        page.goto(f"{self.address}{name if '/' in name else 'notebooks/' + name}.html{query}")
        if live:
            page.locator(".altq-row[data-name]").first.wait_for()
        return page

    def __enter__(self):
        return self

    def __exit__(self, *_):
        own = (self.address, "data:", "blob:")
        foreign = [url for page in self.pages for url in page.requested if not url.startswith(own)]
        for page in self.pages:
            page.evaluate("try { localStorage.clear() } catch {}")  # the profile is shared
            page.close()
        assert not foreign
        assert self.may_err or not self.errors


def settle(page):
    page.wait_for_function("!document.querySelector('.altq-live[aria-busy=true]')")


def act(within, action):
    """Do something to a control. Returns what was drawn, or None if the model refused.

    Here and below, `within` is a page that has one explorer, or one explorer of a page.
    """
    page = getattr(within, "page", within)
    page.evaluate("window.drawn = null")
    action()
    page.wait_for_function(
        "window.drawn || [...document.querySelectorAll('.altq-live .altq-problem')]"
        ".some((node) => node.textContent)"
    )
    settle(page)
    return page.evaluate("window.drawn")


def row(within, name):
    return within.locator(f'.altq-row[data-name="{name}"]')


def unfold(within):
    more = within.get_by_role("button", name="More controls")
    for _ in range(more.count()):
        more.first.click()


def type_in(within, name, text):
    unfold(within)
    box = row(within, name).locator("input[type=text]")
    return act(within, lambda: (box.fill(text), box.press("Enter")))


def reset(within):
    return act(within, within.get_by_role("button", name="Reset", exact=True).click)


def move(within, control):
    """Change a control as a reader would, whatever its kind."""
    if (handle := control.locator("[role=slider]")).count():
        at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        return act(within, lambda: handle.press("ArrowLeft" if at_top else "ArrowRight"))
    if (menu := control.locator("select")).count():
        return act(
            within, lambda: menu.select_option(index=menu.evaluate("m => m.selectedIndex ? 0 : 1"))
        )
    if (check := control.locator("[type=checkbox]")).count():
        return act(within, check.click)
    return type_in(within, control.get_attribute("data-name"), "0.25, 0.75")


def assert_matches_cpython(drawn):
    """The drawn numbers are those of the Python call that the explorer shows."""
    names = {}
    exec(drawn["python"], names)
    for got, panel in zip(drawn["data"], names["plot"].panels, strict=True):
        for line, series in zip(got["series"], panel.series, strict=True):
            assert line["label"] == series.label
            ys = [math.nan if y is None else y for y in line["y"]]  # a gap in the line
            assert line["x"] + ys == pytest.approx(
                [*series.x, *series.y], rel=1e-9, abs=1e-9, nan_ok=True
            )


def explorers(page):
    page.locator(".altq-row[data-name]").first.wait_for()
    return page.locator(".altq-explorer:has(.altq-row[data-name])").all()


def move_controls(page, every=False):
    """Move the first control of each kind in each explorer, or else `every` control."""
    for explorer in explorers(page):
        unfold(explorer)
        start, kinds = reset(explorer), set()
        for control in explorer.locator(".altq-row:not(.altq-unused)").all():
            (kind,) = set(control.get_attribute("class").split()) & KINDS
            if kind in kinds and not every:
                continue
            kinds.add(kind)
            name = control.get_attribute("data-name")
            if (drawn := move(explorer, control)) is None:  # it started at the edge of the possible
                drawn = type_in(explorer, name, POSSIBLE[name.partition(".")[0]])
            assert drawn["state"][name] != start["state"][name]
            assert drawn["python"] != start["python"] or name == "by"
            assert_matches_cpython(drawn)
            assert reset(explorer)["data"] == start["data"]
        assert kinds


def answer(question, text):
    """Answer a question on the site, and return what it says."""
    if question.locator("[type=radio]").count():
        question.locator(f'[value="{text}"]').check()
    else:
        question.locator("input").fill(text)
    question.get_by_role("button", name="Check").click()
    said = question.locator(".altq-said")
    expect(said).to_have_text(re.compile("^(?!Loading Python)."))
    return said.inner_text()


def run_code(cell, code=None):
    """Run a cell on the site, and return its output once it has ended."""
    if code is not None:
        write_code(cell, code)
    cell.get_by_role("button", name="Run").click()
    expect(cell).to_have_attribute("aria-busy", "false")
    return cell.locator(".altq-output")


def write_code(cell, code):
    cell.locator(".prism-code-editor textarea").fill(code)


def rerun_by(page, action=None):
    """Do something that reruns the page, or wait for its link's rerun. Returns whether all ran."""
    if action:
        page.evaluate("window.rerun = null")
        action()
    page.wait_for_function("window.rerun", timeout=600_000)
    return page.evaluate("window.rerun.complete")


def field(page, name):
    return page.locator(f"#altq-field-{name}")


def rerun_with(page, **values):
    """Type values into the page's fields, and press its button."""
    page.locator(".altq-parameters").evaluate("node => node.open = true")
    for name, text in values.items():
        field(page, name).fill(str(text))
    return rerun_by(page, page.get_by_role("button", name="Rerun the page").click)


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return download.value
