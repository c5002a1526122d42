"""The `altq` command. Each subcommand has a module, imported only when it is used."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from altq import __version__
from altq.core.validation import ParameterError

from .. import Failure
from ..execution.interrupts import SIGNALS

BOOK_EXTRA = (
    *("papermill", "ipykernel", "matplotlib", "anywidget", "jupyter_book", "latex2mathml"),
    *("openpyxl", "pypdf"),
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The exit status is 2 for bad input, 1 for a failure and 130 if interrupted."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = "utf-8" if stream.encoding == "ascii" else None  # no locale was set
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    args = _parser().parse_args(_protect_negative_values(sys.argv[1:] if argv is None else argv))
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


def _protect_negative_values(argv: Sequence[str]) -> list[str]:
    """The arguments, with each -p value padded so that argparse takes -inf for no option."""
    words = list(argv)
    for i, word in enumerate(argv[:-2]):
        if word == "-p":
            name, value = map(_decode_argument, argv[i + 1 : i + 3])
            words[i + 1 : i + 3] = name, f" {value}"
    return words


def _decode_argument(word: str) -> str:
    """An ASCII locale hands over the bytes of λ or é undecoded."""
    return word.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _encoding(name: str) -> str:
    try:
        b"\xff".decode(name, "replace")
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"there is no such encoding as {name!r}") from None
    return name


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="altq",
        description="A queue that shows its length in some periods and hides it in others.",
    )
    parser.add_argument("--version", action="version", version=f"altq {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, does: str, values: bool = False, out: str = ""
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=does, description=does, allow_abbrev=False)
        if values:
            sub.add_argument(
                "-p",
                nargs=2,
                action="append",
                default=[],
                metavar=("NAME", "VALUE"),
                help="set one parameter; wins over -f",
            )
            sub.add_argument(
                "-f",
                type=Path,
                action="append",
                default=[],
                metavar="FILE",
                help="parameters in YAML, JSON or CSV, or a run's record; a later file wins",
            )
        if out:
            sub.add_argument(
                "--out", type=Path, metavar="DIR", help=f"where to write; by default {out}"
            )
        return sub

    solve = command("solve", "print an equilibrium", values=True)
    solve.add_argument("--table", type=Path, metavar="CSV", help="print CSV, a row for each row")
    solve.add_argument("--json", action="store_true", help="print JSON at full precision")

    listing = command("list", "show each notebook's parameters, defaults and meanings")
    listing.add_argument("notebook", nargs="?", metavar="NOTEBOOK", help="only this one")

    run = command("run", "rerun a notebook with other parameters", True, "a new folder in runs/")
    run.add_argument("notebook", metavar="NOTEBOOK", help="a name such as figure-3, or a path")
    run.add_argument("--table", type=Path, metavar="CSV", help="make one run for each row")

    build = command("build", "execute the notebooks and render the book", out="_build/html")
    build.add_argument(
        "-f",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="parameters for each notebook, in YAML or JSON",
    )
    build.add_argument("--pdf", action="store_true", help="also print the book to altq.pdf")

    serve = command("serve", "read the built book in a browser on this computer")
    serve.add_argument("folder", nargs="?", type=Path, metavar="DIR", help="by default _build/html")
    serve.add_argument(
        "--port", type=int, help="by default 8000, or any free port if that is taken"
    )

    new = command("new", "make an editable copy of the book's sources")
    new.add_argument("folder", type=Path, metavar="DIR")

    problems = command(
        "problems",
        "write each student's problem set and an answer key",
        out="a new folder in runs/",
    )
    problems.add_argument(
        "students", type=Path, metavar="CLASS", help="the class list, as CSV or .xlsx"
    )
    problems.add_argument(
        "--seed",
        type=_decode_argument,
        metavar="TEXT",
        help="any text; it changes every variant. A folder keeps its own",
    )
    problems.add_argument(
        "--notebook",
        type=_decode_argument,
        metavar="NAME",
        help="the edition's notebook to set; by default the folder's own, or else problem-set",
    )
    problems.add_argument("--list", action="store_true", help="show who was read; write nothing")
    reading = problems.add_argument_group(
        "if the list is read wrongly", "A column is given by its header or its number."
    )
    reading.add_argument(
        "--name",
        action="append",
        default=[],
        type=_decode_argument,
        metavar="COLUMN",
        help="the names; give it twice for a name in two columns",
    )
    reading.add_argument("--id", type=_decode_argument, metavar="COLUMN", help="the ids")
    reading.add_argument("--email", type=_decode_argument, metavar="COLUMN", help="the emails")
    reading.add_argument(
        "--sheet", type=_decode_argument, metavar="NAME", help="the sheet of a workbook"
    )

    mark = command("mark", "mark the answers that students handed in, and write their feedback")
    mark.add_argument("homework", type=Path, metavar="HOMEWORK", help="what 'altq problems' wrote")
    mark.add_argument(
        "handins", type=Path, metavar="HANDINS", help="the students' files: a folder or a .zip"
    )
    mark.add_argument(
        "--keep",
        choices=("latest", "best"),
        help="which of a student's attempts counts, where the files' names have dates",
    )
    mark.add_argument(
        "--gradebook",
        type=Path,
        metavar="EXPORT",
        help="your course system's export; the file to upload is made from it",
    )
    mark.add_argument(
        "--column",
        default="",
        type=_decode_argument,
        metavar="COLUMN",
        help="the export's column for the marks: its header, or its number from 1",
    )
    mark.add_argument(
        "--replace", action="store_true", help="overwrite a different mark that is in that column"
    )
    mark.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="the file to upload, or with no export the sheet (by default HOMEWORK/key/marks.csv)",
    )
    for reader in (solve, run, build, reading, mark):
        reader.add_argument(
            "--encoding",
            type=_encoding,
            default="utf-8",
            metavar="NAME",
            help="of a file with no byte order mark, such as cp1252; by default UTF-8",
        )
    return parser
