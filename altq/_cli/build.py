"""Forwards for book/_ext/altq_site.py in an edition of format 1."""

from altq_book.site import KIND

__all__ = ["KIND"]
