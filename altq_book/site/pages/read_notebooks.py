"""How Sphinx reads the notebooks, and which of them it executes."""

import glob
import json
import os
import re
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging

from ...documents.images import embed_images
from ...documents.notebook_files import as_document
from ...documents.verified_text import BUILDING, disagreements
from ...parameters.cells.added_names import NO_WARNINGS
from . import downloads, graded_pages, problem_numbers
from .add_directives import SamePageLinks, fix_heading_links, with_directives

PAGE_LINK = re.compile(r"\]\([\w./-]+\.(?:ipynb|md)(?:#[\w'?-]+)?\)")


def connect(app: Sphinx) -> None:
    """Add all this to a build."""
    # From `altq build`: for each page that it has executed, the file that holds the result.
    app.add_config_value("altq_executed", None, "env", types=[dict])
    os.environ[NO_WARNINGS] = os.environ[BUILDING] = "1"  # for the kernels that MyST-NB starts
    app.connect("config-inited", any_python_kernel)
    app.connect("config-inited", execute_once)
    app.connect("config-inited", only_listed_pages, priority=950)
    app.connect("builder-inited", collect_all_warnings)
    app.connect("env-get-outdated", reread_everything)
    app.connect("source-read", substitute_source)
    app.connect("doctree-read", graded_pages.refuse_solutions, priority=100)
    app.connect("doctree-read", fix_heading_links)
    app.connect("doctree-read", verify_text)
    problem_numbers.connect(app)
    app.add_transform(SamePageLinks)
    app.connect("html-page-context", graded_pages.drop_launch_buttons, priority=900)
    app.connect("build-finished", downloads.write_downloads)


def any_python_kernel(app: Sphinx, config: Config) -> None:
    """Run a notebook in the python3 kernel, whatever kernel it names.

    A notebook keeps the name of the kernel that it was last saved with. That name counts only if it
    is an installed kernel for another language.
    """
    kernels = KernelSpecManager().get_all_specs().items()
    others = [re.escape(name) for name, k in kernels if k["spec"]["language"].lower() != "python"]
    pattern = f"(?!(?:{'|'.join(others)})$).*"
    config.nb_kernel_rgx_aliases = {**config.nb_kernel_rgx_aliases, pattern: "python3"}


def execute_once(app: Sphinx, config: Config) -> None:
    """Keep MyST-NB from executing the notebooks that altq executes itself."""
    pages = [*(config.altq_executed or {}), *graded_pages.to_execute(app)]
    done = [Path(app.srcdir, f"{page}.ipynb").as_posix() for page in pages]
    skipped = config.nb_execution_excludepatterns or []
    config.nb_execution_excludepatterns = [*skipped, *map(glob.escape, done)]


def only_listed_pages(app: Sphinx, config: Config) -> None:
    """Have Sphinx read only the pages in the table of contents, if the edition asks for that.

    Jupyter Book's own way to do this fails in a folder with a name like "Queues [2027]".
    """
    if hasattr(config, "external_site_map") and config.external_toc_exclude_missing:
        listed = [*map(glob.escape, config.external_site_map), *config.external_site_map.globs()]
        config.include_patterns = [x + end for x in listed for end in ("", *config.source_suffix)]


def collect_all_warnings(app: Sphinx) -> None:
    """Make any warning fail the build, but only at its end, so that all are reported."""
    app.warningiserror, app.keep_going = False, True


def reread_everything(app: Sphinx, env: Any, *_: Any) -> list[str]:
    """Mark every page as outdated, so that Sphinx reads it again.

    Sphinx sees only a notebook's cells, and would keep its results after a change to altq.
    """
    return list(env.found_docs)


def substitute_source(app: Sphinx, page: str, source: list[str]) -> None:
    """Give Sphinx the executed notebook with its directives, or in the preflight its prose."""
    if not str(app.env.doc2path(page)).endswith(".ipynb"):
        return
    if executed := (app.config.altq_executed or {}).get(page):
        source[0] = Path(executed).read_text(encoding="utf-8")
    if graded_pages.is_graded_page(app, page):
        source[0] = graded_pages.without_solutions(app, page, source[0])
    document = as_document(source[0])
    downloads.keep_plain(app, page, nbformat.v4.writes(document))
    embed_images(document.cells, Path(app.srcdir, page).parent)
    document.cells = with_directives(document.cells, Path(page).name)
    source[0] = nbformat.v4.writes(document)
    if app.builder.name == "dummy":
        source[0] = _prose(source[0])


def verify_text(app: Sphinx, _: Any) -> None:
    """Warn of each Markdown cell that disagrees with the values that were computed for it."""
    page, folder = app.env.docname, app.env.mystnb_config.output_folder  # type: ignore[attr-defined]
    if str(app.env.doc2path(page)).endswith(".ipynb"):
        for number, fault in disagreements(nbformat.read(Path(folder, f"{page}.ipynb"), 4).cells):
            logging.getLogger(__name__).warning(f"in cell {number}, {fault}", location=page)


def _prose(text: str) -> str:
    """The notebook with each code cell reduced to the links to other pages that it spells out."""
    notebook = json.loads(text)
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            code = re.sub(r"(?m)(^|  )# .*", "", "".join(cell["source"]))
            links = " ".join(f"[link{end}" for end in PAGE_LINK.findall(code))
            cell.update(cell_type="markdown", source=links)
            cell.pop("outputs", None)
            cell.pop("execution_count", None)
    return json.dumps(notebook)
