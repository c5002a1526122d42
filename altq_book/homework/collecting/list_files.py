"""List the files that students handed in, from a folder or from a course system's .zip.

An archive is read in memory, one file at a time, so no name in it ever reaches the disk.
"""

import os
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from altq.core.validation import ParameterError

from ...parameters.files.text_files import read_bytes

MAX_BYTES = 20 * 2**20  # of one file; a notebook may hold figures
MAX_ARCHIVE_BYTES = 2**30  # of an archive's files, unpacked, without those too large to be read
MAX_ARCHIVE_FILES = 10_000
SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini")
UTF_8_NAME = 0x800  # the flag by which an archive says that a file's name is in UTF-8


class File(NamedTuple):
    """A file's path among the hand-ins, and its content or else why that could not be read."""

    name: str
    data: bytes = b""
    fault: str = ""


def list_files(source: Path, skip: Sequence[Path]) -> Iterator[File]:
    """Yield every file of a .zip, or of a folder except for its subfolders `skip`."""
    if source.is_dir():
        return _in_folder(source, {path.resolve() for path in skip})
    if not source.exists():
        raise ParameterError(f"{source}: there is no such folder or file")
    return _in_archive(source)


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Return the content of one file of an archive, if it is within the limit on size."""
    if member.file_size > MAX_BYTES:
        raise ParameterError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB")
    # Only with these two methods does zipfile stop at the size that the archive states.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ParameterError("it is packed by an unusual method, so unpack the archive first")
    try:
        with archive.open(member) as file:
            return file.read(MAX_BYTES)
    except Exception:  # a damaged archive can raise nearly anything
        raise ParameterError("it is damaged, or protected by a password") from None


def _in_folder(folder: Path, skipped: set[Path]) -> Iterator[File]:
    """It looks at any depth, since course systems make a folder for each student."""
    unlisted: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unlisted.append):
        folders[:] = [
            x for x in folders if _is_student_file(x) and Path(parent, x).resolve() not in skipped
        ]
        for path in (Path(parent, name) for name in names if _is_student_file(name)):
            name = _as_utf_8(os.fsencode(path.relative_to(folder).as_posix()))
            if path.is_symlink() or not path.is_file():
                yield File(name, fault="it is a link or a device, and not a file")
                continue
            try:
                yield File(name, read_bytes(path, MAX_BYTES))
            except ParameterError as error:
                yield File(name, fault=str(error).removeprefix(f"{path}: "))
    for failure in unlisted:
        yield File(os.path.relpath(failure.filename, folder), fault=f"{failure.strerror}")


def _in_archive(path: Path) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise ParameterError(
            f"{path} is neither a folder nor a whole .zip file. If its download was cut short, "
            "download it again. If it is another kind of archive, unpack it"
        ) from None
    with archive:
        members = [x for x in archive.infolist() if not x.filename.endswith(("/", "\\"))]
        size = sum(x.file_size for x in members if x.file_size <= MAX_BYTES)
        if len(members) > MAX_ARCHIVE_FILES or size > MAX_ARCHIVE_BYTES:
            raise ParameterError(
                f"{path} holds {len(members):,} files and {size / 2**20:,.0f} MiB, and the limit "
                f"is {MAX_ARCHIVE_FILES:,} files and {MAX_ARCHIVE_BYTES // 2**20:,} MiB. If it is "
                "the right archive, unpack it and mark the folder"
            )
        for member in members:
            name = member.filename
            if not member.flag_bits & UTF_8_NAME:  # many archives use UTF-8 without saying so
                with suppress(UnicodeError):
                    name = name.encode("cp437").decode("utf-8")
            name = name.replace("\\", "/")
            if all(_is_student_file(part) for part in name.split("/") if part.strip(".")):
                try:
                    yield File(name, unpack(archive, member))
                except ParameterError as error:
                    yield File(name, fault=str(error))


def _is_student_file(name: str) -> bool:
    """A name that starts with ~$ is the lock that Word keeps on an open document."""
    return not name.startswith((".", "~$")) and name not in SYSTEM_FILES


def _as_utf_8(name: bytes) -> str:
    """In an ASCII locale, Python would leave the accents of a student's name undecoded."""
    return name.decode("utf-8", "replace")
