"""What the explorers, the animation and the exercises share in a browser.

Each has a script that draws, and a function of the standard library that computes. In JupyterLab
the kernel calls that function, and on the site Python in the page does.
"""
