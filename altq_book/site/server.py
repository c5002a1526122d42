"""A web server for a built site, for this computer only."""

import sys
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any


class Handler(SimpleHTTPRequestHandler):
    """A request handler that logs nothing, and has browsers check for newer files.

    It gives scripts and WebAssembly the types that browsers insist on, whatever the system's table
    says.
    """

    extensions_map = {
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # a rebuilt book shows at once
        super().end_headers()

    def handle(self) -> None:
        with suppress(ConnectionError):  # the reader left the page while it loaded
            super().handle()

    def log_message(self, *_: Any) -> None:
        pass


class Server(ThreadingHTTPServer):
    """An HTTP server that fails on a port that is in use, on Windows too."""

    def server_bind(self) -> None:
        # Elsewhere reuse only skips the wait after a restart. On Windows it binds a taken port.
        self.allow_reuse_address = sys.platform != "win32"
        super().server_bind()


def open_server(folder: Path, port: int) -> ThreadingHTTPServer:
    """A server for `folder` on the loopback address. Port 0 takes any free one."""
    return Server(("127.0.0.1", port), partial(Handler, directory=str(folder)))
