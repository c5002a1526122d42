"""Read files as people save them: as text, as a table, and as parameters."""
