"""Turn each notebook into a page, with its boxes, its scripts, its buttons and its download."""
