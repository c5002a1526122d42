"""Print the built book as one PDF. Chromium prints it again until the page numbers are right."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import unquote

from pypdf import PdfReader
from pypdf.errors import PyPdfError

from ...messages import Failure
from .join_pages import join
from .page_references import fill_page_numbers

NAME = "altq.pdf"
BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "chrome", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --no-pdf-header-footer "
    "--generate-pdf-document-outline --virtual-time-budget=120000"
)
TIMEOUT = 600  # seconds for one printing
MAX_PRINTINGS = 4  # two are enough, unless the edition's style hides something that is referred to


def find_browser() -> str:
    """The browser named by ALTQ_CHROMIUM, or the first one installed."""
    chosen = os.environ.get("ALTQ_CHROMIUM")
    for name in [chosen] if chosen else BROWSERS:
        if path := shutil.which(name):
            return path
    raise Failure(
        "a PDF needs Chromium, Chrome or Edge, and none was found. On Debian, run "
        "'sudo apt-get install chromium'; elsewhere install one and set ALTQ_CHROMIUM to its path"
    )


def write(browser: str, site: Path, pages: list[str], root: Path) -> None:
    """Print the pages of a built site into NAME in that site, or fail and leave no such file.

    `root` is the edition that the site was built from.
    """
    (site / NAME).unlink(missing_ok=True)
    document = join(site, pages, root)
    joined, draft = site.resolve() / "altq-print.html", site.resolve() / "altq-print.pdf"
    try:
        for _ in range(MAX_PRINTINGS):
            joined.write_text(str(document), encoding="utf-8")
            if not fill_page_numbers(document, _print(browser, joined, draft)):
                draft.replace(site / NAME)
                return
        raise Failure(
            f"the PDF's page numbers still moved after {MAX_PRINTINGS} printings. "
            "Look in book/_static/print/book.css for a rule that resizes .page-number"
        )
    finally:
        joined.unlink(missing_ok=True)
        draft.unlink(missing_ok=True)


def _print(browser: str, source: Path, out: Path) -> dict[str, int]:
    """Print once. Returns the number of the page on which each target of a link begins."""
    out.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [browser, *FLAGS.split(), f"--user-data-dir={profile}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # Chromium will not start as root without it
        command += [f"--print-to-pdf={out}", source.as_uri()]
        try:
            result = subprocess.run(command, capture_output=True, timeout=TIMEOUT)
        except subprocess.TimeoutExpired:
            raise Failure(f"{browser} printed no PDF in {TIMEOUT} s") from None
        except OSError as error:
            raise Failure(f"{browser} could not be started: {error.strerror}") from None
    if result.returncode or not out.exists():
        stderr = result.stderr.decode(errors="replace")[-500:].strip()
        raise Failure(f"{browser} printed no PDF (exit status {result.returncode}): {stderr}")
    try:
        reader = PdfReader(out)
        found = {
            unquote(name.removeprefix("/")): index + 1
            for name, place in reader.named_destinations.items()
            if (index := reader.get_destination_page_number(place)) is not None
        }
    except PyPdfError as error:
        raise Failure(f"{browser} printed a PDF that cannot be read: {error}") from None
    if not found:
        raise Failure(f"{browser} printed a PDF without links, so its pages cannot be numbered")
    return found
