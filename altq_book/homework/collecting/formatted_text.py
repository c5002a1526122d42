"""Get the text out of a .docx or .odt document or a web page, as its author saw it.

A paragraph becomes a line, and so does a table's row, with tabs between its cells. Each library is
imported when a file needs it, since most hand-ins are plain text.
"""

import io
import warnings
import zipfile
from typing import Any

from altq.core.validation import ParameterError

from .list_files import unpack

MAX_TAGS = 200_000
BLOCKS = ["p", "div", "br", "li", "tr", "pre", "h1", "h2", "h3", "h4", "h5", "h6"]
#: What is written before each of these parts of a Word document. The last three are an equation's.
WORD_MARKS = {"p": "\n", "tr": "\n", "tc": "\t", "sup": "^", "num": " ", "den": "/"}
WORD_PARTS = (
    "//*[self::w:p or self::w:tr or self::w:tc or self::w:r or self::m:t"
    " or self::m:sup or self::m:num or self::m:den][not(ancestor::w:del or ancestor::w:moveFrom)]"
)
ODT_LINES = (
    "//*[self::table:table-row or self::text:p or self::text:h]"
    "[not(ancestor::table:table-row or ancestor::text:p)]"
)


def document_text(data: bytes) -> str:
    """Return the text of a .docx or .odt document. Only the part that has its text is unpacked."""
    readers = {"word/document.xml": _word_text, "content.xml": _odt_text}
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        for member in archive.infolist():
            if member.filename in readers:
                _check_tags((xml := unpack(archive, member)).count(b"<"))
                return readers[member.filename](xml)
    except ParameterError:
        raise
    except Exception:  # a damaged document can raise nearly anything
        raise ParameterError("it is a damaged document or archive") from None
    raise ParameterError("it is an archive: unpack it")


def web_page_text(html: str) -> str:
    """Return the text that a web page shows."""
    from bs4 import BeautifulSoup

    _check_tags(html.count("<"))
    with warnings.catch_warnings(action="ignore"):  # that the page looks like XML
        page = BeautifulSoup(html, "lxml")
    for tag in page("title"):
        tag.clear()
    for tag in page("sup"):
        tag.insert(0, "^")
    for tag in page(BLOCKS):
        tag.insert(0, "\n")
        tag.append("\n")
    for row in page("tr"):
        cells = [cell.get_text().replace("\n", " ") for cell in row(recursive=False)]
        row.string = "\n" + "\t".join(cells) + "\n"
    return page.get_text()


def _word_text(xml: bytes) -> str:
    """python-docx's own text of a paragraph leaves out equations and tracked insertions."""
    from docx.oxml import parse_xml

    def text(part: Any) -> str:
        name = part.tag.rpartition("}")[2]
        if name == "p" and part.xpath("ancestor::w:tc"):
            return " "
        raised = name == "r" and part.rPr is not None and part.rPr.superscript
        return WORD_MARKS.get(name) or ("^" if raised else "") + (part.text or "")

    return "".join(map(text, parse_xml(xml).xpath(WORD_PARTS)))


def _odt_text(xml: bytes) -> str:
    from lxml import etree
    from odfdo import Element, Row

    root = etree.fromstring(xml, etree.XMLParser(remove_comments=True, resolve_entities=False))
    etree.strip_elements(root, "{*}annotation", "{*}note", "{*}tracked-changes", with_tail=False)
    etree.strip_attributes(root, "{*}c")  # the length of a run of spaces, which has no limit
    return "\n".join(
        "\t".join(cell.inner_text.replace("\n", " ") for cell in line.children)
        if isinstance(line, Row)
        else line.inner_text
        for line in Element.from_tag(root).get_elements(ODT_LINES)
    )


def _check_tags(number: int) -> None:
    if number > MAX_TAGS:
        raise ParameterError(f"it has more than {MAX_TAGS:,} tags of markup")
