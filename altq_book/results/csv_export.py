"""CSV files that are read as numbers by a program, and are safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any, TextIO

from ..parameters.kinds import is_text
from ..parameters.parse_values import format_value

# Where a semicolon is the delimiter, a spreadsheet starts a cell after each, even inside quotes.
FORMULA = re.compile(r'(?:^|;)(?=[ "]*[=+@＝＋＠－-])')


def sheet_bytes(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """Return rows as a CSV file in which accents survive and no cell is taken for a formula.

    A list of numbers takes a column for each, such as lam_1 and lam_2.
    """
    rows = [dict(cell for key, x in row.items() for cell in _spread(key, x)) for row in rows]
    print_table(
        text := io.StringIO(), dict.fromkeys(key for row in rows for key in row), rows, "\r\n"
    )
    return text.getvalue().encode("utf-8-sig")


def print_table(
    file: TextIO, columns: Collection[str], rows: Sequence[Mapping[str, Any]], end: str = "\n"
) -> None:
    """Write rows as CSV, with plain numbers at full precision."""
    writer = csv.writer(file, lineterminator=end)
    writer.writerow(map(_cell, columns))
    writer.writerows([_cell(row.get(key)) for key in columns] for row in rows)


def _spread(key: str, value: Any) -> list[tuple[str, Any]]:
    if not isinstance(value, list) or is_text(value):
        return [(key, value)]
    return [(f"{key}_{i}", x) for i, x in enumerate(value, 1)]


def _cell(value: Any) -> str:
    if not is_text(value):
        return "" if value is None else format_value(value)
    text = "".join(
        c if c.isprintable() or c in "\u200c\u200d" else " " for c in format_value(value)
    )
    return FORMULA.sub("\\g<0>'", text)
