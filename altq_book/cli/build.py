"""`altq build`: check the edition, execute every notebook afresh, and render the site."""

import os
import shutil
import sys
import tempfile
import time
from argparse import Namespace
from pathlib import Path

import nbformat

from altq.core.validation import ParameterError, unknown_name_error

from ..documents.verified_text import BUILDING
from ..editions.config import cell_timeout, pages, section
from ..editions.locate import current_edition, default_site_folder
from ..editions.upgrade import note_edited_scripts
from ..execution.find_notebooks import executable
from ..execution.kernel_process import cell_number
from ..execution.notebook_parameters import Notebook, load, read_cells
from ..execution.run_with_values import Run, run_all
from ..messages import Failure, error_context, print_progress
from ..parameters.entries import by_name
from ..parameters.files.parameter_files import read_parameters_by_notebook
from ..parameters.overrides import Source
from ..results.folders import MANIFEST, check_overwrite, read_manifest
from ..results.staging import replace_results, staging
from ..site import KIND, pdf
from ..site.assets import fetch_assets
from ..site.preflight import preflight
from ..site.run_jupyter_book import configuration, render


def main(args: Namespace) -> None:
    began, root, out = time.monotonic(), current_edition(), args.out or default_site_folder()
    config = configuration(root)
    notebooks = {page: load(path) for page, path in executable(root).items()}
    overrides = _overrides(args, notebooks)
    values = {page: notebook.values(*overrides[page]) for page, notebook in notebooks.items()}
    timeouts = {
        page: cell_timeout(config, read_cells(notebook.path)["metadata"])
        for page, notebook in notebooks.items()
    }
    browser = pdf.find_browser() if args.pdf else None
    note_edited_scripts(root)
    with staging(out) as stage, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        # A file that is in the way is reported now, and not after the work.
        check_overwrite(out, KIND, ["index.html", *read_manifest(out, KIND)])
        print_progress(f"Checking the book in {root}")
        fetch_assets()
        preflight(root)

        executed = {page: Path(scratch, f"{i}.ipynb") for i, page in enumerate(notebooks)}
        runs = [
            Run(page, x, values[page], executed[page], timeout=timeouts[page])
            for page, x in notebooks.items()
        ]
        os.environ[BUILDING] = "1"
        run_all(runs)
        if section(config, "execute").get("stderr_output", "show") not in ("show", "remove"):
            for run in runs:
                _refuse_warnings(run)

        print_progress("Rendering the book")
        site = render(root, executed, Path(scratch))
        if browser:
            print_progress("Printing the PDF")
            pdf.write(browser, site, pages(root), root)
        shutil.copytree(site, stage, ignore=shutil.ignore_patterns(MANIFEST), dirs_exist_ok=True)
        replace_results(stage, out, KIND)
    print(f"Built the book in {out} in {time.monotonic() - began:.0f} s.")
    if browser:
        print(f"The PDF is {out / pdf.NAME}.")
    print(f"To read it: {_command()} serve" + (f' "{out}"' if args.out else ""))


def _overrides(args: Namespace, notebooks: dict[str, Notebook]) -> dict[str, list[Source]]:
    """The entries for each page. A file names a notebook, or its page if two share a name."""
    named = {notebook.name: page for page, notebook in notebooks.items()}
    overrides: dict[str, list[Source]] = {page: [] for page in notebooks}
    for path in args.f:
        seen = set()
        for entry in read_parameters_by_notebook(path, args.encoding):
            name = entry.name.removesuffix(".ipynb")
            page = name if name in notebooks else named.get(name)
            with error_context(entry.place):
                if page is None:
                    raise unknown_name_error(name, named, "notebook")
                if page in seen:
                    raise ParameterError(f"{name} is given twice")
            seen.add(page)
            overrides[page].append(by_name(entry.value, notebooks[page].known))
    return overrides


def _refuse_warnings(run: Run) -> None:
    """Stop at a notebook's first warning. Sphinx would too, but without saying what it is."""
    cells = nbformat.read(run.output, 4).cells
    for index, cell in enumerate(cells):
        if "remove-stderr" not in cell.metadata.get("tags", []):
            for output in cell.get("outputs", []):
                if output.get("name") == "stderr":
                    raise Failure(
                        f"{run.label} warned in cell {cell_number(cells, index)}:\n{output.text}"
                    )


def _command() -> str:
    """How to start altq from here: `make book` leaves it off the PATH."""
    script = Path(sys.argv[0]).absolute()
    if script.stem != "altq":
        return "python -m altq"
    if shutil.which("altq") == str(script):
        return "altq"
    return str(script.relative_to(Path.cwd()) if script.is_relative_to(Path.cwd()) else script)
