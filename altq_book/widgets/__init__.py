"""The live parts of a page: `explorers`, `animation`, `game` and `exercises`, and what they share.

Each of those has a script that draws, and a Python function that computes with only the standard
library. In JupyterLab the kernel calls that function, and on the site Python in the page does.

kernel_widget  is the base class of the widgets whose script sends requests to the kernel
html_text      turns plain text into HTML, for labels and captions
static_files   reads the scripts and style sheets in any folder's `static`
static/        holds the shared scripts and style sheets
"""
