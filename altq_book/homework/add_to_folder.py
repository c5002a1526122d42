"""Changing a homework folder: files are added, and none that a person has is ever replaced."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from altq.core.parameters import ParameterError

from ..inputs.error_locations import note
from ..results.csv_export import write_sheet
from ..results.folders import (
    MANIFEST,
    digest,
    files,
    move_in,
    numbered_paths,
    read_manifest,
    staging,
    unused_folder,
    write_manifest,
)
from .assigned_variants import ANSWERS, KIND, RECORD

WRITTEN_BY_ALTQ = ("students", "key", MANIFEST)  # the rest of the folder is the teacher's


def add(stage: Path, folder: Path) -> None:
    """Move the staged files in, all or none. Only the record and an unedited table are replaced."""
    hashes = read_manifest(folder, KIND)
    table = _free_name(folder / ANSWERS, hashes).relative_to(folder).as_posix()
    (stage / ANSWERS).replace(stage / table)
    names = files(stage)
    existing = [name for name in (*names, MANIFEST) if os.path.lexists(folder / name)]
    for name in set(existing) - {RECORD, MANIFEST, table}:
        raise ParameterError(f"{folder / name} is in the way: move it, or choose another --out")
    write_manifest(stage, KIND, names, hashes)
    move_in(stage, folder, existing)


@contextmanager
def set_aside(folder: Path) -> Iterator[Path]:
    """Move the homework to a new folder beside this one, and back again if the block fails."""
    here = folder if folder.name not in ("", "..") else folder.resolve()
    aside = unused_folder(f"{here.name}-earlier", here.parent)
    aside.mkdir()
    try:
        for name in WRITTEN_BY_ALTQ:
            if os.path.lexists(folder / name):
                (folder / name).rename(aside / name)
        yield aside
    except BaseException:
        for path in aside.iterdir():
            if (folder / path.name).is_dir():
                (folder / path.name).rmdir()  # empty, since the block was undone
            path.rename(folder / path.name)
        aside.rmdir()
        raise


def write_marks(folder: Path, path: Path, rows: Sequence[Mapping[str, Any]]) -> Path:
    """Write the sheet of marks to `path`, and return where it went.

    If an edited file is there, it stays, and the sheet gets a numbered name beside it.
    """
    if path.is_dir():
        path = path / "marks.csv"
    if path.suffix.lower() != ".csv":
        raise ParameterError(f"--out {path}: the sheet is a CSV file, so end its name with .csv")
    hashes = read_manifest(folder, KIND)
    sheets = {name: x for name, x in hashes.items() if name.startswith("marks ")}
    path = _free_name(path, sheets)
    with staging(path.parent) as stage:
        write_sheet(stage / "sheet", rows)
        path.parent.mkdir(parents=True, exist_ok=True)
        (stage / "sheet").replace(path)
    with staging(folder) as stage:  # under its digest, because the sheet may lie anywhere
        write_manifest(stage, KIND, [], {**hashes, f"marks {digest(path)[:8]}": digest(path)})
        (stage / MANIFEST).replace(folder / MANIFEST)
    return path


def _free_name(path: Path, hashes: Mapping[str, str]) -> Path:
    """Return `path`, or else the first numbered form of it, that is safe to write.

    A path is safe if it is unused, or if its file is still as altq wrote it.
    """
    for option in numbered_paths(path.with_suffix(""), path.suffix):
        if not os.path.lexists(option) or (option.is_file() and digest(option) in hashes.values()):
            break
    if option != path:
        note(f"{path} is not as altq wrote it, so it stays, and the new table is {option}")
    return option
