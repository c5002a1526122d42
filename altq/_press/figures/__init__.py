"""A `Plot`, a diagram or a map as a Matplotlib figure, in a notebook and in files."""
