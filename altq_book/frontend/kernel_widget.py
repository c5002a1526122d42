"""The kernel's end of `static/kernel.js`."""

from typing import Any

import anywidget
import traitlets as T


class KernelWidget(anywidget.AnyWidget):
    """A widget whose script asks the kernel for what it draws."""

    request = T.Dict().tag(sync=True)
    reply = T.Dict().tag(sync=True)

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        """What the script is sent."""
        raise NotImplementedError

    @T.observe("request")
    def _reply(self, change: Any) -> None:
        try:
            reply = self.answer(change.new)
        except Exception as error:  # the script is waiting, and must hear of any failure
            reply = {"failure": repr(error)}
        self.reply = {**reply, "id": change.new["id"]}
