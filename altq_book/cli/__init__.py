"""The `altq` command. Each subcommand has a module, imported only when it is used."""

import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

from altq.core.validation import ParameterError

from ..execution.interrupts import SIGNALS
from ..messages import Failure
from .arguments import parse_arguments

BOOK_EXTRA = (
    *("papermill", "ipykernel", "matplotlib", "anywidget", "jupyter_book", "latex2mathml"),
    *("openpyxl", "pypdf"),
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The exit status is 2 for bad input, 1 for a failure and 130 if interrupted."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A terminal keeps its own encoding, unless no locale was set. A file gets UTF-8.
            encoding = None if stream.isatty() and stream.encoding != "ascii" else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    args = parse_arguments(sys.argv[1:] if argv is None else argv)
    fatal = [number for number in SIGNALS if signal.getsignal(number) == signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, signal.default_int_handler)
    try:
        if args.command in ("build", "run", "problems") and not all(map(find_spec, BOOK_EXTRA)):
            raise Failure(
                f"'altq {args.command}' needs the extra 'book'. Install altq again with it: "
                'in a checkout, pip install ".[book]"'
            )
        module = "list_notebooks" if args.command == "list" else args.command
        import_module(f".{module}", __name__).main(args)
        sys.stdout.flush()
    except BrokenPipeError:  # as in `altq list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ParameterError, Failure, OSError) as error:
        print(f"altq: {error}", file=sys.stderr)
        return 2 if isinstance(error, ParameterError) else 1
    except KeyboardInterrupt:
        print("altq: interrupted", file=sys.stderr)
        return 130
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
    return 0
