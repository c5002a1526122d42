"""Finding things and getting around, in Chromium: contents, search, keyboard, links and slides."""

import re

import pytest
from browsing import act, answer, assert_matches_cpython, rerun_by, row, type_in
from playwright.sync_api import expect
from support import first_in_ci


def dots(page, title):
    entry = page.locator(".bd-docs-nav a.reference", has_text=title)
    expect(entry.locator(".altq-dots")).to_be_visible()
    return entry.locator("[data-done]").evaluate_all("xs => xs.map((x) => x.dataset.done[0])")


def test_the_contents_show_which_exercises_are_done_on_every_page(visit):
    page = visit("section-3")
    assert dots(page, "Section 3") == list("ffff")
    answer(page.locator("#ex-floor .altq-question").first, "stays the same")  # one of its three
    answer(page.locator("#ex-race .altq-question"), "0.75^3")
    assert dots(page, "Section 3") == list("ftff")
    manual = visit("book/rerun", live=False)
    assert (dots(manual, "Section 3"), dots(manual, "Section 4")) == (list("ftff"), list("fff"))
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Clear my answers").click()
    expect(manual.locator('.altq-dots [data-done="true"]')).to_have_count(0)


@pytest.mark.parametrize(
    "query", first_in_ci("throughput", "censored", "balance equations", "refund")
)
def test_search_results_are_prose(visit, query):
    page = visit("./search", f"?q={query}", live=False)
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    page.wait_for_load_state("networkidle")
    chapters = page.locator('#search-results li:has(a[href^="notebooks/"]) .context')
    texts = chapters.all_inner_texts()
    assert any(query.split()[0] in text.lower() for text in texts)
    assert not [x for x in texts if re.search(r"\\|[{}]|import |Show the code|\.ipynb| # ", x)]
    assert "Python" not in page.locator("#search-results li").first.inner_text()


@pytest.mark.parametrize(
    ("query", "entry"),
    first_in_ci(
        ("ns", "last position at which a customer stays"),
        ("q_e", "that probability in equilibrium"),
        ("λ", "arrival rate"),
        ("lambda", "arrival rate"),
        ("r", "refund on reneging"),
        ("renege", "reneging"),
    ),
)
def test_a_search_leads_first_to_the_glossary_and_last_to_the_api(visit, query, entry):
    page = visit("./search", f"?q={query}", live=False)
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    links = page.locator("#search-results li > a")
    in_api = links.evaluate_all("links => links.map((a) => a.href.includes('reference.html'))")
    assert in_api == sorted(in_api)
    links.first.click()
    expect(page.locator(":target")).to_contain_text(entry)
    assert "glossary" in page.url


@pytest.mark.exhaustive
@pytest.mark.parametrize(("width", "some"), [(1280, False), (300, True)])
def test_only_a_formula_that_scrolls_is_a_stop_for_the_tab_key(visit, width, some):
    page = visit("section-3", width=width, eager=True)
    page.evaluate("MathJax.startup.promise")
    assert page.locator("mjx-container").count() > 50
    stops = page.locator("article :is(.math, mjx-container, p)[tabindex='0']")
    expect(stops.first).to_be_attached(attached=some)
    assert stops.evaluate_all("xs => xs.every((x) => x.scrollWidth > x.clientWidth)")


@pytest.mark.exhaustive
def test_a_click_anywhere_on_a_solutions_title_opens_it(visit):
    page = visit("section-3", live=False)
    solution = page.locator(".solution").first
    for x, hidden in [(140, False), (20, True)]:  # on "Exercise 9", and on "Solution"
        solution.locator("> .admonition-title").click(position={"x": x, "y": 18})
        assert ("toggle-hidden" in solution.get_attribute("class")) == hidden
    assert "#" not in page.url


def test_a_link_sets_its_own_explorer_from_where_that_started(visit):
    page = visit("tour")
    explorer = page.locator("section:has(> h2:has-text('5.')) .altq-explorer")
    type_in(explorer, "R", "40")
    drawn = act(page, page.get_by_role("link", name="On a quiet day").click)
    assert (drawn["name"], drawn["state"]) == ("against-gamma", {"lam": "4", "R": "32"})
    assert_matches_cpython(drawn)
    expect(explorer.locator(".altq-chart")).to_be_in_viewport(ratio=0.95)
    assert "peak" not in explorer.locator(".altq-annotation").all_text_contents()
    assert row(explorer, "lam").locator(".altq-ends span").all_inner_texts() == ["0.1", "100"]
    assert "#" not in page.url

    page.get_by_role("link", name="everybody gambles").click()
    expect(page.locator(".altq-animation [name=q]")).to_have_value("1")

    link = page.get_by_role("link", name="surplus is the goal")
    link.evaluate("link => (link.href = '#set?goal=fame')")
    link.click()
    expect(page.locator(".altq-live .altq-problem:visible")).to_contain_text("goal = fame")


@pytest.mark.exhaustive
def test_such_a_link_works_in_a_new_tab_and_after_a_rerun(visit):
    page = visit("welcome", "#set?B=1000")
    page.wait_for_function("window.drawn?.state.B === '1000'")
    page = visit("welcome", "?lam=7", live=False)
    assert rerun_by(page)
    page.locator(".altq-row[data-name]").first.wait_for()
    page.get_by_role("link", name="the cycle is very long").click()
    page.wait_for_function("window.drawn?.state.B === '1000' && drawn.state.lam === '7'")
    page.locator('a[href="#set?q=1"]').click()
    expect(page.locator(".altq-animation [name=q]")).to_have_value("1")


def test_a_recomputed_sentence_keeps_its_links_to_theorems(visit):
    page = visit("section-3", live=False)
    links = page.evaluate("""async () => {
      const base = document.querySelector('script[src*="boot.js"]').src;
      const { drawPart } = await import(new URL("outputs.js", base));
      const output = document.createElement("div");
      const text = "By (2.4), Figures 3 to 8 and (0.5) agree.";
      await drawPart(output, { elements: [["p", {}, text]] });
      const links = [...output.querySelectorAll("a")].map((a) => [a.text, a.hash]);
      return [output.textContent, ...links];
    }""")
    assert links == [
        "By (2.4), Figures 3 to 8 and (0.5) agree.",
        *(["(2.4)", "#equation-2-4"], ["Figures 3", "#figure-3"], ["8", "#figure-8"]),
    ]


@pytest.mark.parametrize(("width", "height"), first_in_ci((1280, 720), (1024, 768), (1920, 1080)))
def test_each_slide_fits_the_screen(visit, width, height):
    page = visit("tour")
    page.set_viewport_size({"width": width, "height": height})
    page.goto(f"{page.url}#slides")
    page.reload()
    figures = 0
    for number in range(1, 10):
        expect(page.locator(".altq-slide-bar")).to_contain_text(f"{number} of 9")
        expect(page.locator("article :is(h1, h2):visible")).to_have_count(1)
        if 1 < number < 9:
            expect(page.locator(".altq-slide :is(.altq-panel, .altq-stage)").first).to_be_visible()
            expect(page.locator(".altq-slide :is(.altq-caption, .altq-told)")).to_be_in_viewport()
            figures += 1
        page.wait_for_function(
            "(x => x.scrollHeight <= x.clientHeight)(document.querySelector('article'))"
        )
        page.keyboard.press("ArrowRight")
    assert figures == 7


LECTURES = ["figure-7", "section-3", "section-4", "section-5", "section-6", "reproduction"]
LECTURES += [f"figure-{n}" for n in (3, 4, 5, 6, 8)]


@pytest.mark.parametrize("name", first_in_ci(*LECTURES))
def test_a_chapters_slides_fit_and_have_its_figures_and_theorems_but_not_its_prose(visit, name):
    page = visit(name, live=name != "reproduction", eager=True)
    page.set_viewport_size({"width": 1280, "height": 720})
    wanted = page.locator("section > :is(.theorem, .cell:has(figure))").count()
    page.get_by_role("button", name="Slides").click()
    shown, texts = 0, []
    for _ in range(int(page.locator(".altq-slide-bar [role=status]").inner_text().split()[-1])):
        expect(page.locator("article :is(h1, h2, h3):visible")).to_have_count(1)
        page.wait_for_function(
            "(x => x.scrollHeight <= x.clientHeight)(document.querySelector('article'))"
        )
        shown += page.locator("section > :is(.theorem, .cell:has(figure)):visible").count()
        assert not page.locator("section > :is(p, .proof, .exercise, .example):visible").count()
        texts.append(page.locator("article").inner_text())
        page.keyboard.press("PageDown")
    assert shown == wanted > 0 and "What to remember" in texts[-1]
    assert re.search(r"\w[.?]", texts[0].partition("\n")[2]), "the first slide has only its title"
    assert page.get_by_role("link", name="Next chapter").get_attribute("href").endswith("#slides")
    page.keyboard.press("Escape")
    expect(page.get_by_text("Reading time")).to_be_visible()


def test_the_slides_controls_are_alive_and_share_the_arrow_keys(visit):
    page = visit("tour")
    page.get_by_role("button", name="Present this tour").click()
    page.wait_for_function("document.fullscreenElement")
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    bar, handle = page.locator(".altq-slide-bar"), page.locator(".altq-slide [role=slider]").first
    assert float(act(page, lambda: handle.press("ArrowRight"))["state"]["lam"]) > 8
    expect(bar).to_contain_text("3 of 9")  # the slider had the focus
    act(page, lambda: handle.drag_to(page.locator(".altq-slide .slider-container").first))
    expect(page.locator(".altq-slide")).to_be_focused()
    page.keyboard.press("ArrowRight")
    expect(bar).to_contain_text("4 of 9")
    for key, number in [("Home", 1), ("Space", 2), ("End", 9), ("Shift+Space", 8)]:
        page.keyboard.press(key)
        expect(bar).to_contain_text(f"{number} of 9")
    for _ in range(4):
        page.keyboard.press("PageUp")
    page.evaluate("location.href = '../book/bibliography.html'")
    page.wait_for_url("**/bibliography.html")
    for leave in (page.go_back, page.reload):
        leave()
        expect(bar).to_contain_text("4 of 9")
    page.keyboard.press("Escape")
    expect(page.locator("article h2:visible")).to_have_count(8)
    expect(page.get_by_role("heading", name="Neither always wins")).to_be_in_viewport()
    page.wait_for_function("!document.fullscreenElement")


@pytest.mark.exhaustive
def test_the_typefaces_come_from_the_site_and_a_line_is_comfortable(visit):
    page = visit("section-1", eager=True)
    loaded = "[...document.fonts].filter((x) => x.status === 'loaded').map((x) => x.family)"
    assert {"Source Serif 4", "Source Sans 3"} <= {x.strip('"') for x in page.evaluate(loaded)}
    text = page.locator("article p", has_text="When demand is low").first
    lines = text.evaluate("p => p.offsetHeight / parseFloat(getComputedStyle(p).lineHeight)")
    assert 55 < len(text.inner_text()) / lines < 80
