"""Read a file as text: in the encoding of its byte order mark, or else in the one that is named.

No encoding is guessed, since a few names are too little text to tell one code page from another.
"""

import codecs
import re
from pathlib import Path

import webencodings

from altq.core.validation import ParameterError

from ...messages import error_context

MAX_BYTES = 2**20
ADVICE = (
    'Save it as UTF-8, which Excel calls "CSV UTF-8", or add --encoding with the name of its '
    "encoding. Excel on Windows saves cp1252 in Western Europe and the Americas, cp1250 in Central "
    "Europe, cp1251 for Cyrillic and cp1253 for Greek"
)


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    """Read a file's bytes. One that is unreadable or over the limit raises a ParameterError."""
    with error_context(str(path)):
        try:
            with path.open("rb") as file:
                data = file.read(limit + 1)
        except OSError as error:
            raise ParameterError(f"cannot read the file: {error.strerror}") from None
        if len(data) > limit:
            raise ParameterError(f"the file is larger than the limit of {limit // 2**20} MiB")
    return data


def read_text(path: Path, encoding: str, limit: int = MAX_BYTES) -> str:
    """Read the text of a file of parameters, with plain line ends."""
    return plain_lines(text_in(path, read_bytes(path, limit), encoding, "CSV, YAML or JSON")[0])


def text_in(path: Path, data: bytes, encoding: str, formats: str) -> tuple[str, str]:
    """Return a file's text and its encoding, or else refuse it and say how to save it.

    `formats` names the kinds of file that the command can read.
    """
    if not is_text(decode(data, encoding, "replace")[0]):
        raise ParameterError(
            f"{path}: this is not a text file: save it as {formats}, in UTF-8. If it is in UTF-16 "
            "with no byte order mark, add --encoding utf-16-le or utf-16-be"
        )
    try:
        return decode(data, encoding)
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(error.encoding, "replace")
        line = plain_lines(before).count("\n") + 1
        raise ParameterError(
            f"{path}, line {line}: this is not {encoding} text. {ADVICE}"
        ) from None


def decode(data: bytes, encoding: str, errors: str = "strict") -> tuple[str, str]:
    """Return the text without its byte order mark, and the name of the encoding that it was in."""
    named = webencodings.Encoding(encoding, codecs.lookup(encoding))  # by any of Python's names
    text, used = webencodings.decode(data, named, errors)
    return text, used.name


def is_text(text: str) -> bool:
    """Whether this was plain text, and not a picture, an archive or a document."""
    return "\0" not in text and not text.startswith(("PK\x03\x04", "%PDF", "{\\rtf"))


def plain_lines(text: str) -> str:
    """Return a text with one kind of line end, and without the marks that editors put around it."""
    return re.sub(r"\r{1,9}\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
