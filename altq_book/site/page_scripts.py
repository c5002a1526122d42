"""Add to a page what its runnable cells need: the boot script, and the notebook's parameters."""

import json
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from altq._inputs.parse_values import format_value
from altq.core.parameters import ParameterError

from ..execution.notebook_parameters import load

BOOT = "live/boot.js"


def add_page_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Add the boot script and the notebook's parameters to a page with widgets or starter cells.

    MyST-NB has already given the script to a page with widgets.
    """
    if not any(str(script.filename).endswith(BOOT) for script in context["script_files"]):
        if tree is None or "tag_starter" not in context.get("body", ""):
            return
        app.add_js_file(BOOT)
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
