"""`altq serve`: the built book over HTTP, for this computer only."""

from argparse import Namespace
from contextlib import suppress

from altq.core.validation import ParameterError, check_integer

from ..editions.locate import default_site_folder
from ..messages import Failure
from ..site.server import open_server


def main(args: Namespace) -> None:
    folder = args.folder or default_site_folder()
    if not (folder / "index.html").is_file():
        raise ParameterError(f"there is no book in {folder}: run 'altq build' first")
    try:
        server = open_server(
            folder, 8000 if args.port is None else check_integer("port", args.port, 0, 65535)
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
