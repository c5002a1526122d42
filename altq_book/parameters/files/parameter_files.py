"""Parameter files: YAML, JSON or CSV, and the record that a run leaves.

JSON is read as YAML, of which it is a part. Only the structure comes from the parser: every value
stays text until `parse` reads it, so it means the same in a file as on the command line.
"""

import json
import math
import re
import sys
from collections.abc import Collection, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

import yaml

from altq import __version__
from altq.core.validation import ParameterError

from ...messages import note
from ..entries import Entry, by_name
from ..parse_values import MAX_ITEMS, Value, format_value
from .parameter_tables import read_single
from .text_files import read_text

MAX_DEPTH = 8
RECORD_FORMAT = 1
RECORD_KEYS = ("format", "notebook", "parameters", "versions", "computed")
# A line that starts with a cell and a delimiter, and so is neither "name: value" nor part of one.
TABLE_ROW = re.compile(r"^[^\s#:][^\n#:]*[,;\t|][^\n:]*$", re.MULTILINE)
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def read_parameter_file(
    path: Path,
    known: Collection[str],
    notebook: str = "",
    encoding: str = "utf-8",
    ignore: Sequence[str] = (),
) -> list[Entry]:
    """Read the names and values in one parameter file, or in the record of a run.

    A note is printed if the record is of another notebook than `notebook`. Of a table, the
    columns in `ignore` are left out.
    """
    text = read_text(path, encoding)
    if _is_table(path, text):
        return read_single(path, text, known, ignore)
    entries = _entries(path, _document(path, text))
    if record := _record(path, entries):
        if notebook and (own := record["notebook"].value.value) != notebook:
            note(f"{path} is the record of {own!s:.60}, not of {notebook}; its values are used")
        entries = _entries(path, record["parameters"].value)
    return _values(entries)


def read_parameters_by_notebook(path: Path, encoding: str) -> list[Entry]:
    """Read a file that gives parameters for several notebooks, as `altq build` takes it.

    Returns an entry for each notebook, whose value is the list of that notebook's entries.
    """
    entries = _entries(path, _document(path, read_text(path, encoding)))
    if record := _record(path, entries):
        entries = [record["parameters"]._replace(name=str(record["notebook"].value.value))]
    for entry in entries:
        if not isinstance(entry.value, yaml.MappingNode):
            raise ParameterError(
                f"{entry.place}: expected a notebook's name with its parameters indented below it"
            )
    return [e._replace(value=_values(_entries(path, e.value))) for e in entries]


def record_text(notebook: str, values: Mapping[str, Value], computed: Sequence[str]) -> str:
    """Return the JSON that records a run: its notebook, parameters and package versions.

    JSON has no infinity, so a value with one is written as text. The parameters that the notebook
    `computed` are named, so that a repeat with other values computes them again.
    """

    def storable(value: Value) -> Value:
        items = value if isinstance(value, list) else [value]
        return format_value(value) if any(x in (math.inf, -math.inf) for x in items) else value

    versions = {"altq": __version__, "python": sys.version.split()[0]}
    for package in ("numpy", "matplotlib", "papermill"):
        versions[package] = metadata.version(package)
    parameters = {name: storable(value) for name, value in values.items()}
    fields = (RECORD_FORMAT, notebook, parameters, versions, *([computed] if computed else []))
    return json.dumps(dict(zip(RECORD_KEYS, fields, strict=False)), indent=2) + "\n"


def _record(path: Path, entries: list[Entry]) -> dict[str, Entry] | None:
    if not {"format", "notebook", "parameters"} <= {entry.name for entry in entries}:
        return None
    written = next(entry for entry in entries if entry.name == "format")
    if written.value.value != str(RECORD_FORMAT):
        raise ParameterError(
            f"{written.place}: this altq reads run records of format {RECORD_FORMAT}; upgrade it"
        )
    record = by_name(entries, RECORD_KEYS)
    for entry in _entries(path, record["versions"].value) if "versions" in record else []:
        if entry.name == "altq" and entry.value.value != __version__:
            note(f"{path} was made by another version of altq")
    if "computed" in record and isinstance(given := record["parameters"].value, yaml.MappingNode):
        computed = _values([record["computed"]])[0].value
        given.value = [(key, x) for key, x in given.value if key.value not in computed]
    return record


def _is_table(path: Path, text: str) -> bool:
    """Return whether a file is a table such as CSV, and not YAML or JSON.

    Where the file's name does not say, as in cases.txt, its text does.
    """
    if (suffix := path.suffix.lower()) in (".csv", ".tsv", ".yaml", ".yml", ".json"):
        return suffix in (".csv", ".tsv")
    return bool(TABLE_ROW.search(text)) and not text.lstrip().startswith("{")


def _document(path: Path, text: str) -> yaml.Node | None:
    text = text.replace("\t", "  ").replace("\xa0", " ")
    try:
        depth = 0
        for event in yaml.parse(text, LOADER):  # before `compose`, which recurses
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > MAX_DEPTH:
                raise ParameterError(f"{_place(path, event)}: nested past the limit of {MAX_DEPTH}")
            if getattr(event, "tag", None):
                raise ParameterError(f"{_place(path, event)}: YAML tags are not read")
        return yaml.compose(text, LOADER)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = f", line {mark.line + 1}" if mark else ""
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        raise ParameterError(f"{path}{line}: this is not valid YAML or JSON: {problem}") from None


def _entries(path: Path, node: yaml.Node | None) -> list[Entry]:
    if node is None:
        raise ParameterError(f"{path}: the file is empty")
    if not isinstance(node, yaml.MappingNode) or not all(
        isinstance(key, yaml.ScalarNode) for key, _ in node.value
    ):
        raise ParameterError(f"{_place(path, node)}: expected names with values, such as 'lam: 3'")
    if len(node.value) > MAX_ITEMS:
        raise ParameterError(f"{_place(path, node)}: more than {MAX_ITEMS:,} names")
    return [Entry(key.value, value, _place(path, key)) for key, value in node.value]


def _values(entries: list[Entry]) -> list[Entry]:
    def plain(entry: Entry) -> Any:
        node = entry.value
        if isinstance(node, yaml.ScalarNode):
            return node.value
        if len(node.value) > MAX_ITEMS:
            raise ParameterError(f"{entry.place}: more than {MAX_ITEMS:,} values")
        if not all(isinstance(item, yaml.ScalarNode) for item in node.value):
            raise ParameterError(f"{entry.place}: {entry.name} must be a number or a flat list")
        return [item.value for item in node.value]

    return [entry._replace(value=plain(entry)) for entry in entries]


def _place(path: Path, item: Any) -> str:
    return f"{path}, line {item.start_mark.line + 1}"
