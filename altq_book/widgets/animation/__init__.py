"""The animation of the queue, which plays in JupyterLab and on the static site."""
