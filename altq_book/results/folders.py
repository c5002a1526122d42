"""Writing a folder of results: all or nothing, and never over a file that altq did not write.

Results are made in a hidden folder beside their target and moved in at the end. A manifest keeps
the hash of every file written. A file is altq's to replace only while it still has that hash.
"""

import hashlib
import json
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from altq.core.parameters import ParameterError

MANIFEST = ".altq-manifest.json"


def unused_folder(name: str, parent: Path = Path("runs")) -> Path:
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


@contextmanager
def staging(target: Path) -> Iterator[Path]:
    """Yield a temporary folder on the same disk as `target`, and remove it afterwards."""
    home = next(path for path in (target.absolute(), *target.absolute().parents) if path.exists())
    if not home.is_dir():
        raise ParameterError(f"{home} is a file, not a folder")
    stage = home / f".altq-{secrets.token_hex(4)}"
    stage.mkdir()
    try:
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def files(folder: Path) -> list[str]:
    """The files under a folder, relative to it."""
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if not p.is_dir())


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
    real = folder.resolve()
    return {MANIFEST} | {
        name
        for name, earlier in hashes.items()
        if (real / name).resolve() == real / name  # no link and no ".." on the way
        and (real / name).is_relative_to(real)
        and (real / name).is_file()
        and digest(real / name) == earlier
    }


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


def replace_results(stage: Path, target: Path, kind: str) -> None:
    """Replace the earlier result in `target`, if there is one, by the files in `stage`."""
    names = files(stage)
    old = check_overwrite(target, kind, names)
    write_manifest(stage, kind, names)
    move_in(stage, target, old)


def move_in(stage: Path, target: Path, old: Iterable[str]) -> None:
    """Take `old` out of `target` and put the staged files in, or leave everything as it was."""
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        stage.rename(target)
        return
    with staging(target) as backup:
        moves = [(target / name, backup / name) for name in old]
        moves += [(stage / name, target / name) for name in files(stage)]
        begun = 0
        try:
            for source, destination in moves:
                begun += 1
                destination.parent.mkdir(parents=True, exist_ok=True)
                source.replace(destination)
        except BaseException:
            for source, destination in reversed(moves[:begun]):
                if not source.exists():
                    destination.replace(source)
            raise
    for parent in sorted({p for name in old for p in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):  # it goes only if it is now empty
            (target / parent).rmdir()


def digest(path: Path) -> str:
    """Return the SHA-256 of a file, as a manifest keeps it."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
