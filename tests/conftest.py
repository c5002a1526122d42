import os
from pathlib import Path

import pytest
from hypothesis import settings
from support import ROOT, altq

from altq._press import Failure
from altq._press.site import pdf

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=80, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--site", type=Path, help="test this built book instead of building one")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"in CI a skip is a failure: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def chromium():
    try:
        return pdf.find_browser()
    except Failure:
        pytest.skip("no Chromium was found, so the browser and PDF tests did not run")


@pytest.fixture(scope="session")
def site(request, tmp_path_factory):
    """The whole book, built from the working tree."""
    if given := request.config.getoption("--site"):
        return given.resolve()
    out = tmp_path_factory.mktemp("host") / "book"
    altq("build", "--out", out, cwd=ROOT)
    return out


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty current folder, with a space and an accent in its name."""
    (path := tmp_path / "my café").mkdir()
    monkeypatch.chdir(path)
    return path
