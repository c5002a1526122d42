"""One explorer, one cell and one answer in Firefox and in WebKit, and the animation's start."""

from pathlib import Path

import firefox_and_webkit
import pytest
from browsing import assert_matches_cpython

pytestmark = pytest.mark.browser

VISIT = Path(__file__).with_name("visit.js").read_text("utf-8")


@pytest.mark.parametrize("browser", [firefox_and_webkit.firefox, firefox_and_webkit.webkit])
def test_a_visit(browser, site, tmp_path):
    seen = firefox_and_webkit.run(browser, site, VISIT, tmp_path)
    assert_matches_cpython(seen["drawn"])
    assert seen["said"].startswith("Right") and seen["printed"] == "(5, 7)\n"
    assert "loses €1.85" in seen["verdict"]
    assert seen["errors"] == seen["foreign"] == []
