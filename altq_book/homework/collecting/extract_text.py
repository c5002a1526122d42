"""Get the text out of a hand-in: a plain file, a notebook, a Word document or a web page.

A course system saves what was pasted into its text box as a web page. Nothing is ever executed.
"""

import json
import re

from altq.core.validation import ParameterError

from ...parameters.files.text_files import decode, is_text, plain_lines
from .formatted_text import document_text, web_page_text

#: The line that says which handout a file answers.
CODE = re.compile(r"(?i)\bhandout[ \t\ufffd]{0,80}[=:\t][ \t\ufffd]{0,80}([0-9a-f]{10})\b")
MARKUP = re.compile(r"(?i)</?(?:html|body|p|div|br|pre|table)\b[^<>]{0,500}>")


def text_of(data: bytes, encoding: str) -> str:
    """Return the text in a file, with a line for each paragraph, or else raise a ParameterError.

    A character that cannot be read becomes U+FFFD, with which no answer is a number for certain.
    """
    if data.startswith(b"PK\x03\x04"):
        return document_text(data)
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
    return web_page_text(text) if MARKUP.search(top if code else text) else text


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
