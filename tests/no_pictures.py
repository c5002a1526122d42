"""Stand-ins for Matplotlib's work, which takes most of a notebook's time and which few tests read.

A kernel that has this file as its PYTHONSTARTUP uses them all, and saves empty pictures.
"""

from unittest.mock import patch

from altq_book.figures import display_and_export, transition_diagrams

NO_RENDERING = [patch.object(display_and_export, "render", lambda *_, **__: b"")]
NO_DRAWING = [
    patch.object(module, "draw", lambda *_, **__: None)
    for module in (display_and_export, transition_diagrams)
]

if __name__ == "__main__":
    for stand_in in NO_RENDERING + NO_DRAWING:
        stand_in.start()
