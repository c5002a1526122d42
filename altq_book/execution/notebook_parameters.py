"""What a notebook declares, read without running it: its parameters, and their values."""

import ast
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from altq.core.parameters import CYCLE, NAMES, RATES
from altq.core.validation import ParameterError, check_number

from ..messages import error_context
from ..parameters.cells import injected_cell
from ..parameters.cells.added_names import NamesRead, names_read_in
from ..parameters.cells.parameters_cell import assignments, literals, without_assignments
from ..parameters.chosen_axis import CHOICES
from ..parameters.entries import Entry, by_name
from ..parameters.kinds import COMPUTED, is_text, parse_any, parse_like
from ..parameters.overrides import Source, apply_overrides, locate_errors
from ..parameters.parse_values import match_name
from ..parameters.settings import Settings, other_names

#: In a run's metadata: the defaults that its values have replaced, with None where there was none.
ORIGINAL = "altq_original"


@dataclass(frozen=True)
class Notebook:
    """A notebook and the parameters in its `parameters` cell."""

    path: Path
    title: str
    defaults: dict[str, Any]
    meanings: dict[str, str]
    checks: dict[str, Any] | None  # the metadata under "altq": how the notebook checks its values
    computed: list[str]  # the parameters whose defaults are not spelt out
    original: dict[str, Any]  # the defaults before any run changed them
    reads: NamesRead | None  # what it tells `read_parameters`, if it calls that
    used: set[str]  # the names from which that cell computes anything but the switching
    # If it has an injected cell: the parameters that this sets, and the rest of its code.
    earlier: Source = field(default_factory=dict)
    leftover: str = ""

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def figure(self) -> str | None:
        """Its entry in `FIGURES`."""
        return (self.checks or {}).get("figure")

    @property
    def known(self) -> list[str]:
        """All the names that it can be given."""
        own = [*self.defaults, *self.computed]
        return own if self.checks is None else own + other_names(own, self.figure)

    def values(self, *sources: Source) -> dict[str, Any]:
        """Every parameter's value with these entries applied, checked as the notebook will."""
        sources = (self.earlier, *sources)
        values = apply_overrides(self.defaults, sources, self.value)
        if name := min(self.used & (self.defaults.keys() - values.keys()), default=None):
            pair = " and ".join(RATES if name in RATES else CYCLE)
            raise ParameterError(
                f"the cell of parameters uses {name}, so give the switching as {pair}"
            )
        locate_errors(sources, lambda: self.settings(values))
        return values

    def settings(self, values: Mapping[str, Any]) -> Settings | None:
        """What `altq.notebook.read` will make of the values, if that can be told."""
        if self.checks is None or set(self.computed).intersection(NAMES) - set(values):
            return None
        return Settings(self.checked(values), self.figure)

    def checked(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values without those that `read_parameters` leaves to the notebook's own code."""
        return {k: x for k, x in values.items() if not self.reads or k in self.reads.known}

    def value(self, name: str, entry: Entry) -> Any:
        """An entry's value, of the kind of its default. In a figure, any list may make curves."""
        default = self.original.get(name, COMPUTED)
        with error_context(entry.place):
            x = parse_like(default, name, entry.value, entry.decimal_comma)
            curves = self.figure or (name in NAMES and self.defaults.keys() >= CHOICES)
            if isinstance(x, list) and isinstance(default, int | float) and not curves:
                check_number(name, x)
        return x


def load(path: Path) -> Notebook:
    """Read a notebook's declarations without running it."""
    return declared_in(read_cells(path), path)


def declared_in(document: Mapping[str, Any], path: Path) -> Notebook:
    """Find the declarations in the cells and metadata of the notebook at `path`."""
    cells, metadata = document["cells"], document["metadata"]
    code = next((cell["source"] for cell in cells if "parameters" in cell["tags"]), "")
    title = re.match(r"(?:\(.*\)=\s*)?# (.*)", cells[0]["source"]) if cells else None
    with _readable(path):
        given = "\n".join(
            injected_cell.fix_lambda_assignment(x["source"])
            for x in cells
            if injected_cell.TAG in x["tags"]
        )
        declared = literals(code)
        declared |= {k: x for k, x in literals(given).items() if x is COMPUTED and k in declared}
        defaults = {name: x for name, x in declared.items() if x is not COMPUTED}
        computed = [name for name in declared if name not in defaults]
        reads = names_read_in(x["source"] for x in cells if x["type"] == "code")
        if reads and not set(computed) & {*RATES, *CYCLE}:  # an added name may replace its own
            with error_context(str(path)):
                defaults = _as_read(defaults, reads)
        lines, others = code.splitlines(), ast.parse(without_assignments(code, RATES + CYCLE))
        before = literals("\n".join(map(" = ".join, metadata.get(ORIGINAL, {}).items())))
        notebook = Notebook(
            path,
            title[1] if title else "",
            defaults,
            {x.name: lines[x.last_line - 1].partition("  # ")[2] for x in assignments(code)},
            metadata.get("altq"),
            computed,
            defaults | before,
            reads,
            {x.id for x in ast.walk(others) if isinstance(x, ast.Name)},
        )
    return _with_earlier(notebook, given) if given else notebook


def _as_read(cell: Mapping[str, Any], reads: NamesRead) -> dict[str, Any]:
    """A cell's values as `read_parameters` takes them, and then those that it leaves alone."""
    known = {k: x for k, x in cell.items() if k in reads.known}
    numbers = {k: parse_any(k, x) if is_text(x) else x for k, x in known.items()}
    return reads.in_force(numbers) | {k: x for k, x in cell.items() if k not in known}


def _with_earlier(notebook: Notebook, source: str) -> Notebook:
    """Only `altq.notebook.read` knows a name by its other spellings."""
    known, place = notebook.known, f"{notebook.path}, its injected cell"
    entries = [
        Entry(name, x, place)
        for name, x in literals(source).items()
        if x is not COMPUTED
        and (name in known if notebook.checks is None else match_name(name, known))
    ]
    leftover = without_assignments(source, [entry.name for entry in entries])
    return replace(notebook, earlier=by_name(entries, known), leftover=leftover)


def read_cells(path: Path) -> dict[str, Any]:
    """A notebook's cells and metadata, read without nbformat, which only the extra has."""
    with _readable(path):
        document = json.loads(path.read_text(encoding="utf-8-sig"))
        cells = [
            {
                "type": c["cell_type"],
                "source": "".join(c["source"]),
                "tags": c["metadata"].get("tags", []),
            }
            for c in document["cells"]
        ]
        return {"cells": cells, "metadata": dict(document["metadata"])}


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        yield
    except (ValueError, KeyError, TypeError, AttributeError, SyntaxError, RecursionError) as error:
        raise ParameterError(f"{path}: this is not a readable notebook ({error})") from None
