"""Read parameters from a CSV table: find its names and values, and its decimal mark."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TypeAlias

from altq.core.validation import ParameterError

from ...messages import error_context, note
from ..entries import Entry, by_name
from ..parse_values import ONE_COMMA, SIGNS, match_name
from .delimited_text import TITLE_ROWS, split_rows
from .skip_notes_and_totals import TOTAL, adds_up, ignored_columns
from .text_files import read_text

MAX_ROWS = 1000
MAX_BYTES = 64 * 2**20  # enough for 100,000 rows of results at full precision
#: A number such as 1,000 or 1.000, alone or in a list or a fraction.
THOUSAND = re.compile(r"(?<![0-9.,])[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.eE]| ?%)")

Row: TypeAlias = tuple[str, list[str]]  # its place, and its cells
Table: TypeAlias = dict[str, list[Entry]]  # the entries of each row, by its place


def read_table(
    path: Path, known: Collection[str], encoding: str, ignore: Sequence[str], most: int = MAX_ROWS
) -> Table:
    """Read a table with one set of parameters on each row, as the entries of each row.

    Empty cells and the columns in `ignore` are left out, and more than `most` rows are refused.
    """
    rows, delimiter = _rows(path, read_text(path, encoding, MAX_BYTES), known, most)
    return _under_header(path, rows, delimiter, known, ignore, most)


def read_single(
    path: Path, text: str, known: Collection[str], ignore: Sequence[str]
) -> list[Entry]:
    """Read one set of parameters: a header and one row, or a name and a value on each row."""
    rows, delimiter = _rows(path, text, known, MAX_ROWS)
    if (column := _column_of_names(rows, known)) is not None:
        return _with_decimal_mark({"": _read_downwards(rows, column, known)}, delimiter)[""]
    (_, first), *more = _under_header(path, rows, delimiter, known, ignore, MAX_BYTES).items()
    if more:
        raise ParameterError(f"{more[0][0]}: a second row of values; use --table in place of -f")
    return first


def _under_header(
    path: Path,
    rows: list[Row],
    delimiter: str,
    known: Collection[str],
    ignore: Sequence[str],
    most: int,
) -> Table:
    start = _header_index(rows, known)
    (top, header), body = rows[start], rows[start + 1 :]
    if len(body) > most:
        raise ParameterError(f"{path}: more rows under the header than the limit of {most:,}")
    ignored = ignored_columns(top, [header, *(cells for _, cells in body)], known, ignore)
    kept = [i for i, name in enumerate(header) if name and i not in ignored]
    by_name((Entry(header[i], None, top) for i in kept), known)
    if not kept:
        raise ParameterError(f"{top}: no column is left to read")
    if not body:
        raise ParameterError(f"{path}: there is no row of values under the header")
    width = max(i for i, name in enumerate(header) if name) + 1
    table = {}
    for place, cells in body:
        with error_context(place):
            if len(cells) <= kept[-1] or any(cells[width:]):
                raise ParameterError(
                    f"the header has {width} cells and this row has {len(cells)}; "
                    "a value that contains a comma needs quotes"
                )
            if any(cell and not header[i] and i not in ignored for i, cell in enumerate(cells)):
                raise ParameterError("a value stands in a column that has no name")
        table[place] = [Entry(header[i], cells[i], place) for i in kept if cells[i]]
    return _without_totals(_with_decimal_mark(table, delimiter), body)


def _without_totals(table: Table, body: list[Row]) -> Table:
    kept: Table = {}
    for place, cells in body:
        if kept and TOTAL.fullmatch(label := next(filter(None, cells))):
            if adds_up(table[place], list(kept.values())):
                note(f"{place}: the row {label!r} is a total, and is skipped")
                continue
            note(f"{place}: the row {label!r} is not the sum of those above it, so it is kept")
        kept[place] = table[place]
    return kept


def _column_of_names(rows: list[Row], known: Collection[str]) -> int | None:
    """Return the column of the names if they run down the table, or None if they run across."""
    found = [
        (i, j)
        for i, (_, cells) in enumerate(rows[:TITLE_ROWS])
        for j, cell in enumerate(cells[:200])
        if _is_known(cell, known)
    ]
    if not found:
        return None
    row, across = Counter(i for i, _ in found).most_common(1)[0]
    column, down = Counter(j for _, j in found).most_common(1)[0]
    beside = rows[row][1][column + 1 :]
    alone = across == 1 and any(beside) and (row == len(rows) - 1 or any(map(_numeric, beside)))
    return column if down > across or alone else None


def _read_downwards(rows: list[Row], names: int, known: Collection[str]) -> list[Entry]:
    """Read a table that has a name and a value on each row. `names` is the names' column.

    There may be other columns, such as meanings and units.
    """
    width = max(names + 2, *(len(cells) for _, cells in rows))
    grid = [[*cells, *[""] * (width - len(cells))] for _, cells in rows]
    start = next(i for i, cells in enumerate(grid) if _is_known(cells[names], known))
    while start and any(map(_is_value, grid[start - 1][names + 1 : names + 2])):
        start -= 1  # a misspelt name, and not a title
    header = [cell.lower() for cell in grid[start - 1]] if start else []
    numbers = {j: [_is_value(cells[j]) for cells in grid[start:]] for j in range(names + 1, width)}
    filled = [j for j, found in numbers.items() if any(found)]
    values = header.index("value") if "value" in header else min(filled, default=names + 1)
    for j in filled:
        # A stray number beside the values is what 1,5 without its quotes looks like.
        titled = "value" in header and header[j] and (j != values + 1 or all(numbers[j]))
        if j != values and not titled:
            raise ParameterError(
                f"{rows[start + numbers[j].index(True)][0]}: there are numbers in two columns. "
                "Put 'value' above the one to read; a value that contains a comma needs quotes"
            )
    pairs = zip(rows[start:], grid[start:], strict=True)
    return [Entry(cells[names], cells[values], place) for (place, _), cells in pairs]


def _rows(path: Path, text: str, known: Collection[str], most: int) -> tuple[list[Row], str]:
    """Return the rows and their delimiter. Of a table past its limit, only enough to show that."""
    rows, delimiter = split_rows(path, text, lambda x: _is_known(x, known), most + TITLE_ROWS + 2)
    return [(f"{path}, line {line}", cells) for line, cells in rows.items()], delimiter


def _header_index(rows: list[Row], known: Collection[str]) -> int:
    """Return the index of the header row.

    It is the first row that names a parameter, unless that is a title and the next names more.
    """
    counts = [sum(_is_known(c, known) for c in cells[:200]) for _, cells in rows[:TITLE_ROWS]]
    first = next((i for i, count in enumerate(counts) if count), None)
    if first is None:  # every name is wrong: blame the row above the first number
        numbers = (i for i, (_, cells) in enumerate(rows) if any(map(_numeric, cells)))
        return max(next(numbers, 0) - 1, 0)
    return first + (max(counts[first : first + 2]) > counts[first])


def _with_decimal_mark(table: Table, delimiter: str) -> Table:
    """Decide once for the file whether a comma is a decimal mark. 1,000 alone does not show it.

    Nor does 1.000, where the cells are not separated by commas.
    """
    if delimiter == ",":
        return table
    entries = [entry for row in table.values() for entry in row if entry.name.lower() != "name"]
    cells = [(entry, entry.value.translate(SIGNS)) for entry in entries if _is_value(entry.value)]
    commas = any(ONE_COMMA.fullmatch(x) and not THOUSAND.fullmatch(x) for _, x in cells)
    points = any("." in THOUSAND.sub("", x).replace(".inf", "") for _, x in cells)
    for entry, typed in cells:
        if not (number := THOUSAND.search(typed)):
            continue
        if commas and ("." in number[0] or points):
            raise ParameterError(
                f"{entry.place}: {entry.name} = {typed!r:.60} is ambiguous, because the file has "
                "both commas and points in its numbers"
            )
        if "." in number[0] and not points:
            raise ParameterError(
                f"{entry.place}: {entry.name} = {typed!r:.60} is ambiguous. If the point marks "
                f"thousands, write {number[0].replace('.', '')}. If it is a decimal point, write "
                f"{number[0]}0, which settles that for the whole file"
            )
    return {
        place: [entry._replace(decimal_comma=commas) for entry in row]
        for place, row in table.items()
    }


def _is_value(cell: str) -> bool:
    """Whether a cell holds only numbers: "1/2" does, and the unit "1/h" does not."""
    return _numeric(cell) and not re.search(r"[^\W\d]", re.sub(r"(?i)inf(inity)?|\de", "", cell))


def _numeric(cell: str) -> bool:
    return bool(re.match(r"[\[(]?[+-]?(\.?[0-9]|\.?inf\b)", cell.translate(SIGNS), re.IGNORECASE))


def _is_known(cell: str, known: Collection[str]) -> bool:
    return match_name(cell, known) is not None
