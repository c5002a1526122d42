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
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise

from ..class_list.header_words import normalize
from ..class_list.students import Student
from ..match_students import Roster
from ..record import Handout

CANVAS = re.compile(r"([^_]*)_(?:(?i:(late))_)?(\d+)_(?:\d+_.+|text\.html|link\.html)")
MOODLE = re.compile(r"([^_]+)_(\d+)_assignsubmission_.*")
BRIGHTSPACE = re.compile(r"(\d+)-\d+ - (.+?) ?- ([^-]*\b20\d\d\b[^-]*?)(?: - .*)?")
BLACKBOARD = re.compile(r"(.+?)_attempt_(\d{4}(?:-\d\d){5})(\.txt|_.*)")
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


@dataclass(frozen=True)
class Upload:
    """What one part of a file's path says about who uploaded it, and when."""

    system: str = ""  # the course system that wrote the part, if one did
    name: str = ""  # Canvas runs its words together, and Blackboard has it only in the receipt
    id: str = ""  # Blackboard's username, or else the system's own number for her
    date: datetime | None = None
    late: bool = False
    receipt: bool = False  # whether the file is Blackboard's own record of an attempt
    handouts: Sequence[Handout] = ()  # of those in the class who she may be

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.id else self.name or self.id


def find_uploads(
    paths: Sequence[str], handouts: Sequence[Handout], names: Mapping[str, str]
) -> list[Upload]:
    """Return what counts in each path. `names` has the names for Blackboard's usernames.

    A folder is nobody's own if it holds the work of several other students, since the number of a
    course may be somebody's id. That takes two others, or three if it bears her name and no more.
    """
    roster = Roster(handouts)
    readings = [dict(_readings(path, roster, names)) for path in paths]
    others: dict[str, set[str]] = defaultdict(set)
    for found in readings:
        for (folder, outer), (_, inner) in pairwise(found.items()):
            if not (outer.system and outer.handouts):
                others[folder] |= {x.file for x in inner.handouts if x not in outer.handouts}
    shared = {x for x, own in others.items() if len(own) >= 2 + roster.is_name(x.split("/")[-1])}
    return [next((x[part] for part in x if part not in shared), Upload()) for x in readings]


def _readings(path: str, roster: Roster, names: Mapping[str, str]) -> Iterator[tuple[str, Upload]]:
    """Yield each part that names somebody, with the path up to it."""
    parts = path.split("/")
    for depth, part in enumerate(parts, 1):
        folder = depth < len(parts)
        found = [replace(x, handouts=_find(x, roster)) for x in uploads_in(part, folder, names)]
        if not found and (named := roster.named_in(part, folder)):
            found = [Upload(name=part, handouts=named)]
        if found:
            yield "/".join(parts[:depth]), next((x for x in found if x.handouts), found[-1])


def _find(upload: Upload, roster: Roster) -> list[Handout]:
    """A system's number for her may be a classmate's id. Only a username is believed by itself."""
    if upload.system == "Blackboard" and (found := roster.find(Student("", upload.id))):
        return found
    return (
        roster.find(Student(upload.name, upload.id))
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
