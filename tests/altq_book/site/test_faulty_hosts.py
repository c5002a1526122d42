"""The explorers on hosts that know few types, lose files, or stop answering."""

import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from browsing import Visitor, assert_matches_cpython, type_in
from built_site import serving
from playwright.sync_api import expect
from support import first_in_ci

from altq_book.site.server import Handler


@pytest.fixture
def host(profile, site):
    """Visits a page of a host that knows no .mjs or .wasm, and has `faults` for some files."""

    @contextmanager
    def open_page(faults, live=True):
        over = threading.Event()

        class Faulty(Handler):
            extensions_map = {
                **Handler.extensions_map,
                ".mjs": "application/octet-stream",
                ".wasm": "application/octet-stream",
            }

            def do_GET(self):
                fault = faults.get(self.path.rpartition("/")[2])
                if fault == "missing":
                    self.send_error(404)
                elif fault == "replaced":  # as by a host that answers every miss with its home page
                    self.path = f"/{site.name}/index.html"
                    super().do_GET()
                elif fault == "labelled":  # so the browser unpacks it
                    content = Path(self.translate_path(self.path)).read_bytes()
                    self.send_response(200)
                    self.send_header("Content-Encoding", "gzip")
                    self.end_headers()
                    self.wfile.write(content)
                elif fault == "silent":
                    over.wait()
                else:
                    super().do_GET()

        with (
            serving(site, Faulty) as address,
            Visitor(profile, address, may_err=bool(faults)) as visitor,
        ):
            try:
                yield visitor.open("section-1", live=live)
            finally:
                over.set()

    return open_page


@pytest.mark.exhaustive
def test_a_host_that_serves_modules_as_plain_bytes(host):
    with host({}) as page:
        assert_matches_cpython(type_in(page, "R", "40"))


def test_a_host_that_labels_gzipped_files(host):
    with host({"pyodide.asm.wasm.gz": "labelled", "python_stdlib.zip.gz": "labelled"}) as page:
        assert_matches_cpython(type_in(page, "R", "40"))


FAULTS = [
    {"worker.js": "missing"},
    {"pyodide.asm.mjs.gz": "missing"},
    {"pyodide.asm.wasm.gz": "missing"},
    {"pyodide.asm.wasm.gz": "replaced"},
    {"python_stdlib.zip.gz": "replaced"},
    {"altq.zip": "replaced"},
]


def test_each_failed_load_is_reported_and_the_next_move_tries_again(host):
    faults = dict(FAULTS[0])
    with host(faults) as page:
        problem = page.locator(".altq-problem")
        for value, fault in enumerate(FAULTS, 40):
            faults.clear()
            faults.update(fault)
            assert type_in(page, "R", str(value)) is None, fault
            said = problem.inner_text()
            assert "Python could not be loaded" in said, fault
            assert "stalled" not in said and "did not start" not in said, fault  # no time-out
            problem.evaluate("node => node.textContent = ''")
        faults.clear()
        assert_matches_cpython(type_in(page, "R", "50"))


@pytest.mark.exhaustive
def test_a_stalled_download_is_reported(host):
    with host({"pyodide.asm.wasm.gz": "silent"}) as page:
        assert type_in(page, "R", "40") is None
        expect(page.locator(".altq-problem")).to_contain_text("the download has stalled")


@pytest.mark.parametrize("name", first_in_ci("embed-amd.js.gz", "anywidget.js"))
def test_controls_that_cannot_load_say_so_beside_the_static_figure(host, name):
    with host({name: "missing"}, live=False) as page:
        expect(page.locator(".altq-note")).to_contain_text("could not be loaded")
        expect(page.locator(".altq-fallback img")).to_be_visible()
