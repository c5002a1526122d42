"""Where the book's sources are, and what parameters its notebooks declare."""

import ast
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from ...core.parameters import ParameterError, number, unknown
from ..inputs.given import blame, value_of
from ..inputs.settings import Settings
from ..inputs.source import Entry, at
from ..inputs.values import parse, spell

PACKAGE = Path(__file__).parents[2]


def sources() -> Path:
    """The book in the current folder if there is one, or else the one that came with altq."""
    for folder in (Path.cwd(), PACKAGE / "_sources", PACKAGE.parent):
        if (folder / "_toc.yml").is_file() and (folder / "book" / "_ext").is_dir():
            return folder
    raise ParameterError("the book's sources are missing: install altq again")


def pages(root: Path) -> list[str]:
    """The pages in the table of contents, in order, as paths without a suffix."""

    def walk(item: Any) -> list[str]:
        if isinstance(item, dict):
            own = [item[key] for key in ("root", "file") if key in item]
            own = [re.sub(r"\.(ipynb|md)$", "", page) for page in own]
            return own + walk(list(item.values()))
        return [page for child in item for page in walk(child)] if isinstance(item, list) else []

    return walk(load_yaml(root / "_toc.yml"))


def load_yaml(path: Path) -> Any:
    """One of the book's two configuration files."""
    try:
        with path.open("rb") as file:
            return yaml.safe_load(file)
    except yaml.YAMLError as error:
        raise ParameterError(f"{path} is not valid YAML: {error}") from None


@dataclass(frozen=True)
class Notebook:
    """A notebook and the parameters in its `parameters` cell."""

    path: Path
    title: str
    defaults: dict[str, Any]
    meanings: dict[str, str]
    checks: dict[str, Any] | None  # the metadata under "altq": how the notebook checks its values

    @property
    def name(self) -> str:
        return self.path.stem

    def values(self, entries: Mapping[str, Entry]) -> dict[str, Any]:
        """Every parameter's value with these entries applied, checked as the notebook will."""
        values = dict(self.defaults)
        for name, entry in entries.items():
            if isinstance(values[name], str):
                values[name] = str(entry.value).strip()
                continue
            values[name] = x = value_of(name, entry)
            if not isinstance(self.defaults[name], list):
                with at(entry.place):
                    number(name, x)
            if type(self.defaults[name]) is int and x.is_integer() and abs(x) < 2**53:
                values[name] = int(x)
        blame(entries, lambda: self.settings(values))
        return values

    def settings(self, values: Mapping[str, Any]) -> Settings | None:
        """What `altq.notebook.read` will make of the values, if the notebook calls it."""
        return None if self.checks is None else Settings(values, self.checks.get("figure"))

    def changes(self, values: Mapping[str, Any]) -> str:
        """The values that differ from the defaults, as text."""
        return "; ".join(
            f"{name} = {spell(x)} (was {spell(self.defaults[name])})"
            for name, x in values.items()
            if x != self.defaults[name]
        )


def notebooks(root: Path) -> dict[str, Path]:
    """The book's notebooks by name, in reading order, and then any that it does not list."""
    listed = [root / f"{page}.ipynb" for page in pages(root)]
    paths = [*listed, *sorted((root / "notebooks").glob("*.ipynb"))]
    return {path.stem: path for path in paths if path.is_file()}


def find(name: str) -> Notebook:
    """The notebook at this path, or with this name."""
    if Path(name).is_file():
        return load(Path(name))
    known = notebooks(sources())
    if (stem := name.removesuffix(".ipynb")) in known:
        return load(known[stem])
    if Path(name).name != name:
        raise ParameterError(f"{name}: there is no such file")
    raise unknown(stem, known, "notebook")


def load(path: Path) -> Notebook:
    """Read a notebook's declarations without running it. Only literal defaults count."""
    try:
        document = json.loads(path.read_text(encoding="utf-8-sig"))
        cells = [
            (cell["metadata"].get("tags", []), "".join(cell["source"]))
            for cell in document["cells"]
        ]
        code = next((source for tags, source in cells if "parameters" in tags), "")
        statements, checks = ast.parse(code).body, document["metadata"].get("altq")
    except (ValueError, KeyError, TypeError, SyntaxError, RecursionError) as error:
        raise ParameterError(f"{path}: this is not a readable notebook ({error})") from None
    defaults, meanings = {}, {}
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                if (default := _default(name, value)) is not None:
                    line = code.splitlines()[(statement.end_lineno or 1) - 1]
                    defaults[name], meanings[name] = default, line.partition("  # ")[2]
    title = re.match(r"(?:\(.*\)=\s*)?# (.*)", cells[0][1]) if cells else None
    return Notebook(path, title[1] if title else "", defaults, meanings, checks)


def _default(name: str, node: ast.expr) -> Any:
    if isinstance(node, ast.Constant) and type(node.value) in (str, int):
        return node.value
    try:
        return parse(name, re.sub(r"(math|np)\.|float\('(.*?)'\)", r"\2", ast.unparse(node)))
    except ParameterError:
        return None
