"""Reading the scripts and style sheets that lie in each folder's `static`."""

from pathlib import Path


def read_static(*names: str) -> str:
    """Scripts or style sheets as one. "frontend/dom.js" is in that folder's `static`."""
    package = Path(__file__).parents[1]
    paths = (package / folder / "static" / file for folder, file in (x.split("/") for x in names))
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
