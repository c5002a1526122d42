"""`python -m altq` is the `altq` command."""

from ._press.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
