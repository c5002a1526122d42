"""Write what marking makes: the sheet, the pages of feedback, and the upload.

Each replaces the one from an earlier run only while that is still as altq wrote it. The sheet and
the upload may lie anywhere, so the folder's manifest keeps them under their digests.
"""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from altq.core.validation import ParameterError

from ...results.folders import (
    digest,
    files,
    filesystem_name,
    is_unedited,
    read_manifest,
    write_manifest,
)
from ...results.staging import move_in, staging
from ..add_to_folder import FEEDBACK, free_name
from ..record import KIND


def sheet_path(folder: Path, out: Path | None, avoid: Sequence[Path | None]) -> Path:
    """Return where the sheet of marks can go: at `out`, or beside an edited file that is there."""
    path = out or folder / "key" / "marks.csv"
    if path.is_dir():
        path = path / "marks.csv"
    if path.suffix.lower() != ".csv":
        raise ParameterError(f"--out {path}: the sheet is a CSV file, so end its name with .csv")
    return free_name(path, _hashes(folder, "marks ").values(), avoid)


def gradebook_path(folder: Path, out: Path, export: Path) -> Path:
    """Return where the upload can go, which is never over the export itself."""
    if out.is_dir():
        out = out / export.name
    if out.exists() and out.samefile(export):
        raise ParameterError(f"--out {out} is the export itself, which must stay: name a new file")
    return free_name(out, _hashes(folder, "gradebook ").values(), [export])


def write_results(
    stage: Path, folder: Path, pages: Mapping[str, str], tables: Mapping[str, tuple[Path, bytes]]
) -> None:
    """Write the feedback for each stem, and the tables "marks" and "gradebook" at their paths.

    The folder changes all at once. A table that lies outside it follows, whole.
    """
    earlier = {Path(name).name: x for name, x in _hashes(folder, f"{FEEDBACK}/").items()}
    old = [f"{FEEDBACK}/{k}" for k, x in earlier.items() if is_unedited(folder / FEEDBACK, k, x)]
    hashes = {name: x for name, x in read_manifest(folder, KIND).items() if name not in old}
    (stage / FEEDBACK).mkdir()
    for stem, text in pages.items():
        path = free_name(folder / FEEDBACK / f"{filesystem_name(stem)}.html", earlier.values())
        (stage / FEEDBACK / path.name).write_text(text, encoding="utf-8", errors="replace")
    names, outside = files(stage), {}
    with ExitStack() as stack:
        for kind, (path, data) in tables.items():
            if path.resolve().is_relative_to(folder.resolve()):
                made = stage / path.resolve().relative_to(folder.resolve())
                made.parent.mkdir(parents=True, exist_ok=True)
            else:
                made = outside[path] = stack.enter_context(staging(path.parent)) / "table"
            made.write_bytes(data)
            made_hash = digest(made)
            hashes[f"{kind} {made_hash[:8]}"] = made_hash
        write_manifest(stage, KIND, names, hashes)
        move_in(stage, folder, {*old, *(x for x in files(stage) if (folder / x).exists())})
        for path, made in outside.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            made.replace(path)


def _hashes(folder: Path, start: str) -> dict[str, str]:
    return {name: x for name, x in read_manifest(folder, KIND).items() if name.startswith(start)}
