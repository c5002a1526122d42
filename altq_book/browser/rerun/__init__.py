"""Rerun a notebook in the reader's browser, with her own values, from the notebook's own cells.

The page carries the cells that `site/pages/rerun_code.py` chooses. Its script, in `static/`, has
Python run them one by one. There Python has its standard library, NumPy on demand, and no more.

values    checks the values that she typed or that a link holds
carry     takes them to the next page
cells     runs one cell with the page's variables
download  writes her values into the notebook that she downloads
"""
