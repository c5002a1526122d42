"""Read each hand-in: who uploaded it, which handout it answers, and what she typed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from altq.core.validation import ParameterError

from ..record import Handout
from .extract_text import CODE, text_of
from .list_files import File, list_files
from .uploaders import Upload, find_uploads, uploads_in

#: A name and a value, perhaps after a bullet, and perhaps in two cells of a table.
LINE = re.compile(r"(?:[•*>-] ?|\d{1,2}[.)] )?\s*(\w{1,60})[ \t]*[=:\t](.*)")
MAX_CHARACTERS = 500_000
RECEIPT_NAME = re.compile(r"[^:\n]{1,20}: *(.{1,200}?) *\(([^()\n]+)\) *\n")


@dataclass(frozen=True)
class HandIn:
    """One file that was handed in: the handout's code and the answers in it, or its fault."""

    name: str  # its path among the hand-ins
    code: str = ""
    #: What was typed for each answer, by its name in lower case. A name can come more than once.
    typed: dict[str, list[str]] = field(default_factory=dict)
    #: The lines below the code that hold a number, but are not of the form "name = value".
    other_lines: list[str] = field(default_factory=list)
    fault: str = ""  # why it could not be read
    upload: Upload = Upload()  # what its path says


def read_all(
    source: Path, skip: Sequence[Path], handouts: Sequence[Handout], encoding: str
) -> list[HandIn]:
    """Read every hand-in of a .zip, or of a folder except for its subfolders `skip`.

    The files that a course system adds of its own accord are left out.
    """
    found, receipt_names = [], {}
    for file in list_files(source, skip):
        is_receipt = any(x.receipt for x in uploads_in(file.name.rpartition("/")[2], False, {}))
        try:
            text = _text(file, is_receipt, encoding)
            if is_receipt and (named := RECEIPT_NAME.match(text)):
                receipt_names[named[2]] = named[1]
            found.append(_parse(file.name, text))
        except ParameterError as error:
            found.append(HandIn(file.name, fault=str(error)))
    uploads = find_uploads([x.name for x in found], handouts, receipt_names)
    handins = [replace(x, upload=upload) for x, upload in zip(found, uploads, strict=True)]
    return sorted(_without_system_files(handins), key=lambda handin: handin.name)


def _text(file: File, is_receipt: bool, encoding: str) -> str:
    """Blackboard's receipt holds whatever she put into the text box, and then a list of files."""
    if file.fault:
        raise ParameterError(file.fault)
    if len(text := text_of(file.data, encoding)) > MAX_CHARACTERS:
        raise ParameterError(f"it has more than {MAX_CHARACTERS:,} characters of text")
    text = re.sub(r"[^\S\n\t]", " ", re.sub(r"[\u200b\ufeff]", "", text))  # plain spaces only
    return text.partition("\nFiles:")[0] if is_receipt else text


def _parse(name: str, text: str) -> HandIn:
    lines = _lines(text)
    if len(codes := {code.lower() for line in lines for code in CODE.findall(line)}) != 1:
        if codes:
            raise ParameterError("it names more than one handout")
        raise ParameterError("it has no line 'handout = ...'" if text.strip() else "it is empty")
    typed: dict[str, list[str]] = {}
    other_lines, below_code = [], False
    for line in lines:
        if CODE.search(line):
            below_code = True
        elif found := LINE.fullmatch(line):
            if value := found[2].strip("= \t"):
                typed.setdefault(found[1].lower(), []).append(value)
        elif below_code and re.search(r"\d", line):
            other_lines.append(line)
    return HandIn(name, codes.pop(), typed, other_lines)


def _lines(text: str) -> list[str]:
    """Return the lines, with no comments but those on answers. A text box may have joined them."""
    lines: list[str] = []
    for line in text.split("\n"):
        if CODE.search(line) or not re.search(r"=[^=]*\d", line.partition("#")[0]):
            line = line.partition("#")[0]
        line = re.sub(r" ?\t[ \t]*", "\t", re.sub(" +", " ", line))
        lines += re.split(r"\s(?=\w{1,60} ?=)", line) if CODE.search(line) else [line]
    return [line.strip() for line in lines]


def _without_system_files(handins: list[HandIn]) -> list[HandIn]:
    """Leave out Brightspace's index, and each of Blackboard's receipts that holds no answers.

    A receipt stays if it is all that there is from its student, because she is then not missing.
    """
    with_work = {x.upload.id for x in handins if x.code or not x.upload.receipt}
    brightspace = any(x.upload.system == "Brightspace" for x in handins)
    kept = []
    for x in handins:
        if x.upload.receipt and x.fault:
            if x.upload.id not in with_work:
                kept.append(replace(x, fault="it is the receipt for an attempt with no answers"))
        elif x.upload.system or not (brightspace and x.name.rpartition("/")[2] == "index.html"):
            kept.append(x)
    return kept
