"""The animation of the queue, which plays in JupyterLab and on the static site."""

#: The scripts that play it. They need widgets/dom.js too.
SCRIPTS = (
    "widgets/animation/stage.js",
    "widgets/animation/traces.js",
    "widgets/animation/player.js",
)
