"""`altq new`: an editable copy of the book's sources."""

from argparse import Namespace

from altq.core.validation import ParameterError

from ..editions.locate import STOCK, current_edition
from ..editions.new_edition import copy_edition
from ..results.staging import move_in, staging


def main(args: Namespace) -> None:
    folder, root = args.folder, current_edition()
    with staging(folder) as stage:
        if any(not path.name.startswith(".altq-") for path in folder.glob("*")):
            raise ParameterError(f"{folder} already exists and is not an empty folder")
        copy_edition(root, stage)
        move_in(stage, folder, [])
    what = "The book's sources are" if root == STOCK else f"A copy of the edition in {root} is"
    print(f"{what} in {folder}. Edit the files there, and run 'altq build'.")
