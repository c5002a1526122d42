"""For book/_ext/altq_site.py in an edition of format 1."""

from altq._press.site import KIND

__all__ = ["KIND"]
