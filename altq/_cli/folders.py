"""Forwards for book/_ext/altq_site.py in an edition of format 1."""

from altq_book.results.folders import MANIFEST, files, write_manifest
from altq_book.results.folders import unedited_files as written

__all__ = ["MANIFEST", "files", "write_manifest", "written"]
