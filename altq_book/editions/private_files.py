"""Keep students' data out of git, and out of the copies of an edition.

Both go by the same list: the patterns in a .gitignore that stand between our two comments.
"""

import os
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path

from ..messages import note
from .locate import is_edition

HEADING = "# Students' data, which neither git nor 'altq new' takes."
END = "# End of students' data."
#: Where the teacher's page of the book puts such files, and what a browser or Canvas makes of them.
USUAL = ["/export.csv", "/export.xlsx", "/export (*", "/upload.csv", "/upload-[0-9]*.csv"]
USUAL += ["/hand-ins", "/hand-ins*.zip", "/submissions", "/submissions*.zip"]


def keep_private(homework: Path, *paths: Path) -> None:
    """Have a homework folder ignore itself, and an edition ignore those paths that it holds."""
    if homework.exists():  # it may be the book's own folder, of which the rest must not be ignored
        shared = is_edition(homework) or any([*homework.glob(".git"), *homework.glob("*.ipynb")])
        ignore(homework, ["/students", "/key", "/feedback", "/.altq-*"] if shared else ["*"])
    for given in (homework, *paths):
        path = Path(os.path.abspath(given))
        if root := next(filter(is_edition, path.parents), None):
            ignore(root, USUAL)
            if given != homework and not is_private(path, root):
                name = path.relative_to(root).as_posix()
                ignore(root, ["/" + re.sub(r"[][*\\\r\n]| $", "?", name)])
                note(f"{name} holds students' data, so the edition's .gitignore now lists it")


def ignore(folder: Path, patterns: Iterable[str]) -> None:
    """Add to the folder's .gitignore those of the patterns that it lacks."""
    listed = _listed(folder)
    if new := [x for x in patterns if x not in listed]:
        with (folder / ".gitignore").open("ab") as file:
            file.write(os.fsencode("\n".join(["", HEADING, *new, END, ""])))


def is_private(path: Path, root: Path) -> bool:
    """Whether a path in the edition `root` is listed as students' data, there or further down."""
    return any(
        fnmatchcase(f"/{path.relative_to(folder).as_posix()}/", f"{pattern}/*")
        for folder in path.parents
        if folder.is_relative_to(root)
        for pattern in (*_listed(folder), *(USUAL if folder == root else ()))
    )


def _listed(folder: Path) -> list[str]:
    file = folder / ".gitignore"
    text = os.fsdecode(file.read_bytes()) if os.path.isfile(file) else ""
    return "".join(re.findall(rf"(?s){HEADING}\s+(.*?){END}", text)).splitlines()
