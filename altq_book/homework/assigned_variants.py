"""Read and write a homework folder's record: its seed, and each student's variant and answers.

A homework folder of format 2 keeps that in key/homework.json, where the keys "notebook" and
"other_ids" are optional. A homework folder of format 1 has only key/answers.csv, and no seed.
"""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from altq import problems
from altq._inputs.parse_values import parse
from altq.core.model import Model, given_values
from altq.core.parameters import NAMES, ParameterError

from ..inputs.delimited_text import split_rows
from ..inputs.text_files import read_bytes, read_text
from ..inputs.typed_answers import Answer
from ..results.folders import read_manifest
from .class_list.students import Student

KIND = "problem sets"  # what the manifest calls the folder
FORMAT = 2
RECORD, ANSWERS = "key/homework.json", "key/answers.csv"
HOMEWORK_FORMAT_1_RESULTS = (
    *("n_e", "n_s", "throughput_shown", "throughput_hidden", "U_9", "q_e", "throughput"),
    *("best_gamma", "best_throughput"),
)


def handout_code(text: str, model: Model) -> str:
    """Return ten hex digits that stand for a text and a variant."""
    return hashlib.sha256(f"{text} {model!r}".encode()).hexdigest()[:10]


@dataclass
class Handout:
    """What one student was given."""

    student: Student
    file: str  # the stem of her files
    model: Model
    results: dict[str, float]  # of `altq.problems.answers`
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

    #: None if this began as a homework folder of format 1, and no seed was given since.
    seed: str | None
    handouts: list[Handout] = field(default_factory=list)
    notebook: str = ""  # the name of the set, unless it is the problem set

    def has_seed(self, seed: str) -> bool:
        """Return whether the homework was drawn with this seed.

        If none is recorded, the right seed is the one that draws the earliest variants.
        """
        if self.seed is not None:
            return seed == self.seed
        released = [x for x in self.handouts if not x.problems]
        first = sorted(released, key=lambda x: x.student.text.casefold())[:5]
        return any(problems.variant(x.student.text, seed) == x.model for x in first)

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


def read_record(folder: Path) -> Record | None:
    """The record of the homework in a folder, if it has any."""
    written = read_manifest(folder, KIND)
    if (folder / RECORD).exists():
        return _read_homework_format_2(folder / RECORD)
    if RECORD not in written and (folder / ANSWERS).exists():
        record = _read_homework_format_1(folder / ANSWERS)
        stems = {Path(name).stem for name in written if name.startswith("students/")}
        if lost := sorted(stems - {x.file for x in record.handouts}):
            raise ParameterError(
                f"{folder / ANSWERS} has lost the row of {lost[0]}, and is the only record of the "
                "variants: restore it, or choose another folder"
            )
        return record
    in_use = written and any((folder / name).exists() for name in ("students", "key"))
    if in_use or any(folder.glob("key/set-*.ipynb")):
        missing = folder / (ANSWERS if written and RECORD not in written else RECORD)
        raise ParameterError(
            f"{missing} is missing, and says who has which variant: restore it, or choose another "
            "folder"
        )
    return None


def _read_homework_format_2(path: Path) -> Record:
    data = read_bytes(path, 2**26)
    try:
        content = json.loads(data)
        if (version := content["format"]) == FORMAT:
            handouts = list(map(_handout, content["students"]))
            return Record(content["seed"], handouts, str(content.get("notebook", "")))
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise ParameterError(f"{path} is damaged ({error!r:.100}): restore it") from None
    raise ParameterError(
        f"{path} has homework format {version}, and this altq reads {FORMAT}: upgrade it"
    )


def _handout(x: dict[str, Any]) -> Handout:
    other_ids = tuple(map(str, x["other_ids"])) if "other_ids" in x else ()
    student = Student(str(x["name"]), str(x["id"]), str(x["email"]), str(x["text"]), other_ids)
    answers = [Answer(**answer) for answer in x["answers"]]
    model, results = Model(**x["values"]), x["results"]
    return Handout(student, _stem(x["file"]), model, results, answers, x["problems"], x["code"])


def _read_homework_format_1(path: Path) -> Record:
    """Read the record of a homework folder of format 1 from its key/answers.csv.

    The table may have been through a spreadsheet, and have the teacher's own columns.
    """
    rows, delimiter = split_rows(path, read_text(path), NAMES.__contains__)
    header, *body = rows.values()
    handouts = []
    for cells in body:
        row = dict(zip(header, cells, strict=False))
        if not row.get("file"):
            continue
        try:
            numbers = {
                k: parse(k, row[k], delimiter != ",")
                for k in (*NAMES[:9], *HOMEWORK_FORMAT_1_RESULTS)
            }
            text = re.sub(r"^'(?=[=+@-])", "", row["name"])
            model = Model(**{name: numbers.pop(name) for name in NAMES[:9]})
            stem = _stem(row["file"])
        except (KeyError, ValueError) as error:
            raise ParameterError(
                f"{path} is not as altq wrote it ({error!r:.100}), and is the only record of the "
                "variants: restore it, or choose another folder"
            ) from None
        with_id = re.fullmatch(r"(.+) \((.+)\)", text)
        name, id = with_id.groups() if with_id else (text, "")
        handouts.append(Handout(Student(name, id, "", text), stem, model, numbers))
    if not handouts:
        raise ParameterError(f"{path} is in the way: move it, or choose another folder")
    return Record(None, handouts)


def _stem(text: str) -> str:
    if not re.fullmatch(r"set-[^/\\:.]*", text):
        raise ValueError(f"{text} is not the name of a handout")
    return text
