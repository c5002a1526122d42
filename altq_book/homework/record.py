"""A homework folder's record: its seed, and each student's variant and answers.

It is kept in key/homework.json, where the keys "notebook" and "other_ids" are optional.
"""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, field
from typing import Any

from altq.core.model import Model, given_values

from ..parameters.typed_answers import Answer
from .class_list.students import Student

KIND = "problem sets"  # what the manifest calls the folder
FORMAT = 2
RECORD, ANSWERS = "key/homework.json", "key/answers.csv"


def handout_code(text: str, model: Model) -> str:
    """Return ten hex digits that stand for a text and a variant."""
    return hashlib.sha256(f"{text} {model!r}".encode()).hexdigest()[:10]


@dataclass
class Handout:
    """What one student was given."""

    student: Student
    file: str  # the stem of her files
    model: Model
    results: dict[str, float]  # of `altq.problems.answers`, or none in the second week
    answers: list[Answer] = field(default_factory=list)
    problems: str = ""  # a digest of the problem set that it was made from
    code: str = ""  # by which her hand-in is known

    def __post_init__(self) -> None:
        self.code = self.code or handout_code(self.file, self.model)

    @property
    def handin(self) -> str:
        """The name of the file that she hands in."""
        return f"answers{self.file.removeprefix('set')}.txt"


@dataclass
class Record:
    """The record of a homework folder: its seed, and every handout made so far."""

    seed: str | None  # None if it is not known
    handouts: list[Handout] = field(default_factory=list)
    notebook: str = ""  # the name of the set, unless it is the problem set

    def text(self) -> str:
        """Return the record as the JSON of key/homework.json."""
        students = [
            {
                **{key: value for key, value in asdict(x.student).items() if value != ()},
                "file": x.file,
                "code": x.code,
                "problems": x.problems,
                "values": given_values(x.model),
                "results": x.results,
                "answers": list(map(asdict, x.answers)),
            }
            for x in self.handouts
        ]
        named = {"notebook": self.notebook} if self.notebook else {}
        content = {"format": FORMAT, "seed": self.seed, **named, "students": students}
        return json.dumps(content, indent=1, ensure_ascii=False) + "\n"

    def table(self) -> list[dict[str, Any]]:
        """Return the rows of key/answers.csv, one for each student."""
        return [
            {
                "name": str(x.student),
                "file": x.file,
                **given_values(x.model),
                **x.results,
                **{answer.name: float(answer.value) for answer in x.answers},
                "id": x.student.id,
                "email": x.student.email,
            }
            for x in self.handouts
        ]


def check_stem(text: str) -> str:
    """Return the stem of a handout's files as a record has it, unless it could be a path."""
    if not re.fullmatch(r"set-[^/\\:.]*", text):
        raise ValueError(f"{text} is not the name of a handout")
    return text
