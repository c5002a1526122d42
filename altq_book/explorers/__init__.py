"""An explorer is a `Plot` with controls. It works in JupyterLab and on the static site."""
