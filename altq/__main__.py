"""`python -m altq` is the `altq` command."""

from altq_book.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
