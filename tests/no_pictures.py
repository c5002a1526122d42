"""Stand-ins for Matplotlib's work, which takes most of a notebook's time and which few tests read.

A kernel that has this file as its PYTHONSTARTUP uses them all, and saves empty pictures.
"""

from unittest.mock import patch

from altq_book.outputs import figure_display, figure_files
from altq_book.outputs.diagrams import transition_diagrams

NO_RENDERING = [
    patch.object(x, "render", lambda *_, **__: b"") for x in (figure_display, figure_files)
]
NO_DRAWING = [
    patch.object(module, "draw", lambda *_, **__: None)
    for module in (figure_display, transition_diagrams)
]

if __name__ == "__main__":
    for stand_in in NO_RENDERING + NO_DRAWING:
        stand_in.start()
