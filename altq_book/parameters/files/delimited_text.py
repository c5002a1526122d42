"""Split CSV-like text into rows of cells, at whichever delimiter the spreadsheet used."""

import csv
import io
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from statistics import median_low
from typing import TypeAlias

from altq.core.validation import ParameterError

TITLE_ROWS = 50  # how far down the header may stand

Grid: TypeAlias = dict[int, list[str]]  # the cells of each filled row, by its number


def split_rows(
    path: Path, text: str, is_name: Callable[[str], bool], most: int | None = None
) -> tuple[Grid, str]:
    """Return the non-empty rows of a file's text, and the delimiter that they were split at.

    The delimiter chosen is the one that yields the most cells for which `is_name` is true. Reading
    stops after `most` rows.
    """
    attempts, problem = [], ParameterError(f"{path}: the file is empty")
    for delimiter in ";\t,|":
        try:
            top = [cells[:200] for _, cells in islice(_rows(path, text, delimiter), TITLE_ROWS)]
        except ParameterError as error:
            problem, top = error, []
        if top:
            names = sum(is_name(cell) for cells in top for cell in cells)
            attempts.append((names, median_low(map(len, top)), len(top[0]), delimiter))
    if not attempts:
        raise problem
    *_, delimiter = max(attempts, key=lambda x: (x[0], 0, 0) if x[0] else x[:3])
    rows = dict(islice(_rows(path, text, delimiter), most))
    return rows, delimiter if any(cells[1:] for cells in rows.values()) else ","


def _rows(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in filter(any, reader):
            cells = [cell.strip() for cell in row]
            if any(cells) and not cells[0].startswith(("# ", "sep=")):
                yield reader.line_num, cells
    except csv.Error as error:
        raise ParameterError(f"{path}, line {reader.line_num}: {error}") from None
