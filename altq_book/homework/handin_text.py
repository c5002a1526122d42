"""Get the text out of a hand-in: a plain file, a notebook, a Word document or a web page.

A course system saves what was pasted into its text box as a web page. Nothing is ever executed.
"""

import io
import json
import re
import zipfile
from html.parser import HTMLParser

from altq.core.parameters import ParameterError

from ..inputs.text_files import decode, is_text, plain_lines
from .handin_files import unpack

#: The line that says which handout a file answers.
CODE = re.compile(r"(?i)\bhandout[ \t\ufffd]{0,80}[=:\t][ \t\ufffd]{0,80}([0-9a-f]{10})\b")
#: Where Word and LibreOffice keep a document's text.
DOCUMENT_PARTS = ("word/document.xml", "content.xml")
MARKUP = re.compile(r"(?i)</?(?:html|body|p|div|br|pre|table)\b[^<>]{0,500}>")
# The tags of HTML, Word and LibreOffice, without their prefixes.
LINE_TAGS = {"p", "div", "br", "cr", "li", "tr", "pre", "h", "line-break", "table-row"}
LINE_TAGS |= {f"h{level}" for level in range(1, 7)}
CELL_TAGS = {"td", "th", "tc", "table-cell"}
# The last four hold a document's deleted text, field codes and comments.
UNSEEN_TAGS = {"title", "style", "script", "deltext", "deletion", "instrtext", "annotation"}


def text_of(data: bytes, encoding: str) -> str:
    """Return the text in a file, with a line for each paragraph, or else raise a ParameterError.

    A character that cannot be read becomes U+FFFD, with which no answer is a number for certain.
    """
    if data.startswith(b"PK\x03\x04"):
        return _document_text(data)
    text = decode(data, "utf-8", "replace")[0]
    if "\ufffd" in text:  # `encoding` must not garble the files that the handouts save, in UTF-8
        text = decode(data, encoding, "replace")[0]
    if not is_text(text := plain_lines(text)):
        raise ParameterError("it is neither plain text, a notebook nor a .docx or .odt document")
    if text.lstrip().startswith("{"):
        return _answer_cells(text)
    if '<section id="hand-in"' in text:
        raise ParameterError("it is the handout's page, and not the file that its button saves")
    # Markup below the handout's line is something that she typed.
    if code := CODE.search(text):
        top = text[: code.end()] + text[code.end() :].partition("\n")[0]
    return _without_markup(text) if MARKUP.search(top if code else text) else text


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


def _document_text(data: bytes) -> str:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise ParameterError("it is a damaged document or archive") from None
    for member in archive.infolist():
        if member.filename in DOCUMENT_PARTS:
            return _without_markup(unpack(archive, member).decode("utf-8", "replace"))
    raise ParameterError("it is an archive: unpack it")


def _without_markup(markup: str) -> str:
    parser = _TextParser()
    try:
        parser.feed(markup)
        parser.close()
    except (AssertionError, ValueError):  # how html.parser refuses a broken declaration
        raise ParameterError("it is a damaged document or web page") from None
    return "".join(parser.parts)


class _TextParser(HTMLParser):
    """Collects the text that HTML, or the XML of a document, shows.

    A table's row becomes one line, with tabs between its cells. Unlike an XML parser, this one
    expands no entities that the file itself defines.
    """

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self.unseen = ""
        self.in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        name = tag.rpartition(":")[2]
        if name in UNSEEN_TAGS:
            self.unseen = self.unseen or name
        elif name in CELL_TAGS:
            self.in_cell = True
        elif name in LINE_TAGS:
            self.parts.append(" " if self.in_cell else "\n")
        elif name == "tab" or tag == "text:s":
            self.parts.append(" ")
        elif name == "nobreakhyphen":
            self.parts.append("-")
        elif name == "sup" or ("w:val", "superscript") in attrs:
            self.parts.append("^")

    def handle_endtag(self, tag: str) -> None:
        name = tag.rpartition(":")[2]
        if name == self.unseen:
            self.unseen = ""
        elif name in CELL_TAGS:
            self.in_cell = False
            self.parts.append("\t")
        elif name in LINE_TAGS and not self.in_cell:
            self.parts.append("\n")

    def handle_data(self, data: str) -> None:
        if not self.unseen:
            self.parts.append(data.replace("\n", " ") if self.in_cell else data)
