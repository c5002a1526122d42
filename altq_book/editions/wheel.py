"""Packing the altq that is running into a wheel.

altq is in no package index, so an edition and a site each carry the altq that made them, for
Pages, Binder and Colab to install. The wheel leaves out the stock book.
"""

import base64
import hashlib
import io
import re
import zipfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

import altq
from altq import __version__

from .. import Failure
from .locate import PACKAGE, STOCK

WHEEL_NAME = "altq-{}-py3-none-any.whl"
WHEEL = WHEEL_NAME.format(__version__)
#: Students' saved Colab notebooks install altq from the address that a site had then. So a site
#: also offers its wheel under every earlier version. Add the old one here when you raise it.
EARLIER_VERSIONS = ("0.1.0", "0.2.0", "0.3.0", "0.4.0", "0.5.0", "0.6.0", "0.7.0", "0.8.0", "0.9.0")
FORMAT = "Wheel-Version: 1.0\nGenerator: altq\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def package_files() -> dict[str, bytes]:
    """The code and data of both packages, under the names that they have in an archive."""
    files = {}
    for package in (Path(altq.__file__).parent, PACKAGE):
        for path in sorted(package.rglob("*")):
            inner = path.relative_to(package.parent)
            ignored = any(part.startswith((".", "__pycache__", "_sources")) for part in inner.parts)
            if path.is_file() and not ignored:
                files[inner.as_posix()] = path.read_bytes()
    return files


def write_wheel(folder: Path, version: str = __version__, *, key: bool) -> None:
    """Write today's code into `folder`, as the wheel of this version, with or without the `key`.

    pip refuses a wheel whose name and metadata disagree, so both get the version.
    """
    try:
        installed = metadata.distribution("altq")
    except metadata.PackageNotFoundError:
        raise Failure("altq must be installed first: in a checkout, pip install -e .") from None
    info, files = f"altq-{version}.dist-info", package_files()
    if not key:  # the module stays, empty, since a handout of homework format 1 imports it
        files["altq/problems.py"] = b'"""A site\'s copy of altq has no key to the problem set."""\n'
    for name in ("LICENSE", "requirements.txt"):
        files[f"altq_book/_sources/{name}"] = (STOCK / name).read_bytes()
    files[f"{info}/licenses/LICENSE"] = files["altq_book/_sources/LICENSE"]
    files[f"{info}/WHEEL"] = FORMAT.encode()
    files[f"{info}/entry_points.txt"] = (installed.read_text("entry_points.txt") or "").encode()
    described = installed.read_text("METADATA") or ""
    described = re.sub(r"(?m)^Version: .*", f"Version: {version}", described, count=1)
    files[f"{info}/METADATA"] = described.encode()
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    (folder / WHEEL_NAME.format(version)).write_bytes(zipped(files))


def zipped(files: Mapping[str, bytes]) -> bytes:
    """An archive without dates, so that the same files give the same bytes."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16  # a plain file that anyone may read
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
