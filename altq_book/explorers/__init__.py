"""An explorer is a `Plot` with controls. It works in JupyterLab and on the static site."""

from ..frontend.static_files import CHART_SCRIPTS

#: Joined, these make the module that draws an explorer.
SCRIPTS = (
    *("frontend/dom.js", "frontend/kernel.js"),
    *CHART_SCRIPTS,
    *("explorers/controls.js", "explorers/sharing.js", "explorers/explorer.js"),
)
