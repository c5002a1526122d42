"""The arguments and the help of every subcommand."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from altq import __version__


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """Read a command line. A mistake in it ends the program, with the status 2."""
    return _parser().parse_args(_protect_negative_values(argv))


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
