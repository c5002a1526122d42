"""A notebook outside the book: as plain Jupyter shows it, as one page, and without solutions.

blocks       a notebook as a flat list of text, code, and the edges of exercises and solutions
plain        MyST as the Markdown that every notebook viewer knows
banner       the warning on a page that ran with other values
jupyter      blocks as a notebook for JupyterLab and Colab
page         blocks as one HTML file
withholding  the blocks that a student may see
preamble     as little of the hidden code as those blocks need
questions    those blocks as a student gets them
"""
