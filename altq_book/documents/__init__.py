"""A notebook outside the book: as plain Jupyter shows it, as one page, and without solutions.

pieces       a notebook as a flat list of text, code, and the edges of exercises and solutions
plain        MyST as the Markdown that every notebook viewer knows
banner       the warning on a page that ran with other values
jupyter      pieces as a notebook for JupyterLab and Colab
page         pieces as one HTML file
withholding  the pieces that a student may see
preamble     as little of the hidden code as those pieces need
questions    those pieces as a student gets them
"""
