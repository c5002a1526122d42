"""Finding the edition that a command works on: the current one, or else the stock book."""

import os
from pathlib import Path

from altq.core.validation import ParameterError

PACKAGE = Path(__file__).parents[1]
#: The stock book travels inside an installed altq. In a checkout it lies beside the package.
STOCK = PACKAGE / "_sources" if (PACKAGE / "_sources").is_dir() else PACKAGE.parent


def enclosing_edition() -> Path | None:
    """The edition that the current folder is in, at any depth."""
    return next(filter(is_edition, [Path.cwd(), *Path.cwd().parents]), None)


def is_edition(folder: Path) -> bool:
    """Whether this is a Jupyter Book that uses altq.

    The configuration is searched as text, so a mistake in it is reported later and does not
    make the command fall back on the stock book.
    """
    config = folder / "_config.yml"
    if not (os.path.isfile(folder / "_toc.yml") and os.path.isfile(config)):
        return False
    return b"altq" in config.read_bytes()


def current_edition() -> Path:
    """The edition that the current folder is in, or else the stock book."""
    if root := enclosing_edition():
        return root
    if not is_edition(STOCK):
        raise ParameterError("there is no edition here, and this altq came without the stock book")
    return STOCK


def default_site_folder() -> Path:
    """Return the folder that a build goes to by default, relative to the current folder."""
    return Path(os.path.relpath((enclosing_edition() or Path.cwd()) / "_build" / "html"))
