"""Answer the requests that a page's scripts send to Python in the browser (Pyodide).

Only the standard library may be imported from here.
"""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from altq._explorer_plots import explorer_reply

from .animation.frames import next_frames
from .exercises.questions import mark_answer
from .exercises.run_code import run


def reply(request: str, send: Callable[[str], None]) -> str:
    """Run the job that a request names, and return its result. Both are JSON.

    A job that shows things as it goes passes each of them to `send`.
    """
    arguments = json.loads(request)
    jobs: dict[str, Callable[..., Any]] = {
        "explore": explorer_reply,
        "film": next_frames,
        "judge": mark_answer,
        "run": partial(run, send=lambda part: send(json.dumps(part, allow_nan=False))),
    }
    return json.dumps(jobs[arguments.pop("job", "explore")](**arguments), allow_nan=False)
