"""The live parts on hosts that cache for ever, set a security policy, or frame the book."""

import re
import shutil
from contextlib import contextmanager

import pytest
from browsing import Visitor, answer, assert_matches_cpython, rerun_by, run_code, type_in
from built_site import serving
from playwright.sync_api import expect
from support import ROOT, first_in_ci

from altq_book.site import assets
from altq_book.site.server import Handler
from altq_book.site.third_party import numpy_wheel


def publish(site, folder):
    """Put some of the book's pages into `folder`, with live files that are made afresh."""
    shutil.copytree(
        site,
        folder,
        ignore=shutil.ignore_patterns("live", "_sources", "book", "figure-*"),
        dirs_exist_ok=True,
    )
    assets.copy_assets(folder / "_static/live")
    (ours,) = folder.glob(f"_static/live/altq-{assets.HASH}")
    for page in folder.glob("notebooks/*.html"):
        text = page.read_text("utf-8")
        page.write_text(re.sub("live/altq-[0-9a-f]+/", f"live/{ours.name}/", text), "utf-8")
    return folder


@contextmanager
def host(profile, site, handler=Handler, may_err=False):
    with (
        serving(site, handler) as address,
        Visitor(profile, address, may_err) as visitor,
    ):
        yield visitor


@pytest.mark.exhaustive
def test_a_republished_book_takes_nothing_old_from_a_warm_cache(browser, site, tmp_path):
    served = []

    class Caching(Handler):
        def send_header(self, name, value):
            forever = name == "Cache-Control" and "/live/" in self.path
            super().send_header(name, "max-age=31536000, immutable" if forever else value)

        def do_GET(self):
            served.append(self.path.rpartition("/")[2])
            if "If-Modified-Since" in self.headers:  # the two versions may be from the same second
                del self.headers["If-Modified-Since"]
            super().do_GET()

    def as_old(live, name, files, write=assets._write_folder):
        old = {
            x: text + b"\n;globalThis.old = true" for x, text in files.items() if x[-3:] == ".js"
        }
        return write(live, name, files | old)

    def visit():
        """Whether the page or its worker ran an old script, and which the host was asked for."""
        served.clear()
        page = visitor.open("section-1")
        assert_matches_cpython(type_in(page, "R", "40"))
        old = {place.evaluate("Boolean(globalThis.old)") for place in (page, *page.workers)}
        return old, {"worker.js", "pyodide.js", "anywidget.js"} & set(served)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(assets, "_write_folder", as_old)
        book = publish(site, tmp_path / "book")
    with browser.new_context() as profile, host(profile, book, Caching) as visitor:
        visit()
        assert visit() == ({True}, set())
        publish(site, book)
        assert visit() == ({False}, {"worker.js", "pyodide.js", "anywidget.js"})
    assert len(list(book.glob(f"_static/live/altq-{assets.HASH}"))) == 1


@pytest.mark.exhaustive
def test_a_book_without_numpy_says_what_is_missing(profile, site, tmp_path, monkeypatch):
    monkeypatch.setattr(numpy_wheel, "cached", lambda: None)
    with host(profile, publish(site, tmp_path / "book")) as visitor:
        page = visitor.open("section-4", "?lam=7")
        assert not rerun_by(page)
        missing = "NumPy, which could not be downloaded when this copy of the book was built"
        expect(page.locator(".altq-rerun-bar")).to_contain_text(missing)
        expect(page.locator("#one-equilibrium .altq-stale .altq-explorer")).to_be_visible()
        expect(run_code(page.locator("#ex-social .altq-cell"), "np.e")).to_contain_text(missing)
        assert rerun_by(visitor.open("section-2", "?lam=7"))


def with_policy(policy):
    class WithPolicy(Handler):
        def end_headers(self):
            self.send_header("Content-Security-Policy", policy)
            super().end_headers()

    return WithPolicy


def test_the_manuals_policy_is_enough(profile, site):
    manual = (ROOT / "book/publishing.md").read_text("utf-8")
    policy = " ".join(re.search(r"(?s)Content-Security-Policy: (.*?)```", manual)[1].split())
    with host(profile, site, with_policy(policy)) as visitor:  # a violation would log an error
        page = visitor.open("section-4", "?lam=7", eager=True)
        assert rerun_by(page)
        assert_matches_cpython(type_in(page, "R", "40"))
        expect(page.locator("article")).not_to_contain_text("Content-Security-Policy")


@pytest.mark.parametrize(
    ("policy", "cause"),
    first_in_ci(
        ("default-src 'self'", "scripts from blob: addresses"),
        ("script-src 'self' 'unsafe-inline' blob:", "WebAssembly"),
        ("script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval' blob:", "code that is compiled"),
        ("worker-src 'none'", "its own files (worker-src)"),
    ),
)
def test_a_strict_policy_is_named_as_the_cause(profile, site, policy, cause):
    with host(profile, site, with_policy(policy), may_err=True) as visitor:
        page = visitor.open("section-4", live=False, eager=True)
        expect(page.locator(".altq-policy")).to_contain_text(cause)
        if "wasm-unsafe-eval" not in policy:
            said = answer(page.locator("#ex-social .altq-question"), "0.5")
            assert "Python cannot run, because this site's Content-Security-Policy blocks" in said
        if "worker-src" not in policy:
            expect(page.locator(".altq-note").first).to_contain_text("Content-Security-Policy")
            expect(page.locator(".altq-fallback img").first).to_be_visible()


def test_a_policy_that_forbids_all_scripts_is_named_too(profile, site):
    with host(profile, site, with_policy("script-src 'none'"), may_err=True) as visitor:
        page = visitor.open("section-4", live=False)
        expect(page.get_by_text("Content-Security-Policy forbids them")).to_be_visible()


def framed(visitor, sandbox, name):
    page = visitor.open("book/bibliography", live=False)
    source = f"{visitor.address}notebooks/{name}"
    page.set_content(f'<iframe sandbox="{sandbox}" src="{source}" width=900 height=700></iframe>')
    return page.frame_locator("iframe")


def test_a_frame_without_allow_forms_checks_answers_and_reruns(profile, site):
    with host(profile, site) as visitor:
        frame = framed(visitor, "allow-scripts allow-same-origin", "section-2.html")
        choice, number = (frame.locator("#ex-fees .altq-question").nth(i) for i in (0, 1))
        assert answer(choice, "n_s falls") == "Right."
        assert answer(number, "7").startswith("Not yet")
        number.locator("input").fill("6")
        number.locator("input").press("Enter")
        expect(number).to_contain_text("Right: 6")
        frame.get_by_text("Change this page's parameters").click()
        frame.get_by_label("lam arrival rate").fill("7")
        frame.get_by_label("lam arrival rate").press("Enter")
        expect(frame.locator(".cell_output tr", has_text="lam").first).to_contain_text("7")


def test_a_frame_without_an_origin_marks_a_choice_and_says_why_python_cannot_run(profile, site):
    with host(profile, site, may_err=True) as visitor:
        frame = framed(visitor, "allow-scripts", "section-2.html")
        choice, number = (frame.locator("#ex-fees .altq-question").nth(i) for i in (0, 1))
        assert answer(choice, "n_s falls") == "Right."
        assert "lacks allow-same-origin" in answer(number, "6")
