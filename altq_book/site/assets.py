"""Copy into the site all that its live parts load, so that it asks no other host for anything."""

import gzip
import json
import shutil
from importlib import metadata
from pathlib import Path

from altq import __version__

from ..editions.wheel import EARLIER_VERSIONS, package_files, write_wheel, write_zip
from ..frontend.static_files import read_static
from . import npm, pyodide

STATIC = Path(__file__).with_name("static")
SCRIPTS = (
    *(
        "frontend/dom.js",
        "frontend/axes.js",
        "frontend/chart.js",
        "site/download.js",
        "site/python.js",
    ),
    *("exercises/storage.js", "exercises/question.js", "exercises/editor.js", "exercises/cell.js"),
    *("animation/stage.js", "animation/traces.js", "animation/player.js", "site/boot.js"),
)
STYLES = (
    *("frontend/box.css", "frontend/chart.css"),
    *("exercises/exercises.css", "animation/animation.css", "site/site.css"),
)
# The browser makes no books, so altq.zip leaves out these folders of altq_book.
FOLDERS = ("cli", "documents", "editions", "execution", "figures", "homework", "results", "site")
NOT_FOR_BROWSERS = ("altq/problems.py", *(f"altq_book/{name}/" for name in FOLDERS))


def fetch_assets() -> None:
    """Fill the user's cache, so that what can fail does so before any notebook runs."""
    npm.download_all()
    pyodide.prepared()


def copy_assets(folder: Path) -> None:
    """Fill `folder` with our scripts, the widget manager, the editor, Pyodide and altq."""
    folder.mkdir(parents=True, exist_ok=True)
    style = json.dumps(read_static(*STYLES))
    script = f"(() => {{\nconst STYLE = {style};\n{read_static(*SCRIPTS)}}})();\n"
    (folder / "boot.js").write_text(script, encoding="utf-8")
    (folder / "worker.js").write_text(read_static("site/download.js", "site/worker.js"), "utf-8")
    shutil.copyfile(STATIC / "colab.js", folder / "colab.js")
    for name, package in npm.PACKAGES.items():
        for target, patterns in package["files"].items():
            (folder / target).mkdir(parents=True, exist_ok=True)
            for file, content in npm.read(name, patterns).items():
                # Many hosts serve .mjs as plain bytes, which no browser will import.
                (folder / target / file.replace(".mjs", ".js")).write_bytes(content)
    manager = folder / "embed-amd.js"
    (folder / "embed-amd.js.gz").write_bytes(gzip.compress(manager.read_bytes(), 6, mtime=0))
    manager.unlink()
    for path in pyodide.prepared():
        shutil.copyfile(path, folder / "pyodide" / path.name)
    widget = next(f for f in metadata.files("anywidget") or [] if f.match("nbextension/index.js"))
    (folder / "anywidget.js").write_bytes(widget.read_binary())
    modules = {
        name: content
        for name, content in package_files().items()
        if name.endswith(".py") and not name.startswith(NOT_FOR_BROWSERS)
    }
    write_zip(folder / "altq.zip", modules)
    for version in (*EARLIER_VERSIONS, __version__):
        write_wheel(folder, version)
