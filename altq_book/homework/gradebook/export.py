"""Read a gradebook's export, and write rows back in its own encoding, separator and line ends."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from altq.core.validation import ParameterError

from ...messages import error_context
from ...parameters.files.delimited_text import TITLE_ROWS, split_rows
from ...parameters.files.text_files import plain_lines, read_bytes, text_in
from ..class_list.columns import under_header
from ..class_list.header_words import classify_header
from ..class_list.spreadsheets import MAX_BYTES
from ..class_list.students import check_row


class Export:
    """An export: all its `rows` as they are written, and the tidied `body` below its header.

    Both have the rows by their numbers, from 1. Those of the body are as long as the header.
    """

    def __init__(self, path: Path, encoding: str) -> None:
        data = read_bytes(path, MAX_BYTES)
        self.text, self.encoding = text_in(path, data, encoding, "CSV")
        mark = "\ufeff".encode(self.encoding, "ignore")
        self.byte_order_mark = mark if data.startswith(mark) else b""
        if (plain := plain_lines(self.text)).lstrip().startswith("<"):
            raise ParameterError(f"{path} is a web page or XML: save it as CSV")
        _, self.delimiter = split_rows(path, plain, lambda cell: bool(classify_header(cell)))
        lines = io.StringIO(self.text.lstrip("\ufeff").rstrip("\r\n") + "\n\n", newline="")
        *rows, last = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        if last:
            raise ParameterError(f'{path}, row {len(rows) + 1}: a quotation mark (") is not closed')
        self.rows = dict(enumerate(rows, 1))

        tidy = {n: [*map(_tidy, row)] for n, row in self.rows.items() if "".join(row).strip()}
        known = {n: sum(map(bool, map(classify_header, tidy[n]))) for n in islice(tidy, TITLE_ROWS)}
        if not any(known.values()):
            raise ParameterError(f"{path}: no header names the students' ids, emails or names")
        self.layout = layout = under_header(tidy, max(known, key=known.__getitem__))
        self.header, self.body = layout.header, {n: x for n, x in tidy.items() if n >= layout.start}
        for number, cells in self.body.items():
            for row in (cells, self.rows[number]):
                row += [""] * (len(self.header) - len(row))
            with error_context(f"{path}, row {number}"):
                check_row(cells, layout, [cells[i] for i in layout.id_columns])

    def encode(self, rows: Iterable[Sequence[str]]) -> bytes:
        """Return a file of these rows. Blackboard quotes every cell, and wants them back so."""
        out = io.StringIO()
        quoted = self.text.lstrip("\ufeff").startswith('"')
        csv.writer(
            out,
            delimiter=self.delimiter,
            quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL,
            lineterminator="\r\n" if "\r" in self.text else "\n",
        ).writerows(rows)
        return self.byte_order_mark + out.getvalue().encode(self.encoding)


def _tidy(cell: str) -> str:
    """Return a cell with plain spaces."""
    return re.sub("[\xa0\u202f]", " ", cell).strip()
