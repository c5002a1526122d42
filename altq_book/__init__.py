"""The machinery that makes a book of the model. All of it is internal.

Each folder or module imports only from those above it.

inputs           reads names, values and files as people type them
results          writes a command's folder of results, and CSV files
frontend         holds the scripts, styles and base widget that the interactive parts share
markdown_tables  formats the tables that notebooks show
figures          draws diagrams and maps, and displays or exports any figure
explorers        shows a plot with controls
animation        shows the queue in motion
exercises        marks a reader's answers, and runs her code in the page
documents        converts a notebook for plain Jupyter, to one HTML page, or to a student's copy
editions         finds and copies a book's sources
execution        finds notebooks, sets their parameters and executes them
jupyter_outputs  shows a notebook's results in a kernel
rerun            reruns a notebook in the reader's browser, with her own values
browser_worker   answers the requests that a page sends to Python in the browser
site             builds the site and the PDF: the Sphinx extension, and the page's scripts
homework         reads a class list, makes each student's handout, and marks the hand-ins
cli              is the `altq` command
"""


class Failure(Exception):
    """A command could not finish. The message is all that the user needs to see."""
