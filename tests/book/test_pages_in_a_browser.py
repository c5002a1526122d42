"""The built book's pages in Chromium. Loading a page is slow, so one visit checks all of it."""

import io
import re
from urllib.parse import urlencode

import pytest
from against_papermill import RECORD, assert_same_as_papermill, values_for
from browsing import (
    AXE,
    LIVE,
    WITH_PYTHON,
    answer,
    explorers,
    field,
    move_controls,
    rerun_by,
    rerun_with,
    run_code,
    unfold,
)
from built_site import parts
from playwright.sync_api import expect
from pypdf import PdfReader
from support import NO_PICTURES, ROOT, exhaustive

from altq_book.editions.config import pages
from altq_book.execution.execute import ENVIRONMENT
from altq_book.execution.find_notebooks import notebooks
from altq_book.execution.kernel_process import Kernel

NOTEBOOKS = notebooks(ROOT)
PAGES = [*pages(ROOT), "./site-licences"]
#: In CI, axe audits each of these pages in one theme. It takes seconds over a long page, so of the
#: chapters there are just enough to have every kind of part.
AUDITED = {name: "light" for name in PAGES if not re.match("notebooks/|book/reference", name)}
AUDITED |= {f"notebooks/{name}": "light" for name in ("welcome", "section-2")}
AUDITED |= {f"notebooks/{name}": "dark" for name in ("section-3", "figure-3", "problem-set")}
#: A reader's setting that spares MathJax its hidden MathML, which only axe would read.
NO_MATHML = """localStorage["MathJax-Menu-Settings"] = '{"assistiveMml": false}'"""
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
# Whether a control, all of the plot and all of its caption can be seen and are not covered.
ALL_IN_VIEW = """(control) => {
  const sees = (node, ...shares) => shares.every((share) => {
    const { left, top, height } = node.getBoundingClientRect();
    return node.contains(document.elementFromPoint(left + 8, top + share * height));
  });
  const [chart, caption] = [".altq-live .altq-chart", ".altq-caption"]
    .map((part) => control.closest(".altq-explorer").querySelector(part));
  return sees(chart, 0.01, 0.99) && sees(control, 0.5) && sees(caption, 0.05, 0.95);
}"""


@pytest.fixture(scope="session")
def kernel(browser):
    """One kernel for all of papermill's runs. It must live within the browser's event loop."""
    kernel = Kernel()
    kernel.start(ROOT, ENVIRONMENT | NO_PICTURES)
    yield kernel
    kernel.stop(now=True)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works_fits_and_is_rerun_to_papermills_numbers(visit, site, kernel, tmp_path, name):
    stem = name.partition("/")[2]
    scheme = AUDITED.get(name, "light")
    script = RECORD if name in AUDITED else f"{RECORD}; {NO_MATHML}"
    page = visit(name, live=stem in LIVE, eager=True, scheme=scheme, width=375, script=script)
    page.evaluate("window.MathJax?.startup?.promise")
    if stem in LIVE:
        count = NOTEBOOKS[stem].read_text("utf-8").count("explore(") or 1  # or the laboratory
        expect(page.locator(".altq-explorer:has(.altq-row[data-name])")).to_have_count(count)
        expect(page.locator(".altq-panel").first).to_be_visible()
        assert_the_plot_stays_in_view(page, every=False)
    if stem in WITH_PYTHON:
        page.wait_for_function("altqPython.ready")  # it loads before it is needed
        answer_the_questions(page, parts(site, stem, "question"), most=2)
    page.evaluate(UNFOLD)
    assert not page.locator("mjx-merror").count()
    assert_fitting(page, scheme, 375)
    if name in AUDITED:
        assert_accessible(page)
    scripted = [*WITH_PYTHON, "advice", "conclusion"]
    assert any("/live/" in url for url in page.requested) == (stem in scripted)
    assert all(HASHED.search(url) for url in page.requested if "/live/" in url)
    assert any("embed-amd" in url for url in page.requested) == (stem in LIVE)
    if stem in LIVE:
        move_controls(page)
        # The laboratory's controls rerun their page, and what that computed is not to be compared.
        expect(page.locator(".altq-rerun-bar progress")).to_be_hidden()
        page.evaluate("parts.length = 0")
    if name.startswith("notebooks/"):
        values = values_for(stem, 1)
        assert rerun_with(page, **values)
        assert_same_as_papermill(page, kernel, stem, values, tmp_path)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", PAGES)
def test_every_control_and_question_a_starter_and_both_themes(visit, site, name):
    stem = name.partition("/")[2]
    page = visit(name, live=stem in LIVE, eager=True, scheme="dark", width=375)
    page.evaluate("window.MathJax?.startup?.promise")
    if stem in LIVE:
        assert_the_plot_stays_in_view(page, every=True)
    if stem in WITH_PYTHON:
        answer_the_questions(page, parts(site, stem, "question"))
    for cell in page.locator(".altq-cell").all()[:1]:  # CPython runs the others
        output = run_code(cell)
        assert output.inner_text() and not output.locator(".altq-error").count()
    page.evaluate(UNFOLD)
    for scheme, width in [("dark", 375), ("light", 1280)]:
        assert_fitting(page, scheme, width)
        assert_accessible(page)
    if stem in LIVE:
        move_controls(page, every=True)


@pytest.mark.parametrize("name", exhaustive(NOTEBOOKS, but=["section-2"]))
def test_a_links_values_and_then_typed_ones_give_papermills_numbers(
    visit, kernel, tmp_path_factory, name
):
    linked, typed = (values_for(name, number) for number in (0, 1))
    page = visit(name, f"?{urlencode(linked)}", live=False, eager=True, script=RECORD)
    assert rerun_by(page)
    assert_same_as_papermill(page, kernel, name, linked, tmp_path_factory.mktemp("linked"))
    assert rerun_with(page, **dict.fromkeys(linked, "") | typed)
    assert_same_as_papermill(page, kernel, name, typed, tmp_path_factory.mktemp("typed"))


def test_the_advice_starts_with_its_fields_open_and_prints_on_one_sheet(visit):
    def printed():
        (sheet,) = PdfReader(io.BytesIO(page.pdf(format="Letter"))).pages
        return sheet.extract_text()

    page = visit("advice", live=False)
    assert "worth a trial" in printed() and "until you rerun" not in printed()
    field(page, "servers").fill("2")
    assert "until you rerun" in printed()


def test_a_marker_of_the_verdicts_names_its_claim(visit):
    chart = visit("reproduction", live=False).locator(".altq-chart").first
    chart.press("Home")
    expect(chart.locator(".altq-values")).to_contain_text("abstract: A well-chosen alternation")


def assert_fitting(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 667})
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    page.evaluate(COME_TO_REST)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert not page.evaluate(STICKING_OUT)


def assert_accessible(page):
    options = {"preload": False, "resultTypes": ["violations"], "selectors": False}
    found = AXE.run(page, context="article", options=options).response["violations"]
    serious = [
        (v["id"], n["html"][:150], n["failureSummary"][:250])
        for v in found
        if v["impact"] in ("serious", "critical")
        for n in v["nodes"][:2]
    ]
    assert not serious


def assert_the_plot_stays_in_view(page, every):
    """Scroll to `every` slider, or else to the one in each explorer that is furthest down."""
    unfold(page)
    page.evaluate(COME_TO_REST)
    sliders = [x.locator(".altq-row:visible [role=slider]").all() for x in explorers(page)]
    assert any(sliders)
    for handle in (x for handles in sliders for x in (handles if every else handles[-1:])):
        handle.evaluate("node => node.scrollIntoView({ block: 'start', behavior: 'instant' })")
        assert handle.evaluate(ALL_IN_VIEW), handle.get_attribute("aria-label")


def answer_the_questions(page, posed, most=None):
    questions = list(zip(page.locator(".altq-question").all(), posed, strict=True))[:most]
    for question, part in questions:
        text = part["question"]["answer"]
        text = f"{100 * float(text)}" if part["question"]["percent"] else text
        assert answer(question, text).startswith("Right")
    if questions:
        expect(page.locator(".altq-progress")).to_contain_text(f"{len(questions)} of {len(posed)} ")


def test_search_finds_a_page(visit):
    page = visit("./search", "?q=hysteresis", live=False)
    expect(page.locator("#search-results")).to_contain_text("Switching that depends on the queue")
