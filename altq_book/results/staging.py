"""Change a folder all at once or not at all, even if the command is killed or runs twice.

A command locks its target, and works in a hidden folder there, or beside a target that is new:

.altq-1a2b3c4d/
    lock          is held while the command lives
    .gitignore    hides the folder, since what a kill leaves there may be private
    new/          the stage, where the results are made
    moving.json   the hash of each staged file, written before any is moved
    old/          what was taken out of the target. Renaming this folder completes the change

So a change is unfinished exactly while moving.json and old/ are both there. The command undoes such
a change as it ends, and if it was killed, the next command does.
"""

import json
import os
import secrets
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from altq.core.validation import ParameterError

from ..messages import Failure, print_progress
from .folders import check_overwrite, digest, files, is_unedited, unused_path, write_manifest


@contextmanager
def staging(target: Path) -> Iterator[Path]:
    """Lock `target`, undo what a killed command left, and yield an empty folder on the same disk.

    Enter the block before reading anything in `target`.
    """
    home = next(path for path in (target.absolute(), *target.absolute().parents) if path.exists())
    if not home.is_dir():
        raise ParameterError(f"{home} is a file, not a folder")
    with ExitStack() as stack:
        if home == target.absolute():
            stack.enter_context(_locked(target))
        _clear_abandoned(home)
        _clear_abandoned(home.parent)
        work = home / f".altq-{secrets.token_hex(4)}"
        stack.enter_context(FileLock(work / "lock"))
        stack.callback(_clear_up, work)
        (work / ".gitignore").write_text("*\n")
        (work / "new").mkdir()
        yield work / "new"


def replace_results(stage: Path, target: Path, kind: str) -> None:
    """Replace the earlier result in `target`, if there is one, by the files in `stage`."""
    names = files(stage)
    old = check_overwrite(target, kind, names)
    write_manifest(stage, kind, names)
    move_in(stage, target, old)


def move_in(stage: Path, target: Path, old: Collection[str], aside: Path | None = None) -> None:
    """Take `old` out of `target` and put the staged files in.

    What is taken out is deleted, unless `aside` names a new folder for it.
    """
    work = stage.parent
    if not target.exists():
        _move(stage, target)
        return
    if not target.samefile(work.parent):
        raise Failure(f"{target} was made meanwhile, so nothing was written: run again")
    new = {name: digest(stage / name) for name in files(stage)}
    (work / "moving.json").write_text(json.dumps(new))
    (work / "old").mkdir()
    for name in old:
        _move(target / name, work / "old" / name)
    for name in new:
        _move(stage / name, target / name)
    _remove_empty_parents(target, old)
    _move(work / "old", aside or work / "replaced")


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    lock = FileLock(folder / ".altq-lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        print_progress(f"Waiting for another altq command to finish with {folder}")
        lock.acquire()
    try:
        yield
    finally:
        with suppress(OSError):  # Windows refuses, and there filelock removes it
            os.unlink(lock.lock_file)
        lock.release()


def _clear_abandoned(folder: Path) -> None:
    for work in [path.parent for path in folder.glob(".altq-*/.gitignore")]:
        try:
            held = FileLock(work / "lock").acquire(blocking=False)
        except OSError:  # it belongs to a living command, or to another user
            continue
        with held:
            _clear_up(work)


def _clear_up(work: Path) -> None:
    """Undo any unfinished change, and remove the working folder. It can be killed and run again."""
    target, journal = work.parent, work / "moving.json"
    if journal.exists() and (work / "old").exists():
        new = json.loads(journal.read_bytes())
        for name, made in new.items():
            if not (work / "new" / name).exists() and is_unedited(target, name, made):
                _move(target / name, work / "new" / name)
        for name in files(work / "old"):  # it gets a number if somebody has used its name since
            _move(work / "old" / name, unused_path(name, target))
        _remove_empty_parents(target, new)
        journal.unlink()
    for folder in (work / "new", work / "replaced", work):  # the .gitignore outlasts the results
        shutil.rmtree(folder, ignore_errors=True)


def _move(source: Path, destination: Path) -> None:
    destination.parent.mkdir(parents=True, exist_ok=True)
    source.replace(destination)


def _remove_empty_parents(folder: Path, names: Iterable[str]) -> None:
    for parent in sorted({p for name in names for p in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()
