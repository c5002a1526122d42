"""Stand-ins for Matplotlib's work, which takes most of a notebook's time and which few tests read.

A kernel that has this file as its PYTHONSTARTUP uses them all, and saves empty pictures.
"""

from unittest.mock import patch

from altq_book.outputs import figure_display, figure_files, jupyter_outputs

NO_RENDERING = [
    patch.object(x, "render", lambda *_, **__: b"") for x in (figure_display, figure_files)
]
NO_DRAWING = [
    patch.object(module, name, lambda *_, **__: None)
    for module, name in ((figure_display, "draw"), (jupyter_outputs, "as_figure"))
]

if __name__ == "__main__":
    for stand_in in NO_RENDERING + NO_DRAWING:
        stand_in.start()
