"""Copy into the site all that its live parts load, so that it asks no other host for anything.

The files go into a few folders, each named with a hash of its content, such as
`pyodide-0123456789ab`. So after a book is republished, no browser can take an old file from its
cache for a new one, and what has not changed need not be downloaded again.
"""

import gzip
import hashlib
import io
import json
import shutil
import zipfile
from collections.abc import Mapping
from importlib import import_module, metadata
from pathlib import Path

from sphinx.application import Sphinx

from ..editions.wheel import SITE_VERSION, package_files, write_wheel
from ..widgets import animation, explorers, game
from ..widgets.static_files import CHART_SCRIPTS, read_static
from .third_party import npm, numpy_wheel, pyodide

SCRIPTS = (
    "widgets/dom.js",
    "widgets/address.js",
    *CHART_SCRIPTS,
    "site/download.js",
    "site/security_policy.js",
    "site/python.js",
    "site/control_links.js",
    "widgets/exercises/storage.js",
    "widgets/exercises/saved_answers.js",
    "widgets/exercises/question.js",
    "widgets/exercises/editor.js",
    "widgets/exercises/cell.js",
    "outputs/diagrams/diagram.js",
    *animation.SCRIPTS,
    *game.SCRIPTS,
    "site/boot.js",
)
STYLES = (
    "widgets/box.css",
    "widgets/chart.css",
    "outputs/diagrams/diagram.css",
    "widgets/exercises/exercises.css",
    "widgets/animation/animation.css",
    "widgets/game/game.css",
    "widgets/explorers/explorer.css",
    "browser/rerun/rerun.css",
    "site/site.css",
)
RERUN_MODULES = Path(__file__).parents[1] / "browser" / "rerun" / "static"
# The browser makes no books, so altq.zip leaves out these folders of altq_book.
FOLDERS = ("cli", "editions", "homework", "results", "site")
NOT_FOR_BROWSERS = ("altq/problems.py", *(f"altq_book/{name}/" for name in FOLDERS))
#: The installed packages that render Markdown in the page, and which of their files that takes.
MARKDOWN = {
    "markdown_it": ["**/*.py"],
    "mdurl": ["*.py"],
    "mdit_py_plugins": ["__init__.py", "utils.py", "dollarmath/*.py"],
}
#: A pattern for the hash in a folder's name.
HASH = "[0-9a-f]" * 12


def fetch_assets(numpy: bool = True) -> None:
    """Fill the user's cache, so that what can fail does so before any notebook runs."""
    npm.download_all()
    pyodide.prepared()
    if numpy:
        numpy_wheel.fetch()


def copy_assets(live: Path) -> None:
    """Fill `live` with our scripts, the widget manager, the editor, Pyodide, NumPy and altq."""
    for earlier in live.glob(f"*-{HASH}"):
        shutil.rmtree(earlier)
    for earlier in live.glob("altq-*.whl"):
        earlier.unlink()
    others = {name: _write_folder(live, name, files) for name, files in _third_party().items()}
    _write_folder(live, "altq", _our_files(others))
    write_wheel(live, SITE_VERSION, key=False)  # no page loads this: pip does, on Colab


def address(app: Sphinx, name: str) -> str:
    """Return where one of our own files is, as Sphinx's `add_js_file` wants it."""
    (folder,) = Path(app.outdir, "_static", "live").glob(f"altq-{HASH}")
    return f"live/{folder.name}/{name}"


def _third_party() -> dict[str, dict[str, bytes]]:
    """Return the files of each folder but our own, by their paths within it."""
    folders: dict[str, dict[str, bytes]] = {}
    for name, package in npm.PACKAGES.items():
        for target, patterns in package["files"].items():
            for file, content in npm.read(name, patterns).items():
                # Many hosts serve .mjs as plain bytes, which no browser will import.
                folder, path = f"{target}/{file.replace('.mjs', '.js')}".split("/", 1)
                folders.setdefault(folder, {})[path] = content
    widgets = folders["widgets"]
    widgets["embed-amd.js.gz"] = gzip.compress(widgets.pop("embed-amd.js"), 6, mtime=0)
    script = next(f for f in metadata.files("anywidget") or [] if f.match("nbextension/index.js"))
    # anywidget throws an error if a widget has not started in two seconds, too few for a busy page.
    widgets["anywidget.js"] = script.read_binary().replace(b".timeout(2e3)", b".timeout(6e4)")
    folders["pyodide"] |= {path.name: path.read_bytes() for path in pyodide.prepared()}
    if numpy := numpy_wheel.cached():
        folders["numpy"] = {"numpy.zip": numpy.read_bytes()}
    return folders


def _our_files(others: Mapping[str, str]) -> dict[str, bytes]:
    """Return our scripts, styles and Python code. The scripts are told the other folders' names."""
    folders = f"const FOLDERS = {json.dumps({k: f'../{x}/' for k, x in others.items()})};\n"
    texts = {
        "boot.js": f"(() => {{\n{folders}{read_static(*SCRIPTS)}}})();\n",
        "worker.js": folders + read_static("site/download.js", "browser/worker.js"),
        "colab.js": read_static("site/colab.js"),
        "live.css": read_static(*STYLES),
        "explorer.js": read_static(*explorers.SCRIPTS),
        **{path.name: path.read_text("utf-8") for path in RERUN_MODULES.glob("*.js")},
    }
    return {name: text.encode() for name, text in texts.items()} | {"altq.zip": _zipped(_modules())}


def _modules() -> dict[str, bytes]:
    """Return the Python code that runs in the page."""
    modules = {
        name: content
        for name, content in package_files().items()
        if name.endswith(".py") and not name.startswith(NOT_FOR_BROWSERS)
    }
    for package, patterns in MARKDOWN.items():
        folder = Path(import_module(package).__path__[0])
        for path in sorted(path for pattern in patterns for path in folder.glob(pattern)):
            modules[path.relative_to(folder.parent).as_posix()] = path.read_bytes()
    return modules


def _zipped(files: Mapping[str, bytes]) -> bytes:
    """An archive without dates, so that the same files give the same bytes."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _write_folder(live: Path, name: str, files: Mapping[str, bytes]) -> str:
    """Write the files into a folder whose name ends with their hash, and return that name."""
    digest = hashlib.sha256()
    for path, content in sorted(files.items()):
        digest.update(f"{path} {len(content)}\n".encode() + content)
    folder = live / f"{name}-{digest.hexdigest()[:12]}"
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)
    return folder.name
