"""Exercises that a reader works in the page: it marks her answers and runs her code."""
