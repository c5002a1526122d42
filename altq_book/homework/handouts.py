"""Each student's handout and worked key, as a page and as a notebook."""

import hashlib
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from altq.core.formatting import listed
from altq.core.model import given_values
from altq.core.parameters import NAMES, ParameterError

from .. import Failure
from ..documents import html_export, ipynb_export
from ..documents.blocks import Block, split_blocks
from ..documents.markdown_escape import escape_markdown
from ..documents.markdown_text import split_title
from ..documents.page_top import as_page
from ..documents.standalone import standalone
from ..documents.strip_solutions import strip_solutions
from ..documents.student_copy import METADATA, student_blocks
from ..execution.execute import Job, Result, execute
from ..execution.notebook_parameters import Notebook
from ..execution.parameterize import read_document, replace_defaults
from ..results.folders import filesystem_name
from ..results.progress import print_progress
from . import answer_forms
from .assigned_variants import Handout
from .class_list.header_words import words
from .class_list.students import Student


def file_stem(student: Student, taken: Collection[str]) -> str:
    """Her name and id in letters and digits, with a number if that is taken."""
    stem = "set-" + "-".join(words(str(student).casefold()))[:50].rstrip("-")
    options = (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 2)))
    return next(option for option in options if option not in taken)


def file_names(handout: Handout) -> list[str]:
    """The handout as a page and as a notebook, and then the key likewise."""
    stem = filesystem_name(handout.file)
    return [f"{x}/{stem}.{kind}" for x in ("students", "key") for kind in ("html", "ipynb")]


def check(notebook: Notebook) -> str:
    """Refuse a problem set that cannot be handed out. Returns a digest of its cells."""
    if not set(notebook.defaults) & set(NAMES[:9]):
        raise ParameterError(
            f"{notebook.path}: a cell with the tag 'parameters' must set some of "
            f"{', '.join(NAMES[:9])}, or else every student would have the same problems"
        )
    if notebook.earlier:
        raise ParameterError(
            f"{notebook.path}: the cell with the tag 'injected-parameters' would give every "
            f"student the same {listed(list(notebook.earlier))}: delete that cell"
        )
    cells = read_document(notebook.path).cells
    _questions(cells, notebook)
    for block in strip_solutions(cells):
        if pasted := re.search(r"\{(glue[\w:]*|eval)\}", block.source):
            raise ParameterError(
                f"{notebook.path}, cell {block.number}: only the book can fill in {pasted[0]}, and "
                "a handout would lack it. Write that text with say(), in a remove-input cell"
            )
    return hashlib.sha256(repr([cell.source for cell in cells]).encode()).hexdigest()[:10]


def make(notebook: Notebook, handouts: Sequence[Handout], folder: Path) -> None:
    """Write the files of these handouts into a folder, and fill in their answers."""
    by_label = {f"the problem set {handout.file}": handout for handout in handouts}
    jobs = []
    for label, handout in by_label.items():
        values = {k: x for k, x in given_values(handout.model).items() if k in notebook.defaults}
        jobs.append(Job(label, replace_defaults(notebook, values), notebook.path.absolute().parent))

    def receive(result: Result) -> None:
        if result.error:
            raise Failure(f"{result.label}: {result.error}")
        _write(by_label.pop(result.label), result.document, notebook, folder)
        done = len(jobs) - len(by_label)
        if done % 25 == 0 or not by_label:
            print_progress(f"[{done}/{len(jobs)}]")

    print_progress(f"Executing {notebook.path}")
    execute(jobs, receive, reuse_kernels=True)


def _write(handout: Handout, document: Any, notebook: Notebook, folder: Path) -> None:
    paths = [folder / name for name in file_names(handout)]
    for path in paths:
        path.parent.mkdir(exist_ok=True)
    own = _addressed(_questions(document.cells, notebook), handout.student)
    handout.answers = [x for block in own if block.kind == "gap" for x in block.node]
    names = [answer.name.casefold() for answer in handout.answers]
    if twice := [x.name for x in handout.answers if names.count(x.name.casefold()) > 1]:
        raise ParameterError(f"{notebook.path}: two marked answers have the name {twice[0]!r}")
    html_export.write(paths[0], answer_forms.for_page(own, handout))
    ipynb_export.write(paths[1], answer_forms.for_notebook(own, handout), METADATA)

    key = standalone(split_blocks(as_page(document.cells)), notebook.path.parent, numbered=True)
    key = _addressed(key, handout.student)
    html_export.write(paths[2], key, fold=False)
    ipynb_export.write(paths[3], key, document.metadata, fold=False)


def _questions(cells: Sequence[Any], notebook: Notebook) -> list[Block]:
    try:
        return student_blocks(cells, notebook.path.parent)
    except ParameterError as error:
        raise ParameterError(f"{notebook.path}, {error}") from None


def _addressed(found: list[Block], student: Student) -> list[Block]:
    address = f"For **{escape_markdown(str(student))}**"
    if found and found[0].kind == "text":
        title, rest = split_title(found[0].source)
        return [replace(found[0], source=f"{title}\n\n{address}\n\n{rest}".strip()), *found[1:]]
    return [Block("text", 0, address), *found]
