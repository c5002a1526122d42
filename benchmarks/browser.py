"""In the built book: from a slider's move to the redrawn figure, and the rerun of a page."""

import os
import statistics
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from altq.experiments import FIGURES
from altq_book.browser.rerun import cells
from altq_book.messages import Failure
from altq_book.site import pdf
from altq_book.site.server import Handler, Server

from .timing import race, report

SITE = Path("_build", "html")
MOVES = 15
BYTES_A_SECOND, READING = 10e6 / 8, 15

# The clock runs from the key press on the slider until the browser has painted the new plot.
WATCH = """
window.times = [];
addEventListener("keydown", (event) => (window.pressed = event.timeStamp), true);
addEventListener("altq-drawn", () => {
  const since = window.pressed;
  window.pressed = null;
  if (since) requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - since)));
});
"""
# The clock runs from the click until the browser has painted the last cell's output.
RERUN = """() => new Promise((resolve, reject) => {
  const began = performance.now();
  const painted = () => setTimeout(() => resolve(performance.now() - began));
  const ended = ({ detail }) => (detail.complete ? requestAnimationFrame(painted) : reject());
  document.addEventListener("altq-rerun", ended, { once: true });
  document.querySelector(".altq-parameters .altq-main").click();
})"""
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
                natives = []
                for move in range(MOVES + 1):  # to and fro, never back to the stored starting plot
                    handle.press("ArrowLeft" if move > 1 and move % 2 == 0 else "ArrowRight")
                    page.wait_for_function(f"times.length > {move}")
                    page.wait_for_selector(".altq-live[aria-busy=false]")  # and then finely
                    natives += race(partial(lambda e: e.replace().plot(), figure), rounds=2)
                median = statistics.median(page.evaluate("times")[1:]) / 1000  # not the first
            native = statistics.median(natives)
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
                    sliders = page.locator(".altq-row:not([data-name=events]) [role=slider]")
                    sliders.first.press("ArrowRight")  # `events` may start at its right end
                    page.wait_for_function("times.length")
                    waits.append(page.evaluate("times[0]") / 1000)
            python = f"at {ready:.1f} s" if ready else f"not ready at {READING} s"
            work = f"{name}: first move, against saving data; Python {python}"
            report(work, f"time {waits[0] / waits[1]:.3f}", *waits)


def reruns() -> None:
    """Each page's rerun with Python loaded, against the same cells in a warm CPython.

    CPython runs only the cells that the browser runs, and draws nothing.
    """
    for browser, address in _browsing(Handler):
        for path in sorted(SITE.glob("notebooks/*.html")):
            with _visit(browser, f"{address}{path.name}") as page:
                data = page.evaluate("JSON.parse(document.getElementById('altq-rerun').text)")
                values = {field["name"]: field["value"] for field in data["fields"]}
                name = next(x for x in ("C", "service_minutes", "seed") if x in values)
                page.locator(".altq-parameters").evaluate("fields => { fields.open = true }")
                # The controls have a Python of their own, whose start must not fall in a turn.
                page.wait_for_function("altqPython.warm(), altqPython.ready")
                ours: list[float] = []
                native: list[float] = []
                with get_context("spawn").Pool(1) as cpython:
                    while len(ours) < 3 or sum(ours[1:]) < 5:  # the first turn warms both
                        step = len(ours)
                        text = f"{float(values[name]) * (0.99 - step / 1000):g}"
                        text = str(step + 2) if name == "seed" else text
                        page.locator(f"#altq-field-{name}").fill(text)
                        time.sleep(1)  # or the browser is still busy with the turn before
                        ours.append(page.evaluate(RERUN) / 1000)
                        native.append(cpython.apply(_in_cpython, [data["document"], {name: text}]))
            best, theirs = min(ours[1:]), min(native[1:])
            work = f"{path.stem}: rerun against 3 times CPython plus 0.5 s"
            report(work, f"time {best / (3 * theirs + 0.5):.2f}", best, theirs)


def _in_cpython(document: dict[str, Any], changes: dict[str, str]) -> float:
    os.environ["ALTQ_IN_PAGE"] = "1"  # before a cell imports altq.notebook
    began = time.perf_counter()
    cells.use_values(document, changes)
    for place, cell in enumerate(document["cells"]):
        if cells.run_cell(place, cell["source"], cell["declares"], lambda part: None) != "ran":
            raise RuntimeError(f"this cell failed in CPython:\n{cell['source']}")
    return time.perf_counter() - began


ALL = (explorers, first_move, reruns)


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
