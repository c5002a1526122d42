"""The base class of the widgets whose script sends requests to the Jupyter kernel.

The script's side of the exchange is `static/kernel.js`.
"""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets as T


class KernelWidget(anywidget.AnyWidget):
    """A widget whose script asks the kernel for what it draws."""

    request = T.Dict().tag(sync=True)
    reply = T.Dict().tag(sync=True)

    #: Computes the reply from the arguments of a request.
    answer: Callable[..., dict[str, Any]]

    @T.observe("request")
    def _reply(self, change: Any) -> None:
        try:
            reply = self.answer(**{k: x for k, x in change.new.items() if k not in ("id", "job")})
        except Exception as error:  # the script is waiting, and must hear of any failure
            reply = {"failure": repr(error)}
        self.reply = {**reply, "id": change.new["id"]}
