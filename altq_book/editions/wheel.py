"""Packing the altq that is running into a wheel.

altq is in no package index, so an edition and a site each carry the altq that made them, for
Pages, Binder and Colab to install. The wheel leaves out the stock book.
"""

import re
from importlib import metadata
from pathlib import Path

from wheel.wheelfile import WheelFile

import altq

from ..messages import Failure
from .locate import PACKAGE, STOCK

#: pip insists on a version in a wheel's name, and a site's wheel must keep its address.
SITE_VERSION = "0"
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


def wheel_name(version: str) -> str:
    """The name of the file that `write_wheel` writes for this version."""
    return f"altq-{version}-py3-none-any.whl"


def write_wheel(folder: Path, version: str, *, key: bool) -> None:
    """Write this altq into `folder` as a wheel, with or without the `key` to the problem set.

    pip refuses a wheel whose name and metadata disagree, so both get the version.
    """
    try:
        installed = metadata.distribution("altq")
    except metadata.PackageNotFoundError:
        raise Failure("altq must be installed first: in a checkout, pip install -e .") from None
    info, files = f"altq-{version}.dist-info", package_files()
    if not key:  # the module stays, empty, since `import altq` offers it and a handout may name it
        files["altq/problems.py"] = b'"""A site\'s copy of altq has no key to the problem set."""\n'
    for name in ("LICENSE", "requirements.txt"):
        files[f"altq_book/_sources/{name}"] = (STOCK / name).read_bytes()
    files[f"{info}/licenses/LICENSE"] = files["altq_book/_sources/LICENSE"]
    files[f"{info}/WHEEL"] = FORMAT.encode()
    files[f"{info}/entry_points.txt"] = (installed.read_text("entry_points.txt") or "").encode()
    described = installed.read_text("METADATA") or ""
    described = re.sub(r"(?m)^Version: .*", f"Version: {version}", described, count=1)
    files[f"{info}/METADATA"] = described.encode()
    with WheelFile(folder / wheel_name(version), "w") as wheel:
        for name, content in files.items():
            wheel.writestr(name, content)
