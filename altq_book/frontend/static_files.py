"""Reading the scripts and style sheets that lie in each folder's `static`."""

from pathlib import Path


def read_static(*names: str) -> str:
    """Return the text of these scripts or style sheets, joined into one.

    The name "frontend/dom.js" means the file frontend/static/dom.js.
    """
    package = Path(__file__).parents[1]
    paths = (package / folder / "static" / file for folder, file in (x.split("/") for x in names))
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
