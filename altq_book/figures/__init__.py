"""Diagrams, maps and stills as Matplotlib figures; any figure in a notebook and in files."""
