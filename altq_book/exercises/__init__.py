"""Exercises that a reader can work where she reads: answers are marked, and code is run."""
