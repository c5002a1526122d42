"""The note that stands in for a widget where it cannot run, as on GitHub or without JavaScript."""

import html

from IPython.display import display


def display_fallback_note(what: str, explorer: str = "") -> None:
    """Display a note that says where the widget does work. `what` starts the sentence.

    An explorer's note is labelled with the explorer's name.
    """
    label = f' data-altq="{html.escape(explorer)}"' if explorer else ""
    note = (
        f'<p class="altq-fallback altq-note"{label}>'
        f"{what} in the online book, with JavaScript on, and in JupyterLab.</p>"
    )
    display({"text/html": note}, raw=True)
