"""Executing notebooks, and writing what comes of them."""
