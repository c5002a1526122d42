"""Reading the scripts and style sheets that lie in each folder's `static`."""

from pathlib import Path

#: The scripts that draw a plot. They need frontend/dom.js too.
CHART_SCRIPTS = (
    "frontend/axes.js",
    "frontend/annotations.js",
    "frontend/panel_tabs.js",
    "frontend/chart.js",
)


def read_static(*names: str) -> str:
    """Return the text of these scripts or style sheets, joined into one.

    The name "frontend/dom.js" means the file frontend/static/dom.js.
    """
    package = Path(__file__).parents[1]
    paths = (package / folder / "static" / file for folder, file in (x.split("/") for x in names))
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
