"""The built book's pages in Chromium."""

import re

import pytest
from browsing import AXE, LIVE, WITH_PYTHON, answer, move_every_control, run_code, unfold
from built_site import parts
from playwright.sync_api import expect
from support import ROOT

from altq_book.editions.config import pages
from altq_book.execution.find_notebooks import notebooks

NOTEBOOKS = notebooks(ROOT)
PAGES = pages(ROOT)
HASHED = re.compile(r"/live/\w+-[0-9a-f]{12}/")
UNFOLD = """
document.querySelectorAll("article .toggle-hidden")
  .forEach((n) => n.classList.remove("toggle-hidden"));
document.querySelectorAll("article details").forEach((n) => (n.open = true));
"""
# Two frames for the charts to follow a new width, and then the end of the theme's transitions.
COME_TO_REST = """async () => {
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
  while (document.getAnimations().length) document.getAnimations().forEach((a) => a.finish());
}"""

# The theme can hide an overflow, so ask each formula and table. One may scroll in its own frame.
STICKING_OUT = """() => [...document.querySelectorAll("article :is(mjx-math, table, pre)")]
  .filter((node) => {
    let { right } = node.getBoundingClientRect();
    for (let up = node.parentElement; up.tagName !== "ARTICLE"; up = up.parentElement)
      if (getComputedStyle(up).overflowX === "auto") right = up.getBoundingClientRect().right;
    return right > innerWidth;
  }).map((node) => node.outerHTML.slice(0, 200))"""
# Whether a control that has the focus, and all of the plot, can be seen and are not covered.
BOTH_IN_VIEW = """(control) => {
  const sees = (node, ...shares) => shares.every((share) => {
    const { left, top, height } = node.getBoundingClientRect();
    return node.contains(document.elementFromPoint(left + 8, top + share * height));
  });
  const chart = control.closest(".altq-explorer").querySelector(".altq-live .altq-chart");
  return sees(chart, 0.01, 0.99) && sees(control, 0.5);
}"""


def assert_accessible_and_fitting(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 667})
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    page.evaluate(COME_TO_REST)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert not page.evaluate(STICKING_OUT)
    options = {"preload": False, "resultTypes": ["violations"]}
    found = AXE.run(page, context="article", options=options).response["violations"]
    serious = [
        (v["id"], n["html"][:150], n["failureSummary"][:250])
        for v in found
        if v["impact"] in ("serious", "critical")
        for n in v["nodes"][:2]
    ]
    assert not serious


@pytest.mark.parametrize("name", [*PAGES, "./site-licences"])
def test_a_page_is_accessible_fits_loads_what_it_needs_and_has_every_control_alive(
    visit, site, name
):
    """All in one visit, because loading a page costs as much as checking it."""
    stem = name.partition("/")[2]
    page = visit(name, live=stem in LIVE, eager=True, scheme="dark", width=375)
    page.evaluate("window.MathJax?.startup?.promise")
    if stem in LIVE:
        count = NOTEBOOKS[stem].read_text("utf-8").count("explore(") or 1  # or the laboratory
        expect(page.locator(".altq-explorer:has(.altq-row[data-name])")).to_have_count(count)
        assert_the_plot_stays_in_view(page)
    if stem in WITH_PYTHON:
        work_the_exercises(page, parts(site, stem, "question"))
    page.evaluate(UNFOLD)
    assert not page.locator("mjx-merror").count()
    assert_accessible_and_fitting(page, "dark", 375)
    assert_accessible_and_fitting(page, "light", 1280)
    assert any("/live/" in url for url in page.requested) == (stem in WITH_PYTHON)
    assert all(HASHED.search(url) for url in page.requested if "/live/" in url)
    assert any("embed-amd" in url for url in page.requested) == (stem in LIVE)
    if stem in LIVE:
        expect(page.locator(".altq-panel").first).to_be_visible()
        move_every_control(page)


def assert_the_plot_stays_in_view(page):
    unfold(page)
    page.evaluate(COME_TO_REST)
    handles = page.locator(".altq-row:visible [role=slider]").all()
    assert handles
    for handle in handles:
        handle.evaluate("node => node.scrollIntoView({ block: 'start', behavior: 'instant' })")
        assert handle.evaluate(BOTH_IN_VIEW), handle.get_attribute("aria-label")


def work_the_exercises(page, posed):
    """Every question takes its answer, and the first starter runs. CPython runs the others."""
    questions = page.locator(".altq-question").all()
    for question, part in zip(questions, posed, strict=True):
        text = part["question"]["answer"]
        text = f"{100 * float(text)}" if part["question"]["percent"] else text
        assert answer(question, text).startswith("Right")
    if questions:
        expect(page.locator(".altq-progress")).to_contain_text(f"{len(posed)} of {len(posed)} ")
    for cell in page.locator(".altq-cell").all()[:1]:
        output = run_code(cell)
        assert output.inner_text() and not output.locator(".altq-error").count()


def test_search_finds_a_page(visit):
    page = visit("./search", "?q=hysteresis", live=False)
    expect(page.locator("#search-results")).to_contain_text("Switching that depends on the queue")
