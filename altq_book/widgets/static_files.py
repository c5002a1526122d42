"""Reading the scripts and style sheets that lie in each folder's `static`."""

from pathlib import Path

#: The scripts that draw a plot. They need widgets/dom.js too.
CHART_SCRIPTS = (
    "widgets/axes.js",
    "widgets/annotations.js",
    "widgets/panel_tabs.js",
    "widgets/chart.js",
)


def read_static(*names: str) -> str:
    """Return the text of these scripts or style sheets, joined into one.

    The name "widgets/dom.js" means the file widgets/static/dom.js.
    """
    package = Path(__file__).parents[1]
    paths = (
        package / folder / "static" / file for folder, file in (x.rsplit("/", 1) for x in names)
    )
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
