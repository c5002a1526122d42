"""For an `altq` script that was installed when the command lived here."""

from altq._press.cli import main

__all__ = ["main"]
