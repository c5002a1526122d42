"""An explorer is a `Plot` with controls. It works in JupyterLab and on the static site."""

#: Joined, these make the module that draws an explorer.
SCRIPTS = (
    *("frontend/dom.js", "frontend/kernel.js"),
    *("frontend/axes.js", "frontend/annotations.js", "frontend/panel_tabs.js", "frontend/chart.js"),
    *("explorers/controls.js", "explorers/sharing.js", "explorers/explorer.js"),
)
