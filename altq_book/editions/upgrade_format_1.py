"""Upgrade an edition of format 1: one with its own copy of the Sphinx extension and scripts.

Where that copy is as it was released, `altq build` and `altq new` use the package's machinery in
its place. Where the owner has changed it, and under a plain `jupyter-book build`, it runs as it
is, and finds what it imports in the forwarding modules of `altq`.
"""

import hashlib
from pathlib import Path
from typing import Any

from .config import add_extension, section

# The start of each file's SHA-256, with plain line ends.
MACHINERY_HASHES = {
    "book/_ext/altq_site.py": "a592d26bf4b92201",
    "book/_ext/altq_assets.py": "08a8a35eaf29d2f6",
    "book/_ext/npm-packages.json": "389dc1565e005ca5",
    "book/_static/live/boot.js": "8cb9f04af5b026b1",
    "book/_static/live/worker.js": "2267cb8315a3915d",
}
PRINT_STYLE_HASHES = {"book/_static/print/book.css": "83b1327c72f6ba3d"}


def has_own_extension(config: dict[str, Any]) -> bool:
    """Whether the configuration loads the edition's own copy of the extension."""
    return "altq_site" in ((config.get("sphinx") or {}).get("local_extensions") or {})


def upgrade(root: Path, config: dict[str, Any]) -> list[str]:
    """Point `config` at the package's machinery, if that loses nothing of the owner's.

    Returns the edition's files that are then obsolete. Nothing on disk changes.
    """
    if not has_own_extension(config) or _unchanged_files(root, MACHINERY_HASHES) != list(
        MACHINERY_HASHES
    ):
        return []
    sphinx = section(config, "sphinx")
    del sphinx["local_extensions"]["altq_site"]
    if not sphinx["local_extensions"]:
        del sphinx["local_extensions"]
    section(sphinx, "config").pop("nb_ipywidgets_js", None)
    add_extension(config, "altq")
    return [*MACHINERY_HASHES, *_unchanged_files(root, PRINT_STYLE_HASHES)]


def _unchanged_files(root: Path, hashes: dict[str, str]) -> list[str]:
    same = []
    for name, start in hashes.items():
        if (root / name).is_file():
            content = (root / name).read_bytes().replace(b"\r\n", b"\n")
            if hashlib.sha256(content).hexdigest().startswith(start):
                same.append(name)
    return same
