"""What a notebook shows: text, tables, figures, diagrams and maps.

`altq.notebook` calls `jupyter_outputs` in a kernel, and `page_outputs` when Python runs in a page
of the site. The two have the same functions.
"""

EXPORT = "ALTQ_EXPORT"  # the variable that names a folder for the figures and their data
#: An environment variable. `altq run` puts the options for `Plot.figure` in it, as JSON.
DRAWING = "ALTQ_DRAWING"
#: In the metadata of a table that a run shows: its header and rows with all their digits, as JSON.
TABLE_DATA = "altq_table"
