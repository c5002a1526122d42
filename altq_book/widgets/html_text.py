"""Plain text as HTML, for labels and captions."""

import html
import re


def text_to_html(text: str) -> str:
    """Escape text for HTML, and give a name such as n_e its subscript."""
    return re.sub(
        r"(?<=\b\w)_([a-z])\b", r"<sub>\1</sub>", html.escape(text).replace(" = ", "\xa0=\xa0")
    )
