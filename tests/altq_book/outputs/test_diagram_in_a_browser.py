"""Choosing a state of the transition diagram, in Chromium."""

from browsing import rerun_by
from playwright.sync_api import expect


def lit(diagram, way):
    return sorted(diagram.locator(f".altq-flow.altq-{way} text").all_text_contents())


def test_a_click_or_an_arrow_key_chooses_a_state_without_python(visit):
    page = visit("section-3", live=False)
    diagram = page.locator(".altq-diagram").first
    diagram.get_by_role("radio", name="State (7, 1)").click()
    sides = diagram.locator(".altq-sides")
    expect(sides).to_have_text("(μ + ζ) p(7, 1) = θ [p(7, 0) + p(8, 0) + ⋯]")
    assert (lit(diagram, "out"), lit(diagram, "in")) == (["ζ", "μ"], ["θ"] * 3)

    for key in ("ArrowRight", "ArrowDown", "ArrowRight"):  # the shown row ends at n_s
        page.keyboard.press(key)
    expect(diagram.get_by_role("radio", checked=True)).to_be_focused()
    expect(sides).to_have_text("(λq + μ + θ) p(8, 0) = λq p(7, 0) + μ p(9, 0)")
    assert (lit(diagram, "out"), lit(diagram, "in")) == (["θ", "λq", "μ"], ["λq", "μ"])
    assert diagram.locator("[tabindex='0']").count() == 1
    assert not any("pyodide" in url for url in page.requested)


def test_after_a_rerun_it_has_her_thresholds_and_prints_as_a_picture(visit):
    page = visit("section-3", "?r=8", live=False)  # then n_s = n_e = 5
    assert rerun_by(page)
    diagram, picture = page.locator(".altq-diagram").last, page.get_by_alt_text("Figure 2.")
    diagram.get_by_role("radio", name="State (5, 1)").click()
    expect(diagram.locator(".altq-sides")).to_have_text(
        "(μ + ζ) p(5, 1) = λ p(4, 1) + θ/(1 − ρ₋) p(5, 0)"
    )
    expect(picture).to_be_hidden()
    page.emulate_media(media="print")
    expect(picture).to_be_visible()
    expect(diagram).to_be_hidden()


def test_on_a_phone_a_cut_is_whole_and_a_diagram_says_that_it_scrolls(visit):
    page = visit("section-3", live=False, width=390)
    expect(page.get_by_text("The diagram scrolls sideways").first).to_be_visible()
    cuts = page.get_by_alt_text("with a dashed cut").all()
    assert [300 < picture.bounding_box()["width"] < 390 for picture in cuts] == [True, True]
    page.set_viewport_size({"width": 1280, "height": 800})
    expect(page.get_by_text("The diagram scrolls sideways").first).to_be_hidden()
