"""Answer the requests that a page's scripts send to Python in the browser (Pyodide).

Only the standard library may be imported from here, and to rerun a page, the Markdown parser.
"""

import json
from collections.abc import Callable
from typing import Any

from ..widgets.animation.frames import next_frames
from ..widgets.exercises.questions import mark_answer
from ..widgets.exercises.run_code import run
from ..widgets.explorers.plots import explorer_reply
from ..widgets.game.backend import answer

JOBS: dict[str, Callable[..., Any]] = {
    "explore": explorer_reply,
    "film": next_frames,
    "game": answer,
    "judge": mark_answer,
    "run": run,
}


def reply(request: str, send: Callable[[str], None]) -> str:
    """Run the job that a request names, and return its result. Both are JSON.

    A job that shows things as it goes passes each of them to `send`.
    """
    arguments = json.loads(request)
    job = arguments.pop("job", "explore")
    if job in ("run", "cell"):
        arguments["send"] = lambda part: send(json.dumps(part, allow_nan=False))
    if "address" in arguments:  # her values are read from there, whatever the page has computed
        from .rerun import values

        document = arguments.pop("document")
        changes = values.changes_in(document, arguments.pop("address"))
        page = values.for_exercises(values.notebook_of(document), changes)
        arguments |= {"page": page} if job == "run" else {"document": document, "changes": changes}
    jobs = JOBS if job in JOBS else _rerun_jobs()
    return json.dumps(jobs[job](**arguments), allow_nan=False)


def _rerun_jobs() -> dict[str, Callable[..., Any]]:
    """These are imported only when they are needed, so that the explorers start sooner."""
    from .rerun import cells, download, values

    return {
        "check": values.check,
        "values": cells.use_values,
        "cell": cells.run_cell,
        "download": download.own_notebook,
    }
