"""A `Plot` with controls, in JupyterLab and on the static site."""
