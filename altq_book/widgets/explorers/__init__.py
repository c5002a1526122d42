"""An explorer is a `Plot` with controls. It works in JupyterLab and on the static site."""

from ..static_files import CHART_SCRIPTS

#: Joined, these make the module that draws an explorer.
SCRIPTS = (
    "widgets/dom.js",
    "widgets/kernel.js",
    "widgets/address.js",
    *CHART_SCRIPTS,
    "widgets/picture.js",
    "widgets/explorers/controls.js",
    "widgets/explorers/sharing.js",
    "widgets/explorers/explorer.js",
)
