"""Python in the reader's browser: the worker that answers a page, and the rerun of a page."""
