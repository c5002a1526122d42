"""An explorer, a cell, an answer, the animation and a rerun with NumPy, in Firefox and WebKit."""

from pathlib import Path

import firefox_and_webkit
import pytest
from browsing import assert_matches_cpython

from altq.experiments import DESK

pytestmark = pytest.mark.browser

VISIT = Path(__file__).with_name("visit.js").read_text("utf-8")


@pytest.mark.parametrize("browser", [firefox_and_webkit.firefox, firefox_and_webkit.webkit])
def test_a_visit(browser, site, tmp_path):
    seen = firefox_and_webkit.run(browser, site, VISIT, tmp_path)
    assert_matches_cpython(seen["drawn"])
    assert seen["said"].startswith("Right") and seen["printed"] == "(5, 7)\n"
    assert "loses €1.85" in seen["verdict"]
    assert seen["rerun"]["complete"] and seen["redrawn"]["state"]["lam"] == "10"
    assert seen["solved"] == pytest.approx([DESK.replace(lam=10).equilibrium().q] * 2, abs=1e-9)
    assert_matches_cpython(seen["redrawn"])
    assert seen["errors"] == seen["foreign"] == []
