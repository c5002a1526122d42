"""`altq build`: execute every notebook afresh, then render the book. Nothing is cached."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import nbformat
import yaml

from ...core.parameters import ParameterError, unknown
from .. import Failure
from ..execution.catalogue import Notebook, load, load_yaml, pages, sources
from ..execution.execute import ENVIRONMENT, Job, execute
from ..execution.folders import MANIFEST, make_room, publish, recorded, staging
from ..inputs.files import read_overrides
from ..inputs.source import Entry, at, by_name
from ..site import KIND, pdf
from .new import copy_sources


def main(args: Namespace) -> None:
    began, root, out = time.monotonic(), sources(), args.out or Path("_build", "html")
    paths = [root / f"{page}.ipynb" for page in pages(root)]
    notebooks = {path.stem: load(path) for path in paths if path.is_file()}
    overrides = _overrides(args.f, notebooks)
    values = {name: notebook.values(overrides[name]) for name, notebook in notebooks.items()}
    browser = pdf.find_browser() if args.pdf else None
    with staging(out) as stage, tempfile.TemporaryDirectory() as scratch:
        make_room(out, KIND, ["index.html", *recorded(out, KIND)])  # now, and not after the work
        copy = Path(scratch)
        copy_sources(root, copy)
        jobs = []
        for name, notebook in notebooks.items():
            path = copy / notebook.path.relative_to(root)
            jobs.append(Job(name, replace(notebook, path=path), values[name], path))
        for name, error in execute(jobs).items():
            raise Failure(f"{name} failed: {error}")
        for job in jobs:
            _refuse_warnings(job)
        site = _render(copy)
        if browser:
            print("Printing the PDF", file=sys.stderr, flush=True)
            pdf.write(browser, site, pages(root))
        shutil.copytree(site, stage, ignore=shutil.ignore_patterns(MANIFEST), dirs_exist_ok=True)
        publish(stage, out, KIND)
    print(f"Built the book in {out} in {time.monotonic() - began:.0f} s.")
    if browser:
        print(f"The PDF is {out / pdf.NAME}.")
    print(f"To read it: {_command()} serve" + (f' "{out}"' if args.out else ""))


def _overrides(paths: list[Path], notebooks: dict[str, Notebook]) -> dict[str, dict[str, Entry]]:
    overrides: dict[str, dict[str, Entry]] = {name: {} for name in notebooks}
    for path in paths:
        seen = set()
        for entry in read_overrides(path):
            name = entry.name.removesuffix(".ipynb")
            with at(entry.place):
                if name not in notebooks:
                    raise unknown(name, notebooks, "notebook")
                if name in seen:
                    raise ParameterError(f"{name} is given twice")
            seen.add(name)
            overrides[name].update(by_name(entry.value, notebooks[name].defaults))
    return overrides


def _refuse_warnings(job: Job) -> None:
    """Sphinx would refuse them too, but without saying what they are."""
    for cell in nbformat.read(job.output, 4).cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise Failure(f"{job.label} warned in cell {cell.execution_count}:\n{output.text}")


def _render(book: Path) -> Path:
    """Run Jupyter Book on sources whose notebooks have been executed."""
    print("Rendering the book", file=sys.stderr, flush=True)
    config = load_yaml(book / "_config.yml")
    config.setdefault("execute", {})["execute_notebooks"] = "off"
    (book / "_config.yml").write_text(yaml.safe_dump(config))
    start = "from jupyter_book.cli.main import main; main()"
    result = subprocess.run(
        [sys.executable, "-c", start, "build", "-q", "-W", "--keep-going", "."],
        cwd=book,
        env={**os.environ, **ENVIRONMENT, "NO_COLOR": "1"},
        capture_output=True,
    )
    if result.returncode:
        said = result.stderr.decode(errors="replace").replace(f"{book}{os.sep}", "")
        said = re.sub(r"\x1b\[[0-9;]*m", "", said)
        # Jupyter Book follows what Sphinx reported with a traceback of its own.
        report = said.partition("Traceback (most recent call last)")[0].strip() or said
        raise Failure(f"the book has errors or warnings:\n{report}")
    return book / "_build" / "html"


def _command() -> str:
    """How to start altq from here: `make book` leaves it off the PATH."""
    script = Path(sys.argv[0]).absolute()
    if script.stem != "altq":
        return "python -m altq"
    if shutil.which("altq") == str(script):
        return "altq"
    return str(script.relative_to(Path.cwd()) if script.is_relative_to(Path.cwd()) else script)
