"""Make a new edition: copy a book's content and configuration, and add what publishing needs."""

import shutil
from pathlib import Path

from altq import __version__

from ..messages import note
from ..results.folders import MANIFEST
from .config import load_yaml, pages
from .locate import STOCK, is_edition
from .private_files import USUAL, ignore, is_private
from .upgrade import upgrade_copy
from .wheel import wheel_name, write_wheel

TEMPLATES = Path(__file__).with_name("templates")
#: Where each template goes, unless the edition that is copied has its own.
PLACES = {
    "gitignore": ".gitignore",
    "pages.yml": ".github/workflows/pages.yml",
    "environment.yml": "environment.yml",
    "requirements.txt": "requirements.txt",
}
NOT_COPIED = ("_build", "runs", "__pycache__", "node_modules")


def copy_edition(root: Path, target: Path) -> None:
    """Fill the empty folder `target` with an edition that starts as a copy of `root`."""
    names = [path.name for path in root.iterdir()]
    if root == STOCK or (root / "altq" / "__init__.py").is_file():  # the book, not the software
        tops = {Path(page).parts[0] for page in pages(root)} | {
            "book",
            "_config",
            "_toc",
            "LICENSE",
        }
        names = [name for name in names if Path(name).stem in tops]
    if (root / MANIFEST).exists():  # homework was written into the edition's own folder
        names = [name for name in names if name not in ("students", "key", "feedback")]
    for name in names:
        _copy(root / name, target / name, root)

    upgrade_copy(target, load_yaml(root / "_config.yml"))
    for template, place in PLACES.items():
        if not (target / place).exists():
            (target / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(TEMPLATES / template, target / place)
    ignore(target, USUAL)
    _vendor(target / "vendor")


def _copy(path: Path, to: Path, root: Path) -> None:
    """Copy all but hidden files, results, students' data, environments and other editions."""
    hidden = path.name.startswith(".") and path.name not in (".github", ".gitignore")
    if hidden or path.name in NOT_COPIED:
        return
    if is_private(path, root):
        note(f"{path.relative_to(root)} was left out, as students' data")
    elif path.is_file():
        shutil.copyfile(path, to)
    elif path.is_dir():
        generated = any((path / mark).exists() for mark in (MANIFEST, "pyvenv.cfg", "conda-meta"))
        if not generated and not is_edition(path):
            to.mkdir()
            for child in path.iterdir():
                _copy(child, to / child.name, root)


def _vendor(folder: Path) -> None:
    """Write a wheel of this altq into `folder`, and a requirements file that installs it.

    That file also pins the other packages to the versions that altq is tested with.
    """
    folder.mkdir(exist_ok=True)
    for earlier in folder.glob("altq-*.whl"):
        earlier.unlink()
    write_wheel(folder, __version__, key=True)
    pins = (STOCK / "requirements.txt").read_text(encoding="utf-8")
    text = f"./vendor/{wheel_name(__version__)}[book]\n{pins}"
    (folder / "altq.txt").write_text(text, encoding="utf-8")
