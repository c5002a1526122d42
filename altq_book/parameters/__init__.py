"""Read input as people type it: parameter files and tables, injected cells, and answers."""
