"""`altq new`: an editable copy of the book's sources."""

import shutil
from argparse import Namespace
from pathlib import Path

from ...core.parameters import ParameterError
from ..editions.sources import pages, sources
from ..execution.folders import move_in, staging


def main(args: Namespace) -> None:
    folder = args.folder
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise ParameterError(f"{folder} already exists and is not an empty folder")
    with staging(folder) as stage:
        copy_sources(sources(), stage)
        (stage / ".gitignore").write_text("_build/\nruns/\n.ipynb_checkpoints/\n__pycache__/\n")
        move_in(stage, folder, [])
    print(f"The book's sources are in {folder}. Edit them, and run 'altq build' there.")


def copy_sources(root: Path, target: Path) -> None:
    """Copy the configuration, the licence, `book`, and every folder or file that holds a page."""
    tops = {Path(page).parts[0] for page in pages(root)} | {"book", "_config", "_toc", "LICENSE"}
    litter = shutil.ignore_patterns("__pycache__", ".ipynb_checkpoints", "runs")
    for path in root.iterdir():
        if path.is_dir() and path.name in tops:
            shutil.copytree(path, target / path.name, ignore=litter, copy_function=shutil.copyfile)
        elif path.is_file() and path.stem in tops:
            shutil.copyfile(path, target / path.name)
