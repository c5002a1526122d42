"""The arguments and the help of every subcommand."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from altq import __version__

COMMANDS = {
    "solve": "print an equilibrium, or the best policy",
    "list": "show each notebook's parameters, defaults and meanings",
    "run": "rerun a notebook with other parameters",
    "build": "execute the notebooks and render the book",
    "serve": "read the built book in a browser on this computer",
    "new": "make an editable copy of the book's sources",
    "problems": "write each student's problem set and an answer key",
    "mark": "mark the answers that students handed in, and write their feedback",
}
REPEATED: dict[str, Any] = {"action": "append", "default": []}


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


def _add(
    to: Any, name: str, metavar: str, help: str, kind: Any = _decode_argument, **more: Any
) -> None:
    """Add an argument that takes a value, which is text unless another `kind` is given."""
    to.add_argument(name, metavar=metavar, help=help, type=kind, **more)


def _parser() -> argparse.ArgumentParser:
    about = "A queue that shows its length in some periods and hides it in others."
    parser = argparse.ArgumentParser(prog="altq", description=about)
    parser.add_argument("--version", action="version", version=f"altq {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    solve, listing, run, build, serve, new, problems, mark = (
        commands.add_parser(name, help=does, description=does, allow_abbrev=False)
        for name, does in COMMANDS.items()
    )

    for sub in (solve, run):
        one = "set one parameter; wins over -f"
        sub.add_argument("-p", nargs=2, metavar=("NAME", "VALUE"), help=one, **REPEATED)
        many = "parameters in YAML, JSON or CSV, or a run's record; a later file wins"
        _add(sub, "-f", "FILE", many, Path, **REPEATED)
        _add(
            sub, "--ignore", "COLUMN", "leave out a table's column, by header or number", **REPEATED
        )
    _add(solve, "--table", "CSV", "print CSV, a row for each row", Path)
    goal = "choose gamma and B for the most throughput, surplus, revenue or welfare"
    _add(solve, "--best", "GOAL", f"{goal}; cost and min_cycle are then parameters too")
    solve.add_argument("--json", action="store_true", help="print JSON at full precision")

    _add(listing, "notebook", "NOTEBOOK", "only this one", str, nargs="?")

    _add(run, "notebook", "NOTEBOOK", "a name such as figure-3, or a path", str)
    for sub in (run, problems):
        _add(sub, "--out", "DIR", "where to write; by default a new folder in runs/", Path)
    _add(run, "--table", "CSV", "make one run for each row", Path)

    style = "draw the plots in a Matplotlib style: its name, or a file such as a matplotlibrc"
    _add(run, "--style", "STYLE", style, str)
    run.add_argument("--no-labels", action="store_true", help="mark no peaks, kinks or jumps")

    _add(build, "--out", "DIR", "where to write; by default _build/html", Path)
    _add(build, "-f", "FILE", "parameters for each notebook, in YAML or JSON", Path, **REPEATED)
    build.add_argument("--pdf", action="store_true", help="also print the book to altq.pdf")

    _add(serve, "folder", "DIR", "by default _build/html", Path, nargs="?")
    _add(serve, "--port", "PORT", "by default 8000, or any free port if that is taken", int)

    _add(new, "folder", "DIR", "a new or empty folder", Path)

    _add(problems, "students", "CLASS", "the class list, as CSV or .xlsx", Path)
    _add(problems, "--seed", "TEXT", "any text; it changes every variant. A folder keeps its own")
    which = "the edition's notebook to set; by default the folder's own, or else problem-set"
    _add(problems, "--notebook", "NAME", which)
    problems.add_argument("--list", action="store_true", help="show who was read; write nothing")
    reading = problems.add_argument_group(
        "if the list is read wrongly", "A column is given by its header or its number."
    )
    names = "the names; give it twice for a name in two columns"
    _add(reading, "--name", "COLUMN", names, **REPEATED)
    _add(reading, "--id", "COLUMN", "the ids")
    _add(reading, "--email", "COLUMN", "the emails")
    _add(reading, "--sheet", "NAME", "the sheet of a workbook")

    _add(mark, "homework", "HOMEWORK", "what 'altq problems' wrote", Path)
    _add(mark, "handins", "HANDINS", "the students' files: a folder or a .zip", Path)
    keep = "which of a student's attempts counts, where the files' names have dates"
    mark.add_argument("--keep", choices=("latest", "best"), help=keep)
    export = "your course system's export; the file to upload is made from it"
    _add(mark, "--gradebook", "EXPORT", export, Path)
    column = "the export's column for the marks: its header, or its number from 1"
    _add(mark, "--column", "COLUMN", column, default="")
    replace = "overwrite a different mark that is in that column"
    mark.add_argument("--replace", action="store_true", help=replace)
    out = "the file to upload, or with no export the sheet (by default HOMEWORK/key/marks.csv)"
    _add(mark, "--out", "FILE", out, Path)

    encoding = "of a file with no byte order mark, such as cp1252; by default UTF-8"
    for reader in (solve, run, build, reading, mark):
        _add(reader, "--encoding", "NAME", encoding, _encoding, default="utf-8")
    return parser
