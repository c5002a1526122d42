"""`altq serve`: the built book over HTTP, for this computer only."""

from argparse import Namespace
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from ..core.parameters import ParameterError, whole
from . import Failure


class Handler(SimpleHTTPRequestHandler):
    """Quiet, and with the types that browsers insist on whatever the system's table says."""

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


def open_server(folder: Path, port: int) -> ThreadingHTTPServer:
    """A server for `folder` on the loopback address. Port 0 takes any free one."""
    return ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=str(folder)))


def main(args: Namespace) -> None:
    folder = args.folder or Path("_build", "html")
    if not (folder / "index.html").is_file():
        raise ParameterError(f"there is no book in {folder}: run 'altq build' first")
    try:
        server = open_server(
            folder, 8000 if args.port is None else whole("port", args.port, 0, 65535)
        )
    except OSError as error:
        if args.port is not None:
            raise Failure(f"cannot serve on port {args.port}: {error.strerror}") from None
        server = open_server(folder, 0)
    with server, suppress(KeyboardInterrupt):
        print(
            f"The book is at http://127.0.0.1:{server.server_port}/ (Ctrl+C stops it)", flush=True
        )
        server.serve_forever()
