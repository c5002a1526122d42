"""Every kind of widget, and a rerun with NumPy, in Firefox and WebKit."""

import time
from pathlib import Path

import firefox_and_webkit
import pytest
from browsing import assert_matches_cpython

from altq.experiments import DESK

pytestmark = pytest.mark.browser

VISIT = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("visit*.js"))


def assert_the_stopped_loop_has_ended(process):
    """Three workers remain: those of the explorers, of the exercises and of the rerun."""
    deadline = time.monotonic() + 30
    while firefox_and_webkit.webkit_workers(process) > 3 and time.monotonic() < deadline:
        time.sleep(0.1)
    assert firefox_and_webkit.webkit_workers(process) == 3


@pytest.mark.parametrize("browser", [firefox_and_webkit.firefox, firefox_and_webkit.webkit])
def test_a_visit(browser, site, tmp_path):
    with firefox_and_webkit.visiting(browser, site, VISIT, tmp_path) as (seen, process):
        if browser is firefox_and_webkit.webkit:
            assert_the_stopped_loop_has_ended(process)
    assert_matches_cpython(seen["drawn"])
    assert seen["said"].startswith("Right") and seen["printed"] == "(5, 7)\n"
    assert "loses €1.85" in seen["verdict"]
    assert seen["rerun"]["complete"] and seen["redrawn"]["state"]["lam"] == "10"
    assert seen["solved"] == pytest.approx([DESK.replace(lam=10).equilibrium().q] * 2, abs=1e-9)
    assert_matches_cpython(seen["redrawn"])
    others = seen["others"]
    assert others["equation"] == "(μ + ζ) p(7, 1) = θ [p(7, 0) + p(8, 0) + ⋯]"
    assert others["choice"] == "Right." and others["plotWidth"] > 200
    assert others["visit"].startswith("You walk away") and "would gain €18.00" in others["round"]
    assert list(others["drawn"]) == ["lam", "f_s", "classic", "preset"]
    for drawn in others["drawn"].values():
        assert_matches_cpython(drawn)
    assert 'stroke="#0069aa"' in others["SVG"] and "R\xa0=\xa04" in others["SVG"]  # Figure 3
    assert others["PNG"][0] == "image/png" and others["PNG"][1] > 100_000
    assert seen["errors"] == seen["foreign"] == []
