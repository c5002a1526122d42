"""The book's notebooks: which there are, and which a build executes."""

from pathlib import Path

from altq.core.validation import ParameterError, unknown_name_error

from ..editions.config import load_yaml, pages, section
from ..editions.locate import current_edition
from .notebook_parameters import Notebook, load, read_cells


def notebooks(root: Path) -> dict[str, Path]:
    """The book's notebooks by name, in reading order, and then any that it does not list."""
    listed = [root / f"{page}.ipynb" for page in pages(root)]
    paths = [*listed, *sorted((root / "notebooks").glob("*.ipynb"))]
    return {path.stem: path for path in paths if path.is_file()}


def executable(root: Path) -> dict[str, Path]:
    """The notebooks that `altq build` executes itself, by page.

    It leaves to Jupyter Book those that papermill would treat otherwise: a notebook that is in
    another language, is excluded from execution, or is allowed to raise errors.
    """
    options = section(load_yaml(root / "_config.yml"), "execute")
    found = {}
    for page in pages(root):
        if not (path := root / f"{page}.ipynb").is_file():
            continue
        document = read_cells(path)
        metadata = document["metadata"]
        code = [cell for cell in document["cells"] if cell["type"] == "code"]
        own = metadata.get("mystnb", {})
        if not (
            metadata.get("kernelspec", {}).get("language", "python").lower() != "python"
            or any(path.match(pattern) for pattern in options.get("exclude_patterns") or [])
            or own.get("execution_mode") == "off"
            or own.get("execution_allow_errors", options.get("allow_errors"))
            or any("raises-exception" in cell["tags"] for cell in code)
        ):
            found[page] = path
    return found


def find(name: str) -> Notebook:
    """The notebook at this path, or with this name."""
    if Path(name).is_file():
        return load(Path(name))
    known = notebooks(current_edition())
    if (stem := name.removesuffix(".ipynb")) in known:
        return load(known[stem])
    if Path(name).name != name:
        raise ParameterError(f"{name}: there is no such file")
    raise unknown_name_error(stem, known, "notebook")
