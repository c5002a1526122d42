"""The animation in Chromium."""

import re

import pytest
from built_site import parts
from playwright.sync_api import expect

from altq.experiments import DESK


def events(page):
    return int(page.locator(".altq-animation").get_attribute("data-events"))


def wait_for_events(page, least):
    page.wait_for_function(f"document.querySelector('.altq-animation').dataset.events >= {least}")


def test_it_follows_the_books_answer_fits_a_phone_and_plays_before_python(visit):
    page = visit("welcome", width=375)
    expect(page.get_by_text("hide a quiet queue")).to_be_in_viewport()
    expect(page.locator("#the-desk-at-work > .cell").first).to_contain_text("Display")
    assert page.locator(".altq-animation").bounding_box()["height"] < 667 - 60
    page.get_by_role("button", name="5×", exact=True).click()
    wait_for_events(page, events(page) + 5)
    page.get_by_role("button", name="Pause").click()
    paused = events(page)
    page.wait_for_timeout(700)
    assert events(page) == paused
    assert not any("pyodide" in url for url in page.requested)


@pytest.mark.exhaustive
def test_with_reduced_motion_it_waits_and_each_step_draws_and_tells_pythons_frame(visit, site):
    page = visit("welcome", calm=True)
    first, *frames = parts(site, "welcome", "animation")[0]["first"]["frames"]
    page.wait_for_timeout(1700)
    assert events(page) == first["queue"]["events"]
    expect(page.locator(".altq-told")).to_have_attribute("aria-live", "polite")
    for frame in frames[:24]:
        page.get_by_role("button", name="Step").click()
        told = page.locator(".altq-told").inner_text().replace("\xa0", " ")
        assert told == frame["said"].replace("_", "")
        assert page.locator(".altq-stage").get_attribute("aria-label") == frame["seen"]
        waiting = page.locator(".altq-stage .altq-person:not(.altq-gone)")
        assert waiting.count() == len(frame["queue"]["line"])
        assert page.locator(".altq-stage .altq-gone").count() == len(frame["leaving"])
        assert not page.locator(".altq-stage").evaluate(
            "node => node.getAnimations({ subtree: true }).length"
        )


def test_joining_blind_stops_paying_past_the_equilibrium(visit):
    page = visit("welcome")
    page.get_by_role("button", name="50,000×").click()
    for gamma, q, verdict in [("0.5", "0.6", "pays"), ("0.1", "1", "loses")]:
        page.locator("[name=gamma]").fill(gamma)
        page.locator(".altq-animation [name=q]").fill(q)
        exact = DESK.replace(gamma=float(gamma)).outcome(float(q))
        expect(page.locator(".altq-settles").nth(2)).to_have_text(f"{exact.mean_number:.2f}")
        said = rf"^Joining blind {verdict},? €{abs(exact.benefit):.3g} on average\. It {verdict} "
        expect(page.locator(".altq-verdict")).to_have_text(re.compile(said))
        wait_for_events(page, 100_000)
        shown = page.locator(".altq-so-far").all_inner_texts()
        gain, *others = (float(x.replace("−", "-")) for x in shown)
        assert gain == pytest.approx(exact.benefit, abs=1) and (gain > 0) == (verdict == "pays")
        assert others == pytest.approx([exact.throughput, exact.mean_number], rel=0.06)
    page.get_by_role("button", name="Set q to").click()
    expect(page.locator(".altq-verdict")).to_contain_text("neither pays nor costs")
    page.get_by_role("button", name="Step").click()  # from the highest speed, one event
    expect(page.locator(".altq-told")).not_to_have_text(re.compile("between two|start again"))
    assert events(page) % 12_000 == 1
