"""CSV files, as spreadsheets in any country save them."""

import csv
import io
import re
from collections.abc import Callable, Collection
from itertools import islice
from pathlib import Path
from statistics import median_low
from typing import TypeAlias

from ...core.parameters import ParameterError
from .source import Entry, at, by_name, read_text
from .values import ONE_COMMA, SIGNS, recognize

MAX_ROWS = 1000
TITLE_ROWS = 50  # how far down the header may stand
THOUSAND = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,000 or 1.000

Row: TypeAlias = tuple[str, list[str]]  # its place, and its cells
Grid: TypeAlias = dict[int, list[str]]  # the cells of each filled row, by its number


def read_table(path: Path, known: Collection[str]) -> list[list[Entry]]:
    """The rows under the header, each as its filled cells."""
    rows, delimiter = _rows(path, known)
    return _under_header(path, rows, delimiter, known)


def read_single(path: Path, known: Collection[str]) -> list[Entry]:
    """One set of parameters: a header and one row, or a name and a value on each row."""
    rows, delimiter = _rows(path, known)
    start = next((i for i, (_, cells) in enumerate(rows) if _is_known(cells[0], known)), 0)
    pairs = rows[start:]
    if all(cells[1:] and not any(cells[2:]) and not _numeric(cells[0]) for _, cells in pairs):
        while start and any(map(_numeric, rows[start - 1][1][1:2])):  # misspelt, not a title
            start -= 1
        entries = [Entry(cells[0], cells[1], place) for place, cells in rows[start:]]
        return _with_decimal_mark([entries], delimiter)[0]
    first, *more = _under_header(path, rows, delimiter, known)
    if more:
        raise ParameterError(f"{more[0][0].place}: a second row of values; use --table for many")
    return first


def _under_header(
    path: Path, rows: list[Row], delimiter: str, known: Collection[str]
) -> list[list[Entry]]:
    start = _header(rows, known)
    (top, header), body = rows[start], rows[start + 1 :]
    by_name((Entry(name, None, top) for name in header if name), known)
    if not 0 < len(body) <= MAX_ROWS:
        raise ParameterError(f"{path}: {len(body):,} rows under the header: give 1 to {MAX_ROWS:,}")
    width = max(i for i, name in enumerate(header) if name) + 1
    table = []
    for place, cells in body:
        with at(place):
            if len(cells) < width or any(cells[width:]):
                raise ParameterError(
                    f"the header has {width} cells and this row has {len(cells)}; "
                    "a value that contains a comma needs quotes"
                )
            filled = [(name, cell) for name, cell in zip(header, cells, strict=False) if cell]
            if not all(name for name, _ in filled):
                raise ParameterError("a value stands in a column that has no name")
        table.append([Entry(name, cell, place) for name, cell in filled])
    return _with_decimal_mark(table, delimiter)


def split(path: Path, text: str, is_name: Callable[[str], bool]) -> tuple[Grid, str]:
    """The filled rows of a file's text, split at the delimiter that shows the most known names."""
    attempts, problem = [], f"{path}: the file is empty"
    for delimiter in ";\t,|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            lines = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            problem = f"{path}, line {reader.line_num}: {error}"
            continue
        if rows := {n: r for n, r in lines if any(r) and not re.match(r"# |sep=", r[0])}:
            top = [cells[:200] for cells in islice(rows.values(), TITLE_ROWS)]
            names = sum(is_name(cell) for cells in top for cell in cells)
            attempts.append((names, median_low(map(len, top)), len(top[0]), rows, delimiter))
    if not attempts:
        raise ParameterError(problem)
    *_, rows, delimiter = max(attempts, key=lambda x: (x[0], 0, 0) if x[0] else x[:3])
    return rows, delimiter if any(cells[1:] for cells in rows.values()) else ","


def _rows(path: Path, known: Collection[str]) -> tuple[list[Row], str]:
    rows, delimiter = split(path, read_text(path), lambda cell: _is_known(cell, known))
    return [(f"{path}, line {line}", cells) for line, cells in rows.items()], delimiter


def _header(rows: list[Row], known: Collection[str]) -> int:
    """The first row that names a parameter, unless that is a title and the next names more."""
    counts = [sum(_is_known(c, known) for c in cells[:200]) for _, cells in rows[:TITLE_ROWS]]
    first = next((i for i, count in enumerate(counts) if count), None)
    if first is None:  # every name is wrong: blame the row above the first number
        numbers = (i for i, (_, cells) in enumerate(rows) if any(map(_numeric, cells)))
        return max(next(numbers, 0) - 1, 0)
    return first + (max(counts[first : first + 2]) > counts[first])


def _with_decimal_mark(table: list[list[Entry]], delimiter: str) -> list[list[Entry]]:
    """Decide once for the file whether a comma is a decimal mark. 1,000 alone does not show it."""
    cells = [
        (e, e.value.translate(SIGNS)) for row in table for e in row if e.name.lower() != "name"
    ]
    commas = delimiter != "," and any(
        ONE_COMMA.fullmatch(typed) and not THOUSAND.fullmatch(typed) for _, typed in cells
    )
    points = any(_numeric(x) and "." in x and not THOUSAND.fullmatch(x) for _, x in cells)
    for entry, typed in cells:
        if commas and THOUSAND.fullmatch(typed) and ("." in typed or points):
            raise ParameterError(
                f"{entry.place}: {entry.name} = {typed!r} is ambiguous, because the file has both "
                "commas and points in its numbers"
            )
    return [[entry._replace(decimal_comma=commas) for entry in row] for row in table]


def _numeric(cell: str) -> bool:
    return bool(re.match(r"[\[(]?[+-]?(\.?[0-9]|\.?inf\b)", cell.translate(SIGNS), re.IGNORECASE))


def _is_known(cell: str, known: Collection[str]) -> bool:
    return recognize(cell, known) is not None
