"""The machinery that makes a book of the model, a folder for each job. All of it is internal.

cli        the `altq` command
inputs     names, values and files as people type them
figures    diagrams, maps and stills, and any figure as a picture or a file
browser    what the next three share in a browser
explorers  a plot with controls
animation  the queue in motion
exercises  questions that mark their answers, and code that runs in the page
execution  executing notebooks, and writing what comes of them
documents  a notebook outside the book: for plain Jupyter, as one page, and without solutions
editions   the book's sources: finding them, and copying them
site       the Sphinx extension, the page's scripts, and the PDF
homework   from a class list, through each student's handout, to the marks
"""


class Failure(Exception):
    """A command could not finish. The message is all that the user needs to see."""
