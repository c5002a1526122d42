"""From a slider's move to the redrawn figure, in the built book."""

import statistics
import threading
from functools import partial
from pathlib import Path

from playwright.sync_api import sync_playwright

from altq._press import Failure
from altq._press.site import pdf
from altq._press.site.server import open_server
from altq.experiments import FIGURES

from .timing import race, report

SITE = Path("_build", "html")
MOVES = 41

# The clock runs from the key press on the slider until the browser has painted the new plot.
WATCH = """
window.times = [];
addEventListener("keydown", (event) => (window.pressed = event.timeStamp), true);
addEventListener("altq-drawn", () => window.pressed &&
  requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - pressed))));
"""


def explorers() -> None:
    try:
        chromium = pdf.find_browser()
    except Failure:
        return print("The explorers were not measured: no Chromium was found.")
    if not SITE.exists():
        return print("The explorers were not measured: run 'make book' first.")
    with open_server(SITE, 0) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.add_init_script(WATCH)
        for name, figure in FIGURES.items():
            page.goto(f"http://127.0.0.1:{server.server_port}/notebooks/{name}.html")
            handle = page.locator(".altq-row[data-name=mu] [role=slider]")
            for move in range(MOVES + 1):  # to and fro, never back to the stored starting plot
                handle.press("ArrowLeft" if move > 1 and move % 2 == 0 else "ArrowRight")
                page.wait_for_function(f"times.length > {move}")
            median = statistics.median(page.evaluate("times")[1:]) / 1000  # the first loads Python
            (native,) = race(partial(lambda e: e.replace().plot(), figure))
            report(
                f"{name}: slider to paint against computing in CPython",
                f"time {median / native:.1f}",
                median,
                native,
            )
        server.shutdown()
