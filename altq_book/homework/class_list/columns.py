"""Which row of a class list is its header, and which columns hold names, ids and emails."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from altq.core.validation import ParameterError

from ...parameters.files.delimited_text import TITLE_ROWS, Grid
from .header_words import ADDITIONS, HEADER_WORDS, classify_header, normalize

NAMES = ("name", "first", "last")
ID = re.compile(r"[\w-]{4,}")  # longer than a mark or the number of a row
EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+")


@dataclass
class Layout:
    """The positions in a class list of its first student, and of its names, ids and emails."""

    start: int  # the number of the first row that may be a student
    header: list[str] = field(default_factory=list)
    names: list[int] = field(default_factory=list)  # the parts of a name, in order
    #: The column of any other part: see `header_words.HEADERS`.
    columns: dict[str, int] = field(default_factory=dict)

    @cached_property
    def id_columns(self) -> list[int]:
        """All the columns whose header is that of an id or a username."""
        parts = map(classify_header, self.header)
        return [i for i, found in enumerate(parts) if found and found[0] == "id"]

    @property
    def identifying(self) -> set[int]:
        """All the columns that say who a student is."""
        return {*self.names, *self.id_columns, self.columns.get("email", -1)} - {-1}

    def title(self, column: int) -> str:
        named = self.header[column:] and self.header[column]
        return repr(named) if named else f"column {column + 1}"


def find_layout(rows: Grid, chosen: dict[str, Sequence[str]]) -> Layout:
    """Work out a class list's layout.

    `chosen` has the columns that the teacher named for "name", "id" or "email", and those win.
    """
    top = dict(islice(rows.items(), TITLE_ROWS))
    line = _header_line(top, chosen["name"])
    layout = under_header(rows, line) if line else _without_header(rows)
    width = max(map(len, rows.values()))
    for part, typed in chosen.items():
        found = [find_column(layout.header, x, f"--{part}", width) for x in typed]
        if part == "name":
            layout.names = found or layout.names
        elif found:
            layout.columns[part] = found[0]
    if not layout.names:
        raise ParameterError(
            f"no column is known to hold the students' names. {_describe_columns(layout.header)} "
            "Say which with --name COLUMN, twice if the name is in two. If the list has no header, "
            "put one above it"
        )
    return layout


def _header_line(top: Grid, chosen: Sequence[str]) -> int | None:
    """Return the line number of the header, or None if the list has none.

    It is the row with the most known headers, one of them for names. A title may look like one.
    """
    best, most = None, 0
    for line, cells in top.items():
        parts = [found[0] for cell in cells if (found := classify_header(cell))]
        below = dict(enumerate(top.get(line + 1, [])))
        if any(normalize(x) in map(normalize, chosen) and not x.isdigit() for x in cells):
            score = 100 + len(parts)
        elif any(classify_header(x) and below.get(i) == x for i, x in enumerate(cells)):
            continue  # a column that says "Student" in every row
        elif set(parts) & set(NAMES) and not any(map(EMAIL.fullmatch, cells)):
            score = len(parts)
        else:
            continue
        repeats = any(cells == earlier for n, earlier in top.items() if n < line)
        above = dict(enumerate(top.get(line - 1, [])))
        if repeats or any(classify_header(x) and above.get(i) == x for i, x in enumerate(cells)):
            continue
        if score > most or (score == most and line - 1 not in top):
            best, most = line, score
    return best


def under_header(rows: Grid, line: int) -> Layout:
    """Work out the layout from the header, which is the row with this number."""
    header, body = rows[line], [cells for n, cells in rows.items() if n > line]
    if not body:
        raise ParameterError("there are no students under the header")
    ranked = sorted((found, i) for i, cell in enumerate(header) if (found := classify_header(cell)))
    columns: dict[str, int] = {}
    for (part, _), i in ranked:
        if cells := [cells[i] for cells in body if cells[i:] and cells[i]]:
            if part == "name" and not any(c.isalpha() for cell in cells for c in cell):
                part = "id"  # a column "Student" of numbers
            columns.setdefault(part, i)
    if not columns.keys() & set(NAMES):  # nobody has a name, so ids will have to stand in
        columns.update({part: i for (part, _), i in reversed(ranked) if part in NAMES})
    whole, first, last = map(columns.get, NAMES)
    if first is not None and last is not None:
        names = [first, last]
    elif whole is None:
        names = []
    else:  # beside "Surname", "Name" is the given name, and beside "Vorname" the family name
        names = [i for i in (first, whole, last) if i is not None]
    if "email" not in columns and (emails := _columns_of("email", body)):
        columns["email"] = emails[0]
    return Layout(line + 1, header, names, columns)


def _without_header(rows: Grid) -> Layout:
    """Guess the layout from the cells' contents, for a list with no known header.

    The students start below any titles, unless that row is a header that we do not know.
    """
    shapes = [tuple(map(_kind, cells)) for cells in rows.values()]
    usual = Counter(reversed(shapes)).most_common(1)[0][0]
    lines = list(rows)
    while lines[1:] and _is_title(lines[0], {n: rows[n] for n in lines[1:]}, rows[lines[0]]):
        del lines[0]
    body = [rows[line] for line in lines]
    words = [i for i, kind in enumerate(usual) if kind in ("word", "words")]
    if not words or _has_header_word(body[0]) or not _resembles(body[0], usual):
        return Layout(lines[0] + 1, body[0])
    names = words[:1]
    if usual[names[0]] == "word" and names[0] + 1 in words:
        names.append(names[0] + 1)
    columns: dict[str, int] = {}
    for i in _columns_of("email", body):
        columns.setdefault("email", i)
    for i in _columns_of("code", body):
        codes = [cells[i] for cells in body if cells[i:] and cells[i]]
        if len(set(codes)) == len(codes) and all(map(ID.fullmatch, codes)):
            columns.setdefault("id", i)
    return Layout(lines[0], [], names, columns)


def _is_title(line: int, below: Grid, cells: list[str]) -> bool:
    """Return whether a row is a title above the list.

    A title stands alone in its row, and differs in some way from all the rows below.
    """
    filled, others = list(filter(None, cells)), list(below.values())
    if len(filled) > 1:
        return False
    return (
        (line + 1 not in below and any(n + 1 in below for n in below))
        or all(sum(map(bool, row)) > 1 for row in others[:2])
        or (" " in filled[0] and _has_header_word(filled))
        or bool(re.search(r"\d", filled[0]) and not any(re.search(r"\d", x[0]) for x in others[:2]))
    )


def _has_header_word(cells: list[str]) -> bool:
    return any(HEADER_WORDS.search(normalize(x)) for x in cells if _kind(x) in ("word", "words"))


def _kind(cell: str) -> str:
    if not cell:
        return ""
    if EMAIL.fullmatch(cell):
        return "email"
    if not cell[0].isalpha() or cell.islower() or (" " not in cell and re.search(r"\d", cell)):
        return "code"
    return "words" if " " in cell else "word"


def _resembles(cells: list[str], usual: tuple[str, ...]) -> bool:
    """Return whether a row has the usual kinds of cell, and so is a student and not a header.

    A student may lack an id, or have a longer name than the others. A header is one word.
    """
    return all(
        kind in (other, "") or not other or (kind, other) == ("words", "word")
        for kind, other in zip(map(_kind, cells), usual, strict=False)
    )


def _columns_of(kind: str, body: list[list[str]]) -> list[int]:
    """The columns in which most rows have a cell of this kind."""
    counts = Counter(i for cells in body for i, cell in enumerate(cells) if _kind(cell) == kind)
    return sorted(i for i, count in counts.items() if count > len(body) / 2)


def find_column(header: Sequence[str], typed: str, option: str, width: int = 0) -> int:
    """Return the index of the column whose header or number was typed after an option.

    What a system has added to the header may be left out. A list with no header has a `width`.
    """
    for spelling in (str.strip, normalize, lambda x: normalize(ADDITIONS.sub("", x))):
        fitting = [i for i, cell in enumerate(header) if cell and spelling(cell) == spelling(typed)]
        if fitting[1:]:
            numbers = " or ".join(str(i + 1) for i in fitting)
            raise ParameterError(f"{option} {typed}: several have that name, so give {numbers}")
        if fitting or (typed.isdecimal() and 1 <= int(typed) <= (width or len(header))):
            return fitting[0] if fitting else int(typed) - 1
    fault = f"{option} {typed}: there is no such column" if typed else f"{option} is needed"
    others = _describe_columns(header) if header else f"Give a number from 1 to {width}."
    raise ParameterError(f"{fault}. {others}")


def _describe_columns(header: Sequence[str]) -> str:
    listed = ", ".join(f"{i} {cell!r:.60}" for i, cell in enumerate(header[:200], 1) if cell)
    return f"The columns are: {listed}."
