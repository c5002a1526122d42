"""Fixtures for all tests. Those that need a browser or altq_book import it only when used."""

import fcntl
import os
import shutil
from pathlib import Path

import pytest

pytest.register_assert_rewrite("against_papermill", "browsing", "support")

from hypothesis import settings
from support import ASCII, NO_PICTURES, ROOT, altq

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=80, database=None)
settings.load_profile("seeded")

#: Chromium's options. A test's page lives for seconds, so optimizing its scripts and collecting its
#: garbage would cost more than they save.
THRIFTY = [
    "--process-per-site",
    "--disable-gpu",
    "--js-flags=--max-optimized-bytecode-size=0 --no-maglev --no-enable-lazy-source-positions "
    "--min-semi-space-size=64 --initial-old-space-size=1500",
]


def pytest_addoption(parser):
    parser.addoption("--site", type=Path, help="test this built book instead of building one")


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if "chromium" in getattr(item, "fixturenames", ()):
            item.add_marker("browser")
        if item.get_closest_marker("exhaustive"):
            item.add_marker("slow")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"in CI a skip is a failure: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def chromium():
    from altq_book.messages import Failure
    from altq_book.site import pdf

    try:
        return pdf.find_browser()
    except Failure:
        pytest.skip("no Chromium was found, so the browser and PDF tests did not run")


@pytest.fixture(scope="session")
def once(tmp_path_factory, worker_id):
    """Gives the folder that `make` fills, which only the first worker to ask for it runs."""
    base = tmp_path_factory.getbasetemp()
    base = base if worker_id == "master" else base.parent

    def made(name, make):
        folder, done = base / name, base / f"{name}.done"
        with open(base / f"{name}.lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not done.exists():
                if folder.exists():  # trying again for every test would take hours
                    pytest.fail(f"making {name!r} failed in an earlier test", pytrace=False)
                folder.mkdir()
                make(folder)
                done.touch()
        return folder

    return made


@pytest.fixture(scope="session")
def site(request, once):
    """The whole book, built from the working tree."""
    if given := request.config.getoption("--site"):
        return given.resolve()
    return once("book", lambda folder: altq("build", "--out", folder, cwd=ROOT))


@pytest.fixture(scope="session")
def browser(chromium):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=THRIFTY)


@pytest.fixture(scope="session")
def profile(browser, address):
    """One browser profile for all the visits, whose pages share one process.

    One page stays open with Python loaded. So Chromium compiles Pyodide only once, and every
    later page starts it in half the time.
    """
    from browsing import Visitor

    with browser.new_context() as profile, Visitor(profile, address) as visitor:
        visitor.open("section-1", eager=True).wait_for_function("altqPython.ready")
        yield profile


@pytest.fixture(scope="session")
def address(site):
    from built_site import serving

    with serving(site) as address:
        yield address


@pytest.fixture
def visit(profile, address):
    """Opens pages of the whole book."""
    from browsing import Visitor

    with Visitor(profile, address) as visitor:
        yield visitor.open


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty current folder, with a space and an accent in its name."""
    (path := tmp_path / "my café").mkdir()
    monkeypatch.chdir(path)
    return path


@pytest.fixture
def no_pictures(monkeypatch):
    """The kernels that this test starts save their tables, and leave their pictures empty."""
    monkeypatch.setenv("PYTHONSTARTUP", NO_PICTURES["PYTHONSTARTUP"])


@pytest.fixture
def homework(once, folder):
    """The stock problem set for two students, in the current folder."""
    students = "name;id;email\n=Student <i>A</i>;1;a@example.org\n../Étudiant, B;;\n"

    def make(place):
        (place / "class.csv").write_text(students, encoding="utf-8")
        altq("problems", "class.csv", "--seed", "é", "--out", "hw", cwd=place, env=ASCII)

    shutil.copytree(once("homework", make), folder, dirs_exist_ok=True)
    return Path("hw")
