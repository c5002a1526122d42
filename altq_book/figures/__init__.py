"""Draw the book's diagrams and maps with Matplotlib, and display or export any figure."""

EXPORT = "ALTQ_EXPORT"  # the variable that names a folder for the figures and their data
