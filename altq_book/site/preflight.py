"""Check an edition for every fault that can be found before its notebooks run.

Sphinx reads the whole edition with execution off, so links, labels, citations and files are judged
exactly as in the real build. But a notebook may write a file, a label or a heading when it runs. A
fault that the edition's code might mend in that way is left for the real build to judge.
"""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..documents.hidden_code import parse_cell
from ..editions.config import pages, section
from ..execution.find_notebooks import executable
from ..execution.notebook_parameters import read_cells
from .pages import graded_pages
from .run_jupyter_book import configuration, jupyter_book, raise_if_faults

MISSING = r"(?:not found|undefined label|not readable|No such file or directory): '?([^'\n]+)"
# A target such as (label)= ends its line, and a formula such as U(n)=0 does not.
MAKES_A_LABEL = r"""(?m)\)= *(\\n|["'{]|$)|:(label|name):"""
MAKES_A_HEADING = r"""(?m)(["']|\\n)#+ |^##+ """


def preflight(root: Path) -> None:
    """Raise a Failure that names every fault, if there is any."""
    config = configuration(root)
    raise_if_faults(graded_pages.faults(root))  # Sphinx would stop at these, and say less
    faults = [fault for path in executable(root).values() for fault in _bad_syntax(root, path)]
    section(config, "sphinx", "config")["nb_execution_mode"] = "off"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        dummy = ("--builder", "custom", "--custom-builder", "dummy")
        found = jupyter_book(root, config, Path(scratch), *dummy)
    code = _all_code(root) if found else ""
    raise_if_faults(faults + [fault for fault in found if not code_might_fix(code, fault)])


def code_might_fix(code: str, fault: str) -> bool:
    """Whether running this code could make what Sphinx missed.

    >>> code_might_fix("savefig('a.png')", "x.md:3: WARNING: image file not readable: images/a.png")
    True
    >>> fault = "x.md:3: WARNING: undefined label: 'tea'"
    >>> code_might_fix('say("(tea)=")', fault), code_might_fix('say("$U(n)=0$")', fault)
    (True, False)
    """
    if re.search(r"\[myst-?nb\.(glue|eval|lexer)\]", fault):
        return True
    if re.search(r"local id not found|doesn't have a title|\[myst\.header\]", fault):
        return bool(re.search(MAKES_A_HEADING, code))
    if not (missing := re.search(MISSING, fault)):
        return False
    target = Path(missing[1].partition("#")[0])
    if "cross-reference" in fault and target.suffix in (".ipynb", ".md"):
        return False  # no code adds a page to the table of contents
    if target.suffix:
        named = rf"""{re.escape(target.suffix)}\b|["'/]{re.escape(target.stem)}["']"""
        return bool(re.search(named, code))
    return bool(re.search(MAKES_A_LABEL, code))


def _all_code(root: Path) -> str:
    """The code of every page, and of the modules beside them."""
    texts, folders = [], set()
    for page in pages(root):
        folders.add((root / page).parent)
        if (path := root / f"{page}.ipynb").is_file():
            texts += [x["source"] for x in read_cells(path)["cells"] if x["type"] == "code"]
        elif (path := root / f"{page}.md").is_file():
            text = path.read_text("utf-8", "replace")
            texts += re.findall(r"(?s)\{code-cell\}(.*?)```", text)
    modules = [path for folder in folders for path in folder.glob("*.py")]
    return "\n".join(texts + [path.read_text("utf-8", "replace") for path in modules])


def _bad_syntax(root: Path, path: Path) -> Iterator[str]:
    for number, cell in enumerate(read_cells(path)["cells"], 1):
        try:
            if cell["type"] == "code" and "skip-execution" not in cell["tags"]:
                parse_cell(cell["source"])
        except SyntaxError as error:
            yield f"{path.relative_to(root)}, cell {number}: SyntaxError: {error}"
