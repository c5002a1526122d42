"""Read a homework folder's record, in the present format whichever release wrote it."""

import json
from pathlib import Path
from typing import Any

from altq.core.model import Model
from altq.core.validation import ParameterError

from ..parameters.files.text_files import read_bytes
from ..parameters.typed_answers import Answer
from ..results.folders import read_manifest
from .class_list.students import Student
from .record import ANSWERS, FORMAT, KIND, RECORD, Handout, Record, check_stem
from .upgrade import read_format_1


def read_record(folder: Path, encoding: str = "utf-8") -> Record | None:
    """Return the record of the homework in a folder, if it has any."""
    written = read_manifest(folder, KIND)
    if (folder / RECORD).exists():
        return _read_json(folder / RECORD)
    if RECORD not in written and (folder / ANSWERS).exists():
        return read_format_1(folder / ANSWERS, written, encoding)
    in_use = written and any((folder / name).exists() for name in ("students", "key"))
    if in_use or any(folder.glob("key/set-*.ipynb")):
        missing = folder / (ANSWERS if written and RECORD not in written else RECORD)
        raise ParameterError(
            f"{missing} is missing, and says who has which variant: restore it, or choose another "
            "folder"
        )
    return None


def _read_json(path: Path) -> Record:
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
    return Handout(
        student, check_stem(x["file"]), model, results, answers, x["problems"], x["code"]
    )
