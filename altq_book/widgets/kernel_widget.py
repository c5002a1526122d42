"""The base class of the widgets whose script sends requests to the Jupyter kernel.

The script's side of the exchange is `static/kernel.js`.
"""

from typing import Any

import anywidget
import traitlets as T


class KernelWidget(anywidget.AnyWidget):
    """A widget whose script asks the kernel for what it draws."""

    request = T.Dict().tag(sync=True)
    reply = T.Dict().tag(sync=True)

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        """Compute the reply to one request from the script."""
        raise NotImplementedError

    @T.observe("request")
    def _reply(self, change: Any) -> None:
        try:
            reply = self.answer(change.new)
        except Exception as error:  # the script is waiting, and must hear of any failure
            reply = {"failure": repr(error)}
        self.reply = {**reply, "id": change.new["id"]}
