"""Tell the files that altq wrote in a folder of results from those that it must not replace.

A manifest keeps the hash of every file written. A file is altq's only while it has that hash.
"""

import hashlib
import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from pathlib import Path

from altq.core.validation import ParameterError

MANIFEST = ".altq-manifest.json"


def unused_path(name: str, parent: Path = Path("runs")) -> Path:
    """Return the path `parent`/`name`, with -2, -3 and so on added if it exists already."""
    return next(path for path in numbered_paths(parent / name) if not os.path.lexists(path))


def numbered_paths(stem: Path, suffix: str = "") -> Iterator[Path]:
    """Yield a path, and then the same with -2, -3 and so on before its suffix."""
    return (Path(f"{stem}{suffix}" if n == 1 else f"{stem}-{n}{suffix}") for n in count(1))


def filesystem_name(name: str) -> str:
    """Return `name` as a file name, in UTF-8 if the locale's encoding cannot hold it."""
    try:
        name.encode(sys.getfilesystemencoding())
    except UnicodeEncodeError:
        return os.fsdecode(name.encode("utf-8", "surrogateescape"))
    return name


def files(folder: Path) -> list[str]:
    """The files and links under a folder, relative to it."""
    found = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in found)


def write_manifest(
    folder: Path, kind: str, names: Iterable[str], earlier: Mapping[str, str] | None = None
) -> None:
    """Write the folder's manifest: the kind of result that it is, and the hash of each file.

    The hashes in `earlier` are kept too.
    """
    hashes = dict(earlier or {})
    hashes.update({name: digest(folder / name) for name in names if name != MANIFEST})
    (folder / MANIFEST).write_text(
        json.dumps({"format": 1, "kind": kind, "files": hashes}, indent=1)
    )


def read_manifest(folder: Path, kind: str) -> dict[str, str]:
    """The hash of each file of the earlier result in `folder`, which must be of this kind."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        earlier, hashes = manifest["kind"], dict(manifest["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}
    if earlier != kind:
        raise ParameterError(f"{folder} holds the {earlier}: choose another folder with --out")
    return hashes


def unedited_files(folder: Path, kind: str) -> set[str]:
    """The files in `folder` that are still as altq wrote them."""
    if not (hashes := read_manifest(folder, kind)):
        return set()
    return {MANIFEST} | {name for name, x in hashes.items() if is_unedited(folder, name, x)}


def is_unedited(folder: Path, name: str, earlier: str) -> bool:
    """Whether a file has this hash, and lies in `folder` with no link and no ".." on the way."""
    path = folder.resolve() / name
    inside = path.resolve() == path and path.is_relative_to(folder.resolve())
    return inside and path.is_file() and digest(path) == earlier


def check_overwrite(target: Path, kind: str, names: Iterable[str]) -> set[str]:
    """Refuse to write `names` if a file in their way is edited or is not altq's.

    Returns the files of the earlier result, which are to be removed first.
    """
    old = unedited_files(target, kind)
    for name in (*names, MANIFEST):
        folders = [target / parent for parent in Path(name).parents[:-1]]
        blocked = [p for p in folders if p.is_symlink() or p.is_file()]
        if os.path.lexists(target / name) and name not in old:
            blocked.append(target / name)
        if blocked:
            raise ParameterError(
                f"{blocked[0]} is in the way, and altq did not write it or it has been edited "
                "since: move it, or choose another folder with --out"
            )
    return old


def digest(path: Path) -> str:
    """Return the SHA-256 of a file, as a manifest keeps it."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
