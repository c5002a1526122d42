"""Read who uploaded a file from its path: a course system's name for it, or any that names her.

Canvas       studenta_LATE_501_9001_answers.txt, or studenta_501_text.html for its text box
Moodle       Student A_7001_assignsubmission_file/answers.txt, or with _ in place of the /
Brightspace  8801-4001 - Student A - Mar 1, 2026 905 AM/answers.txt, or with " - " likewise
Blackboard   Homework 1_sa1_attempt_2026-03-01-09-05-00_answers.txt, beside a receipt

A student chooses the end of a path, so the first part that names somebody is the one to trust.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from .assigned_variants import Handout
from .class_list.header_words import normalize
from .class_list.students import Student
from .match_students import Roster

CANVAS = re.compile(r"([^_]*)_(?:(?i:(late))_)?(\d+)_(?:\d+_.+|text\.html|link\.html)")
MOODLE = re.compile(r"([^_]+)_(\d+)_assignsubmission_.*")
BRIGHTSPACE = re.compile(r"(\d+)-\d+ - (.+?) ?- ([^-]*\b20\d\d\b[^-]*?)(?: - .*)?")
BLACKBOARD = re.compile(r"(.+?)_attempt_(\d{4}(?:-\d\d){5})(\.txt|_.*)")
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


@dataclass(frozen=True)
class Upload:
    """What a file's path says about who uploaded it, and when."""

    system: str
    name: str  # Canvas runs its words together, and Blackboard has it only in the receipt
    id: str  # Blackboard's username, or else the system's own number for her
    date: datetime | None = None
    late: bool = False
    receipt: bool = False  # whether the file is Blackboard's own record of an attempt

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


class Clue(NamedTuple):
    """What one part of a path says about the uploader."""

    folder: str = ""  # the path up to that part, unless the part is the file's name
    upload: Upload | None = None  # if a course system wrote the part
    uploaders: Sequence[Handout] = ()  # who in the class it may be


def find_uploaders(
    paths: Sequence[str], handouts: Sequence[Handout], names: Mapping[str, str]
) -> list[Clue]:
    """Return the clue that counts for each path. `names` has those of Blackboard's usernames.

    A folder is nobody's own if it holds the folders or uploads of several other students. The
    number of the course in its name may happen to be somebody's id.
    """
    roster = Roster(handouts)
    clues = [list(_clues(path, roster, names)) for path in paths]
    others: dict[str, set[str]] = defaultdict(set)
    for outer, inner in (pair for own in clues for pair in pairwise(own)):
        if (inner.folder or inner.upload) and not (outer.upload and outer.uploaders):
            others[outer.folder] |= {x.file for x in inner.uploaders if x not in outer.uploaders}
    return [next((x for x in own if len(others[x.folder]) < 2), Clue()) for own in clues]


def _clues(path: str, roster: Roster, names: Mapping[str, str]) -> Iterator[Clue]:
    parts = path.split("/")
    for depth, part in enumerate(parts, 1):
        folder = "/".join(parts[:depth]) if depth < len(parts) else ""
        found = [Clue(folder, x, _find(x, roster)) for x in uploads_in(part, bool(folder), names)]
        if found:
            yield next((x for x in found if x.uploaders), found[-1])
        elif named := roster.named_in(part, bool(folder)):
            yield Clue(folder, None, named)


def _find(upload: Upload, roster: Roster) -> list[Handout]:
    """A system's number for her may be a classmate's id. Only a username is believed by itself."""
    return (
        roster.find(Student("", upload.id if upload.system == "Blackboard" else ""))
        or roster.find(Student(upload.name, upload.id))
        or roster.find(Student("", upload.name + upload.id))  # Moodle's anonymous Participant 71
        or roster.named_in(upload.name)
    )


def uploads_in(part: str, folder: bool, names: Mapping[str, str]) -> Iterator[Upload]:
    """Yield each way to read one part of a path as a course system's, the most trusted first."""
    if found := BRIGHTSPACE.fullmatch(part):
        yield Upload("Brightspace", found[2], found[1], _brightspace_date(found[3]))
    if found := MOODLE.fullmatch(part):
        yield Upload("Moodle", found[1], found[2])
    if not folder and (found := CANVAS.fullmatch(part)):
        yield Upload("Canvas", found[1], found[3], late=bool(found[2]))
    if not folder and (found := BLACKBOARD.fullmatch(part)):
        date = _date(found[2])
        words = found[1].split("_")  # the title and the username may both have underscores
        for id in ("_".join(words[start:]) for start in range(1, len(words))):
            yield Upload("Blackboard", names.get(id, ""), id, date, receipt=found[3] == ".txt")


def _brightspace_date(text: str) -> datetime | None:
    """Read a date in English, with the day before or after the month, and a time such as 905 AM."""
    found = re.fullmatch(
        r"(?:(\d\d?) )?([a-z]{3})[a-z]* (?:(\d\d?) )?(\d{4}) (\d\d?) ?(\d\d) ?(?:([ap]) ?m)?",
        normalize(text),
    )
    if not found or found[2] not in MONTHS:
        return None
    hour = int(found[5]) % 12 + 12 * (found[7] == "p") if found[7] else int(found[5])
    month, day = MONTHS.index(found[2]) + 1, found[1] or found[3]
    return _date(f"{found[4]}-{month}-{day}-{hour}-{found[6]}-0")


def _date(text: str) -> datetime | None:
    try:
        return datetime.strptime(text, "%Y-%m-%d-%H-%M-%S")
    except ValueError:
        return None
