"""Add to a page what its runnable cells need: the boot script, and the notebook's parameters."""

import json
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from altq._inputs.parse_values import format_value
from altq.core.parameters import ParameterError

from ..documents.blocks import WIDGET
from ..execution.notebook_parameters import load
from . import assets

# The boot script removes this, so it shows only where that script may not run.
WITHOUT_SCRIPTS = (
    '<p class="altq-without-scripts">The controls and the code on this page need scripts. They '
    "are not running: JavaScript is off, or this site's Content-Security-Policy forbids them.</p>"
)


def add_page_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Add the boot script and the notebook's parameters to a page with widgets or starter cells."""
    body = context.get("body", "")
    if tree is None or not (f'<script type="{WIDGET}"' in body or "tag_starter" in body):
        return
    app.add_js_file(assets.address(app, "boot.js"))
    app.add_css_file(assets.address(app, "live.css"), priority=900)  # after the book's own
    context["body"] = body.replace("</h1>", f"</h1>{WITHOUT_SCRIPTS}", 1)
    path = Path((app.config.altq_executed or {}).get(page) or app.env.doc2path(page))
    if path.suffix == ".ipynb":
        body = json.dumps(parameters(path)).replace("<", "\\u003c")
        app.add_js_file(None, body=body, type="application/json", id="altq-page")


def parameters(path: Path) -> dict[str, Any]:
    """The numbers that a notebook ran with, as text, and the figure that they change, if any."""
    try:
        notebook = load(path)
        values = notebook.checked(notebook.values())
    except ParameterError:  # its parameters are not Python
        return {"values": {}, "figure": None}
    numbers = {name: format_value(x) for name, x in values.items() if not isinstance(x, str)}
    return {"values": numbers, "figure": notebook.figure}
