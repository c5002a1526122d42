"""Parameters as people type them: parsing their names and values, and checking them."""
