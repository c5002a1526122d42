"""Reading what students hand in. A file is only ever read as text: nothing in it is executed."""

import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from altq.core.parameters import ParameterError

from ..inputs.text_files import as_text, read_bytes

MAX_BYTES = 20 * 2**20  # a notebook may hold figures
CODE = re.compile(r"(?im)^[ \t]*handout[ \t]*[=:][ \t]*([0-9a-f]{10})[ \t]*(?:#.*)?$")
LINE = re.compile(r"(?m)^[ \t]*(\w{1,60})[ \t]*[=:]([^#\n]*)")
SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class HandIn:
    """One file that was handed in: the handout's code and the answers in it, or its fault."""

    name: str  # its path in the folder of hand-ins
    code: str = ""
    #: What was typed for each answer, by its name in lower case. A name can come more than once.
    typed: dict[str, list[str]] = field(default_factory=dict)
    fault: str = ""  # why it could not be read


def read_all(folder: Path, skip: list[Path]) -> list[HandIn]:
    """Read every file in a folder of hand-ins, except in the subfolders `skip`.

    It looks at any depth, since course systems make a folder for each student.
    """
    found, skipped = [], {path.resolve() for path in skip}

    def unlisted(error: OSError) -> None:
        found.append(HandIn(os.path.relpath(error.filename, folder), fault=f"{error.strerror}"))

    for parent, folders, files in os.walk(folder, onerror=unlisted):
        folders[:] = [
            x for x in folders if _is_student_file(x) and Path(parent, x).resolve() not in skipped
        ]
        for path in (Path(parent, name) for name in files if _is_student_file(name)):
            name = path.relative_to(folder).as_posix()
            try:
                found.append(HandIn(name, *_read(path)))
            except ParameterError as error:
                found.append(HandIn(name, fault=str(error).removeprefix(f"{path}: ")))
    return sorted(found, key=lambda handin: handin.name)


def _is_student_file(name: str) -> bool:
    return not name.startswith(".") and name not in SYSTEM_FILES


def _read(path: Path) -> tuple[str, dict[str, list[str]]]:
    if path.is_symlink() or not path.is_file():
        raise ParameterError("it is a link or a device, and not a file")
    data = read_bytes(path, MAX_BYTES)
    if (text := as_text(data, lambda _: "cp1252")) is None:
        archive = path.suffix.lower() == ".zip"
        raise ParameterError("it is an archive: unpack it" if archive else "it is not plain text")
    start = text.lstrip()[:15].lower()
    if start.startswith(("<!doctype", "<html")):
        raise ParameterError("it is a web page, and not the file that the page's button saves")
    if start.startswith("{\\rtf"):
        raise ParameterError("it is not plain text")
    if start.startswith("{"):
        text = _answer_cells(text)
    text = text.replace("\xa0", " ")
    if len(codes := {code.lower() for code in CODE.findall(text)}) != 1:
        if codes:
            raise ParameterError("it names more than one handout")
        raise ParameterError("it has no line 'handout = ...'" if text.strip() else "it is empty")
    typed: dict[str, list[str]] = {}
    for name, value in LINE.findall(text):
        if value.strip() and name.lower() != "handout":
            typed.setdefault(name.lower(), []).append(value.strip())
    return codes.pop(), typed


def _answer_cells(text: str) -> str:
    """Return the text of a notebook's cells of answers.

    A student may hand in her notebook in place of the file that it writes.
    """
    try:
        sources = ["".join(cell["source"]) for cell in json.loads(text)["cells"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ParameterError("it is not a readable notebook") from None
    if not (cells := list(filter(CODE.search, sources))):
        raise ParameterError("the notebook has lost its cell of answers")
    return "\n".join(cells)
