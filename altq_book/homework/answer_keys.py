"""What sets a key apart from a handout, and how its worked solutions are read back from its page.

Marking needs no more than the standard library, so the page is searched as text.
"""

import re
from pathlib import Path
from typing import NamedTuple

TITLE = "Answer key: "
# The style is inline so that it also shows in the key's notebook.
BANNER = (
    '<p id="key-banner" style="padding: 0.8rem 1rem; border: 3px solid #a32000; '
    'background: #a32000; color: #fff; font-size: 1.15rem"><strong>ANSWER KEY, for the teacher '
    "only. Do not send this to students.</strong> The handout has the same file name, in the "
    "folder “students”.</p>"
)
#: The line that `altq.notebook.marked` shows.
MARKED_LINE = re.compile(r"<p><em>Marked:</em> (.*) = <strong>[^<]*</strong> \([^()]*\)</p>")
PROBLEM = re.compile(r'<section class="exercise"><h2>(Problem \d+)')


class Key(NamedTuple):
    """The parts of a key's page, each as HTML."""

    title: str  # of the set
    body: str  # the problems with their solutions, without the banner, the title and her name
    labels: list[str]  # of the marked answers in order, each with the number of its problem


def read_key(path: Path) -> Key | None:
    """Read a key's page. Returns None if it is gone, or is no longer a page that altq wrote."""
    page = path.read_text("utf-8", "replace") if path.is_file() else ""
    if not (main := re.search(r"(?s)<main>(.*)</main>", page)):
        return None
    heading = re.search(r"<h1>(.*?)</h1>", main[1])
    body = main[1]
    for part in (r'<p id="key-banner".*?</p>', r"<h1>.*?</h1>", r"<p>For <strong>.*?</p>"):
        body = re.sub(part, "", body, count=1)
    if "</details>" in body:  # what follows the last solution is advice on handing in
        body = "".join(body.rpartition("</details>")[:2])
    labels = []
    for line in MARKED_LINE.finditer(body):
        problems = PROBLEM.findall(body, 0, line.start())
        labels.append(f"{problems[-1]}: {line[1]}" if problems else line[1])
    return Key(heading[1].removeprefix(TITLE) if heading else "Homework", body, labels)
