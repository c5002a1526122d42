"""Guess the encoding of a class list that is not Unicode, and recognize garbled names.

A code page is not marked in a file, and a few names are too little text for a detector to be
sure. So only the Western code page is ever taken on trust, and only if nothing speaks against it.
For any other, the teacher is shown the detector's reading and asked to confirm it.
"""

import re
from contextlib import suppress

from altq.core.parameters import ParameterError

WESTERN = "cp1252"
#: What spreadsheets save in, by country and system.
CODE_PAGES = (
    *(f"cp{n}" for n in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 949, 950, 850)),
    *("gb18030", "mac-roman"),
)
#: Letters that the other code pages for the Latin alphabet share, or hardly use.
SHARED_LETTERS = set("áéíóúàòñäöüßÁÉÍÓÚÄÖÜ")
#: What other code pages look like when they are read as the Western one.
MISREAD = re.compile(
    r"(?![À-ÖØ-öø-ÿ]|[’\xa0][A-Z])[^\x00-\x7f]"  # a sign inside a word
    r"|[^\x00-\x7f]{4}"  # another alphabet
    r"|[a-z][À-Þ]|\b[à-ÿ][a-z]"  # the wrong case
    r"|ñ(?![aeiouáéíóú])|[iI][æÆ]|æ\b|ò\w|î(?!t)"  # ń, ć, ň and ī, where ñ, æ, ò and î are rare
)


def code_page(data: bytes) -> str:
    """Return the Western code page if the data reads well in it.

    Otherwise raise a ParameterError that shows how the file might be read.
    """
    import chardet  # slow to import, and most lists need none of it

    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())
    guess = (chardet.detect(lines, include_encodings=CODE_PAGES)["encoding"] or WESTERN).lower()
    western, guessed = data.decode(WESTERN, "replace"), data.decode(guess, "replace")
    if _is_western(western, detected=guessed == western):
        return WESTERN
    raise ParameterError(
        f"the file is not in UTF-8, and its encoding can only be guessed. As {guess}, one row "
        f"reads '{_sample(guessed)}'. If that is right, add --encoding {guess}. If not, save the "
        "list as .xlsx or in UTF-8, or try another with --list: cp1252 (Western Europe), cp1250 "
        "(Central Europe), cp1251 (Cyrillic), cp1253 (Greek), cp1254 (Turkish), cp1257 (Baltic), "
        "cp932 (Japanese), gb18030 (Chinese), mac-roman"
    )


def is_garbled(name: str) -> bool:
    """Whether a name lost letters, or was misread by some program, before it reached us.

    >>> [is_garbled(name) for name in ("JosÃ©", "?ukasz", "José")]
    [True, True, False]
    """
    if re.search(r"[\ufffd\x00-\x1f\x7f-\x9f]|\?\w|\w\?|\?\?", name):
        return True
    with suppress(UnicodeError):
        return name.encode(WESTERN).decode("utf-8") != name
    return False


def misreadings(name: str) -> set[str]:
    """Return what the name becomes when each code page is misread as the Western one.

    A homework folder of format 1 may hold names that were read in this way.
    """
    return {name.encode(page, "replace").decode(WESTERN, "replace") for page in CODE_PAGES}


def _is_western(text: str, detected: bool) -> bool:
    words = " ".join(word for word in re.split(r'[ \t\r\n,;"]', text) if _is_accented(word))
    letters = {letter for letter in words if letter.isalpha() and not letter.isascii()}
    turkish = letters & set("ðþýÐÞÝ") and not letters & set("áéíóú")  # and so not Icelandic
    return not (MISREAD.search(words) or turkish) and (detected or letters <= SHARED_LETTERS)


def _is_accented(word: str) -> bool:
    """Return whether a word has a non-ASCII character that is evidence of the code page.

    A sign that stands alone or beside a number, such as €, says nothing about the names.
    """
    return not word.isascii() and not re.fullmatch(r"[\d.\xa0]*[€£–—°%]?[\d.\xa0]*", word)


def _sample(text: str) -> str:
    """The line with the most letters that depend on the code page."""
    line = max(text.splitlines(), key=lambda line: len({c for c in line if not c.isascii()}))
    return "".join(c if c.isprintable() else " " for c in line[:60])
