"""Rerun a notebook in the reader's browser, with her own values, from the notebook's own cells.

The page carries the cells (`site/page_code.py` chooses them), and its script, in `static/`, has
Python run them one by one. There Python has its standard library, NumPy on demand, and no more.

values         checks the values that she typed or that a link holds, and carries them on
cells          runs one cell with the page's variables
page_outputs   shows what `altq.notebook` is asked to show
markdown_tree  turns Markdown into the page's elements
svg_diagram    draws a transition diagram without Matplotlib
svg_map        draws a map of the best policies without Matplotlib
download       writes her values into the notebook that she downloads
"""
