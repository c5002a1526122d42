"""One explorer, one cell and one answer in Firefox and in WebKit, and the animation's start."""

from pathlib import Path

import driverless
import pytest
from browsing import assert_matches_cpython

VISIT = Path(__file__).with_name("visit.js").read_text("utf-8")


@pytest.mark.parametrize("browser", [driverless.firefox, driverless.webkit])
def test_a_visit(browser, site, tmp_path):
    seen = driverless.run(browser, site, VISIT, tmp_path)
    assert_matches_cpython(seen["drawn"])
    assert seen["said"].startswith("Right") and seen["printed"] == "(5, 7)\n"
    assert "loses €1.85" in seen["verdict"]
    assert seen["errors"] == seen["foreign"] == []
