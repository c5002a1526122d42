"""What the explorers, the animation and the exercises share in a browser.

Each has a script that draws, and a function of the standard library that computes. In JupyterLab
the kernel calls that function, and on the site Python in the page does.
"""

import html
import re
from pathlib import Path


def joined(*names: str) -> str:
    """Scripts or style sheets as one. "browser/dom.js" is in that folder's `static`."""
    package = Path(__file__).parents[1]
    paths = (package / folder / "static" / file for folder, file in (x.split("/") for x in names))
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def markup(text: str) -> str:
    """Text as HTML, with n_e as n and a subscript."""
    return re.sub(
        r"(?<=\b\w)_([a-z])\b", r"<sub>\1</sub>", html.escape(text).replace(" = ", "\xa0=\xa0")
    )
