"""Changing a homework folder: files are added, and none that a person has is ever replaced."""

import os
import shutil
from collections.abc import Collection, Sequence
from itertools import chain
from pathlib import Path

from altq.core.validation import ParameterError

from ..messages import note
from ..results.folders import (
    MANIFEST,
    digest,
    files,
    numbered_paths,
    read_manifest,
    unused_path,
    write_manifest,
)
from ..results.staging import move_in
from .record import ANSWERS, KIND, RECORD

FEEDBACK = "feedback"


def add(stage: Path, folder: Path) -> None:
    """Move the staged files in, all or none. Only the record and an unedited table are replaced."""
    hashes = read_manifest(folder, KIND)
    table = free_name(folder / ANSWERS, hashes.values()).relative_to(folder).as_posix()
    (stage / ANSWERS).replace(stage / table)
    names = files(stage)
    existing = [name for name in (*names, MANIFEST) if os.path.lexists(folder / name)]
    for name in set(existing) - {RECORD, MANIFEST, table}:
        raise ParameterError(f"{folder / name} is in the way: move it, or choose another --out")
    write_manifest(stage, KIND, names, hashes)
    move_in(stage, folder, existing)


def start_afresh(stage: Path, folder: Path) -> Path:
    """Move the staged files in, and the earlier homework to a new folder, which is returned."""
    here = folder if folder.name not in ("", "..") else folder.resolve()
    aside = unused_path(f"{here.name}-earlier", here.parent)
    marked = any(name.startswith(f"{FEEDBACK}/") for name in read_manifest(folder, KIND))
    old = ["students", "key", *([FEEDBACK] if marked else []), MANIFEST, ".gitignore"]
    write_manifest(stage, KIND, files(stage))
    shutil.copy(folder / ".gitignore", stage)
    move_in(stage, folder, [name for name in old if os.path.lexists(folder / name)], aside)
    return aside


def free_name(path: Path, own: Collection[str], avoid: Sequence[Path | None] = ()) -> Path:
    """Return `path`, or else the first path beside it that is safe to write.

    A path is safe if it is unused, or if its file has one of altq's `own` hashes and is none to
    `avoid`. A page gains ".new" and not a number, which might be taken for a namesake's.
    """
    avoided = {x.resolve() for x in avoid if x}
    stem = path.with_suffix(".new" if path.suffix == ".html" else "")
    for option in chain([path], numbered_paths(stem, path.suffix)):
        unedited = option.is_file() and not option.is_symlink() and digest(option) in own
        if option.resolve() not in avoided and (unedited or not os.path.lexists(option)):
            break
    if option != path:
        why = "is in use" if path.resolve() in avoided else "is not as altq wrote it"
        note(f"{path} {why}, so it stays, and the new one is {option}")
    return option
