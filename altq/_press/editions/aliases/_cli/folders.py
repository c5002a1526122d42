"""For book/_ext/altq_site.py in an edition of format 1."""

from altq._press.execution.folders import MANIFEST, files, write_manifest, written

__all__ = ["MANIFEST", "files", "write_manifest", "written"]
