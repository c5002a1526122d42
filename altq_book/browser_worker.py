"""What Python in the page can be asked. Only the standard library may be imported from here."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from altq._explorer_plots import answer

from .animation.frames import film
from .exercises.questions import judge
from .exercises.run_code import run


def reply(request: str, send: Callable[[str], None]) -> str:
    """The reply to a request, both in JSON. A job that shows things as it goes can `send` them."""
    arguments = json.loads(request)
    jobs: dict[str, Callable[..., Any]] = {
        "explore": answer,
        "film": film,
        "judge": judge,
        "run": partial(run, send=lambda part: send(json.dumps(part, allow_nan=False))),
    }
    return json.dumps(jobs[arguments.pop("job", "explore")](**arguments), allow_nan=False)
