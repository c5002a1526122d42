"""CSV files that are meant to be opened in a spreadsheet."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any, TextIO

from ..parameters.parse_values import format_value

# Where a semicolon is the delimiter, a spreadsheet starts a cell after each, even inside quotes.
FORMULA = re.compile(r'(?:^|;)(?=[ "]*[=+@＝＋＠－-])')


def sheet_bytes(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """Return rows as a CSV file in which accents survive and no cell is taken for a formula."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)))
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in rows)
    return text.getvalue().encode("utf-8-sig")


def print_table(file: TextIO, columns: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> None:
    """Write rows as CSV for another program to read, with plain numbers and line ends."""
    writer = csv.DictWriter(file, columns, lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow(
            {k: _cell(x) if isinstance(x, str) else format_value(x) for k, x in row.items()}
        )


def _cell(value: Any) -> str:
    if isinstance(value, str):
        text = "".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in value)
        return FORMULA.sub("\\g<0>'", text)
    # A hyphen before a word would start a formula.
    return format_value(value).replace("-inf", "−inf")
