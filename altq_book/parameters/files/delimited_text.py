"""Split CSV-like text into rows of cells, at whichever delimiter the spreadsheet used."""

import csv
import io
import re
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from statistics import median_low
from typing import TypeAlias

from altq.core.validation import ParameterError

TITLE_ROWS = 50  # how far down the header may stand

Grid: TypeAlias = dict[int, list[str]]  # the cells of each filled row, by its number


def split_rows(path: Path, text: str, is_name: Callable[[str], bool]) -> tuple[Grid, str]:
    """Return the non-empty rows of a file's text, and the delimiter that they were split at.

    The delimiter chosen is the one that yields the most cells for which `is_name` is true.
    """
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
