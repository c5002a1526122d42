"""Bring an edition from an earlier release up to date. No other module knows the earlier formats.

An edition of format 1 has its own copy of the Sphinx extension and of the pages' scripts. That copy
would publish a graded set's solutions, so it never runs. A build changes none of the owner's files,
and upgrades only the configuration that it has read. `altq new` upgrades the copy that it makes.
"""

import hashlib
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from altq.core.formatting import listed
from altq.moved_modules import MOVED

from ..messages import note
from .config import add_extension, load_yaml, section

#: The start of each file's SHA-256 as it was released, with plain line ends.
SCRIPTS = {
    "book/_ext/altq_site.py": "a592d26bf4b92201",
    "book/_ext/altq_assets.py": "08a8a35eaf29d2f6",
    "book/_ext/npm-packages.json": "389dc1565e005ca5",
    "book/_static/live/boot.js": "8cb9f04af5b026b1",
    "book/_static/live/worker.js": "2267cb8315a3915d",
}
PRINT_STYLE = {"book/_static/print/book.css": "83b1327c72f6ba3d"}  # an edited one stays in use
ASIDE = "earlier-scripts"
OLD_MODULE = re.compile(rf"\b({'|'.join(map(re.escape, sorted(MOVED, reverse=True)))})\b".encode())


def upgraded_config(root: Path) -> dict[str, Any]:
    """Load an edition's _config.yml, as it would be in the present format."""
    config = load_yaml(root / "_config.yml")
    if unused := _drop_own_extension(root, config):
        static = [name.removeprefix("book/_static/") for name in unused]
        config["exclude_patterns"] = [*(config.get("exclude_patterns") or []), *static]
    return config


def note_edited_scripts(root: Path) -> None:
    """Tell the owner which of her changes a build leaves out."""
    unused = _drop_own_extension(root, load_yaml(root / "_config.yml"))
    if edited := [name for name in unused if _is_edited(root, name)]:
        note(
            f"you have edited {listed(edited)}, but altq now builds with its own scripts. Yours "
            f"are kept as they are, and 'altq new' sets them aside in its copy's {ASIDE}/"
        )


def upgrade_copy(root: Path, config: dict[str, Any]) -> None:
    """Rewrite in the present format a new copy of an edition, which has this configuration."""
    if unused := _drop_own_extension(root, config):
        text = yaml.safe_dump(config, sort_keys=False, allow_unicode=True)
        (root / "_config.yml").write_text(text, encoding="utf-8")
    for name in unused:
        if _is_edited(root, name):
            (root / ASIDE / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).rename(root / ASIDE / name)
            note(f"your edited {name} is no longer used, and is kept as {ASIDE}/{name}")
        (root / name).unlink(missing_ok=True)
        with suppress(OSError):  # unless it still holds something
            (root / name).parent.rmdir()
    for page in filter(Path.is_file, [*root.rglob("*.md"), *root.rglob("*.ipynb")]):
        page.write_bytes(OLD_MODULE.sub(lambda x: MOVED[x[0].decode()].encode(), page.read_bytes()))


def _drop_own_extension(root: Path, config: dict[str, Any]) -> list[str]:
    """Put altq in the place of an edition's own extension, and list the files then unused."""
    sphinx = section(config, "sphinx")
    if not section(sphinx, "local_extensions").pop("altq_site", None):
        return []
    if not sphinx["local_extensions"]:
        del sphinx["local_extensions"]
    section(sphinx, "config").pop("nb_ipywidgets_js", None)
    add_extension(config, "altq")
    return [*SCRIPTS, *(name for name in PRINT_STYLE if not _is_edited(root, name))]


def _is_edited(root: Path, name: str) -> bool:
    if not (root / name).is_file():
        return False
    content = (root / name).read_bytes().replace(b"\r\n", b"\n")
    return not hashlib.sha256(content).hexdigest().startswith((SCRIPTS | PRINT_STYLE)[name])
