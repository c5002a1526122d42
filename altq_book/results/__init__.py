"""Writing what a command produces: folders of results, all or nothing, and CSV files."""
