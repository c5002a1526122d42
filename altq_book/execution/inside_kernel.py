"""The kernel's side of `parameterize`: finding the injected values, and saying which were read."""

import json
import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython

from altq._inputs.parse_values import parse
from altq.core.model import changed_values

from ..inputs.error_locations import Entry, by_name
from ..inputs.injected_cell import (
    PAPERMILL_HEADING,
    VALUES_READ_FILE,
    fix_lambda_assignment,
    injected_names,
)

# It is removed from the environment, or else a notebook that this one starts would use it.
_values_read_file = os.environ.pop(VALUES_READ_FILE, "")
_typed: set[str] = set()  # cells that lack the line end with which papermill finishes its own


def with_injected(passed: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """The values passed to `read`, parsed, and changed by any injected under other names."""
    changes = {}
    if shell := get_ipython():
        space = shell.user_ns
        others = space["In"] if _values_read_file else _typed  # altq does not let papermill inject
        names = injected_names(space["In"], passed, others)
        entries = [Entry(x, space[x], "the injected parameters") for x in names if x in space]
        for name, entry in by_name(entries, known).items():
            changes[name] = parse(name, passed.get(entry.name, entry.value))
    values = {name: parse(name, x) for name, x in passed.items()}
    return changed_values(values, changes)


def record_values_read(values: Mapping[str, Any]) -> None:
    """Tell altq, if it is executing this notebook, what the first call of `read` read."""
    if _values_read_file and not Path(_values_read_file).exists():
        Path(_values_read_file).write_text(json.dumps(values))


def _watch(info: Any) -> None:
    if info.raw_cell.startswith(PAPERMILL_HEADING) and not info.raw_cell.endswith("\n"):
        _typed.add(info.raw_cell)


def _allow_lambda(lines: list[str]) -> list[str]:
    return fix_lambda_assignment("".join(lines)).splitlines(keepends=True)


if _shell := get_ipython():
    _shell.events.register("pre_run_cell", _watch)
    _shell.input_transformers_cleanup.append(_allow_lambda)
