"""How a `Plot` reaches the reader: as a printed figure, or as an explorer with controls."""
