"""Convert a notebook for use outside the book: in plain Jupyter, as one page, or by students.

blocks                 splits a notebook into text, code, and the edges of exercises and solutions
myst_to_markdown       converts MyST to the Markdown that every notebook viewer knows
changed_values_banner  puts a warning on a page that ran with other values than its own
ipynb_export           writes blocks as a notebook for JupyterLab and Colab
html_export            writes blocks as one HTML file
strip_solutions        removes the solutions from the problem set
hidden_code            finds the least hidden code that the visible cells need
student_copy           makes the problem set that a student gets, with the two modules above
"""
