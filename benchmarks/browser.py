"""From a slider's move to the redrawn figure, in the built book."""

import statistics
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from altq.experiments import FIGURES
from altq_book import Failure
from altq_book.site import pdf
from altq_book.site.server import Handler, Server

from .timing import race, report

SITE = Path("_build", "html")
MOVES = 41
BYTES_A_SECOND, READING = 10e6 / 8, 15

# The clock runs from the key press on the slider until the browser has painted the new plot.
WATCH = """
window.times = [];
addEventListener("keydown", (event) => (window.pressed = event.timeStamp), true);
addEventListener("altq-drawn", () => window.pressed &&
  requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - pressed))));
"""
SAVE_DATA = "Object.defineProperty(navigator, 'connection', { value: { saveData: true } })"


class Slow(Handler):
    """A host that compresses nothing, at the end of one line that all its connections share."""

    line = threading.Lock()

    def copyfile(self, source: Any, outputfile: Any) -> None:
        while chunk := source.read(32_000):
            with self.line:
                time.sleep(len(chunk) / BYTES_A_SECOND)
            outputfile.write(chunk)


def explorers() -> None:
    for browser, address in _browsing(Handler):
        for name, figure in FIGURES.items():
            with _visit(browser, f"{address}{name}.html") as page:
                page.get_by_role("button", name="More controls").click()
                handle = page.locator(".altq-row[data-name=mu] [role=slider]")
                for move in range(MOVES + 1):  # to and fro, never back to the stored starting plot
                    handle.press("ArrowLeft" if move > 1 and move % 2 == 0 else "ArrowRight")
                    page.wait_for_function(f"times.length > {move}")
                median = statistics.median(page.evaluate("times")[1:]) / 1000  # not the first
            (native,) = race(partial(lambda e: e.replace().plot(), figure))
            work = f"{name}: slider to paint against computing in CPython"
            report(work, f"time {median / native:.1f}", median, native)


def first_move() -> None:
    """A first visit at 10 Mbit/s, against one on which Python does not load ahead."""
    for browser, address in _browsing(Slow):
        for name in ("welcome", "section-4", "figure-3", "figure-7"):
            waits, ready = [], 0.0
            for script in ("", SAVE_DATA):
                with _visit(browser, f"{address}{name}.html", script) as page:
                    while (now := page.evaluate("performance.now()") / 1000) < READING:
                        ready = ready or now * page.evaluate("altqPython.ready")
                        time.sleep(0.1)
                    page.locator(".altq-row [role=slider]").first.press("ArrowRight")
                    page.wait_for_function("times.length")
                    waits.append(page.evaluate("times[0]") / 1000)
            work = f"{name}: first move, against saving data; Python at {ready:.1f} s"
            report(work, f"time {waits[0] / waits[1]:.3f}", *waits)


ALL = (explorers, first_move)


def _browsing(handler: type[Handler]) -> Iterator[tuple[Browser, str]]:
    """A browser and the address of the notebooks' pages, if there are both."""
    try:
        chromium = pdf.find_browser()
    except Failure:
        return print("The explorers were not measured: no Chromium was found.")
    if not SITE.exists():
        return print("The explorers were not measured: run 'make book' first.")
    with (
        Server(("127.0.0.1", 0), partial(handler, directory=str(SITE))) as server,
        sync_playwright() as playwright,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser, f"http://127.0.0.1:{server.server_port}/notebooks/"
        server.shutdown()


@contextmanager
def _visit(browser: Browser, address: str, script: str = "") -> Iterator[Page]:
    """A page with an empty cache."""
    with browser.new_page() as page:
        page.add_init_script(WATCH + script)
        page.goto(address)
        yield page
