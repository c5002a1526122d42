"""The queue in motion, in JupyterLab and on the static site."""
