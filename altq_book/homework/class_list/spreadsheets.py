"""Read a class list as rows of text, from an .xlsx workbook or from delimited text."""

import io
import re
import warnings
from collections.abc import Callable
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from altq.core.validation import ParameterError, unknown_name_error

from ...messages import note
from ...parameters.files.delimited_text import Grid, split_rows
from ...parameters.files.text_files import plain_lines, read_bytes, text_in

ONE_NAME = re.compile(r'[^,;|\t"\d@]*(, [^,;|\t"\d@]+)?')  # such as: Surname, Given name
MAX_BYTES = 16 * 2**20  # a gradebook has many columns, and a workbook may have a logo
FORMATS = ".xlsx or as CSV"


class Sheet(NamedTuple):
    """The filled rows of a list."""

    rows: Grid
    place: str  # a row's number after this says where it is


def read_sheet(
    path: Path, is_header: Callable[[str], bool], encoding: str, sheet: str | None
) -> Sheet:
    """Read the non-empty rows of a class list, from a workbook or from delimited text.

    The file's content decides how it is read: course systems call plain text .xls.
    """
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(path, data, is_header, sheet)
    text = plain_lines(text_in(path, data, encoding, FORMATS)[0])
    if text.lstrip().startswith("<"):
        raise ParameterError(f"{path}: this is a web page or XML: save it as {FORMATS}")
    rows, _ = split_rows(path, text, is_header)
    if text.count('"') % 2 and any("\n" in cell for cells in rows.values() for cell in cells):
        raise ParameterError(f'{path}: a quotation mark (") is opened and never closed')
    first, *more = next(iter(rows.values()))
    if not (more and is_header(first)) and all(map(ONE_NAME.fullmatch, text.split("\n"))):
        rows = {line: [", ".join(cells)] for line, cells in rows.items()}
    return Sheet(rows, f"{path}, line")


def _workbook(path: Path, data: bytes, is_header: Callable[[str], bool], name: str | None) -> Sheet:
    """Read the workbook's sheet `name`, or else the first sheet that has a known header."""
    import openpyxl  # slow to import

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and the like
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {s.title: _rows(s) for s in book.worksheets if s.sheet_state == "visible"}
    except Exception:  # a damaged file can raise nearly anything
        raise ParameterError(
            f"{path}: this is not a readable .xlsx workbook: save it as {FORMATS}"
        ) from None
    if not (sheets := {title: rows for title, rows in sheets.items() if rows}):
        raise ParameterError(f"{path}: the workbook is empty")
    if name is None:
        headed = (t for t, rows in sheets.items() if any(map(is_header, chain(*rows.values()))))
        name = next(headed, next(iter(sheets)))
        if others := [repr(title) for title in sheets if title != name]:
            note(f"read the sheet {name!r}, and not {', '.join(others)}; --sheet names another")
    elif name not in sheets:
        raise unknown_name_error(name, sheets, "sheet")
    return Sheet(sheets[name], f"{path}, row")


def _rows(sheet: Any) -> Grid:
    sheet.reset_dimensions()  # some programs state the size wrongly
    rows = ([_cell_text(cell) for cell in row] for row in sheet.iter_rows())
    return {number: cells for number, cells in enumerate(rows, 1) if any(cells)}


def _cell_text(cell: Any) -> str:
    """Return a workbook cell's value as text.

    An id that is stored as a number gains no ".0", and keeps the zeros that it shows.
    """
    value = cell.value
    if type(value) in (int, float) and value == int(value):
        digits = len(cell.number_format) if set(cell.number_format) == {"0"} else 1
        return f"{int(value):0{digits}}"
    return "" if value is None else str(value).strip()
