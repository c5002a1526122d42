"""CSV files that are read as numbers by a program, and are safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any, TextIO

from altq.core.validation import as_sequence

from ..parameters.kinds import is_text
from ..parameters.parse_values import format_value

# Where a semicolon is the delimiter, a spreadsheet starts a cell after each, even inside quotes.
FORMULA = re.compile(r'(?:^|;)(?=[ "]*[=+@＝＋＠－-])')


def sheet_bytes(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """Return rows as a CSV file in which accents survive and no cell is taken for a formula.

    A column with lists of numbers becomes a column for each item, such as lam_1 and lam_2.
    """
    columns: dict[str, Any] = {}
    for key in dict.fromkeys(key for row in rows for key in row):
        cells = [[x] if is_text(x) else as_sequence(x) for x in (row.get(key) for row in rows)]
        items = list(zip_longest(*cells))
        for i, column in enumerate(items, 1):
            columns[f"{key}_{i}" if items[1:] else key] = column
    print_table(text := io.StringIO(), columns, zip(*columns.values(), strict=True), "\r\n")
    return text.getvalue().encode("utf-8-sig")


def print_table(file: TextIO, header: Iterable[str], rows: Iterable[Any], end: str = "\n") -> None:
    """Write rows as CSV, with plain numbers at full precision."""
    csv.writer(file, lineterminator=end).writerows(map(_cell, row) for row in (header, *rows))


def _cell(value: Any) -> str:
    if not is_text(value):
        return "" if value is None else format_value(value)
    text = "".join(
        c if c.isprintable() or c in "\u200c\u200d" else " " for c in format_value(value)
    )
    return FORMULA.sub("\\g<0>'", text)
