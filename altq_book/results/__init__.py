"""Writing what a command produces: folders of results, and CSV files."""
