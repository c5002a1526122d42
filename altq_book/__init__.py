"""The machinery that makes a book of the model. All of it is internal.

Each folder imports only from those above it.

messages    tells a command's user of errors, and of how her input was taken
parameters  reads names, values and files as people type them
results     writes a command's folder of results, and CSV files
widgets     are the live parts of a page: explorers, the animation, the games and exercises
outputs     shows a notebook's text, tables, figures, diagrams and maps, in Jupyter or in a page
documents   converts a notebook for plain Jupyter, to one HTML page, or to a student's copy
editions    finds, copies and upgrades a book's sources
execution   finds notebooks, sets their parameters and executes them
browser     is Python in the reader's browser: it answers the widgets, and reruns a page
site        builds the site and the PDF: the Sphinx extension, and the page's scripts
homework    reads a class list, makes each student's handout, and marks the hand-ins
cli         is the `altq` command
"""
