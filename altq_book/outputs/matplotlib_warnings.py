"""Silencing Matplotlib's warnings about its own set-up.

None of them touches our figures, but any warning in a notebook would fail a build.
"""

import logging

HARMLESS = (
    "font cache",  # its first scan of the fonts is slow
    " in file ",  # the user's matplotlibrc has a fault
    "mkdir -p failed",  # this and the next two: the home folder is read-only
    "is not a writable directory",
    "created a temporary cache directory",
)


def silence_setup_warnings() -> None:
    """Drop those warnings from now on. Matplotlib gives most of them as it is imported."""
    for name in ("matplotlib", "matplotlib.font_manager"):
        logging.getLogger(name).addFilter(lambda r: not any(x in str(r.msg) for x in HARMLESS))
