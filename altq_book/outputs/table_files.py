"""Save the tables that a run shows: as CSV for a program, and as LaTeX for a paper."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from altq.plot.labels import LABELS, label, to_latex

from ..documents.blocks import code_cells
from ..documents.cell_tags import SKIP_RERUN, shown_outputs, tags
from ..parameters.parse_values import SIGNS, normalize_name, parse
from ..results.csv_export import sheet_bytes
from . import TABLE_DATA
from .markdown_tree import MATHS, markdown_tree

#: altq's name for each quantity, by the ways in which a heading may write it.
NAMES = {normalize_name(x): name for name in LABELS for x in (*LABELS[name], label(name)) if x}
COMMANDS = {"em": "emph", "strong": "textbf", "code": "texttt"}
NUMBER = re.compile(
    r"(?<![\w.])[+-]?(?:inf|\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+|%)?)(?![\w/]|\.\d)"
)
LINE = 65  # characters. A table that is wider has its cells wrapped, to fit the line


def write_tables(cells: Sequence[Any], folder: Path) -> None:
    """Write table-1.csv, table-1.tex and so on, but not for the worked examples and exercises."""
    shown = [
        (table, output.metadata.pop(TABLE_DATA, None))
        for _, cell, part in code_cells(cells)
        if part == "text" and SKIP_RERUN not in tags(cell)
        for output in shown_outputs(cell)
        for table in _find("table", markdown_tree(output.get("data", {}).get("text/markdown", "")))
    ]
    for number, (table, data) in enumerate(shown, 1):
        rows = [row[2:] for row in _find("tr", [table])]
        (folder / f"table-{number}.tex").write_text(_tabular(rows), encoding="utf-8")
        texts = [list(map(_text, row)) for row in rows]
        if data:  # it has None for the cells that are to be taken as they are shown
            words = {(i, j): x for i, row in enumerate(texts) for j, x in enumerate(row)}
            texts = [
                [words.get((i, j), "") if x is None else x for j, x in enumerate(row)]
                for i, row in enumerate(json.loads(data))
            ]
        (folder / f"table-{number}.csv").write_bytes(sheet_bytes(_as_numbers(texts)))


def _find(tag: str, elements: Sequence[Any]) -> Iterator[Any]:
    for x in elements:
        if isinstance(x, list):
            yield from [x] if x[0] == tag else _find(tag, x[2:])


def _text(element: Any) -> str:
    """An element's words, with a formula as its TeX without the backslashes."""
    if isinstance(element, str):
        return re.sub(r"\\[()]?", "", element).replace("\xa0", " ")
    return "".join(map(_text, element[2:]))


def _as_numbers(table: Sequence[Sequence[Any]]) -> list[dict[str, Any]]:
    """Return the rows under a header, with the columns that were written for a reader as numbers.

    >>> _as_numbers([["q_e", "Gain"], ["−∞", "5% to 1,200"], [0.5, "€3"]])
    [{'q': [-inf], 'Gain': [0.05, 1200.0]}, {'q': [0.5], 'Gain': [3.0]}]
    """
    columns: dict[str, Sequence[Any]] = {}
    for i, (head, *cells) in enumerate(zip(*table, strict=False), 1):
        texts = [str(x).translate(SIGNS).replace("€", "") for x in cells]
        if all(NUMBER.match(x) or x in ("", "-") for x in texts):
            cells = [[parse(head, x.replace(",", "")) for x in NUMBER.findall(y)] for y in texts]
        name = NAMES.get(normalize_name(head), head)
        columns[f"{name} {i}".strip() if name in ("", *columns) else name] = cells
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _tabular(rows: Sequence[Sequence[Any]]) -> str:
    """Return a table as it is shown, for LaTeX with no further package."""
    columns = [list(map(_text, column)) for column in zip(*rows, strict=True)]
    widths = [max(map(len, column)) + 2 for column in columns]
    sides, start = [cell[1]["class"].removeprefix("text-")[0] for cell in rows[0]], ""
    if sum(widths) > LINE:  # each column gets room for its longest word, and more for more words
        words = [max(map(len, " ".join(column).split(" "))) + 3 for column in columns]
        needs = [word + min(width, 60) / 4 for word, width in zip(words, widths, strict=True)]
        sides = [rf"p{{\dimexpr {0.99 * x / sum(needs):.3f}\linewidth-2\tabcolsep}}" for x in needs]
        start = r"\raggedright "
    head, *body = (" & ".join(start + _latex(x) for x in row) + r" \tabularnewline" for row in rows)
    parts = [rf"\begin{{tabular}}{{{''.join(sides)}}}", head, "\n".join(body), "\\end{tabular}\n"]
    return "\n\\hline\n".join(parts)


def _latex(element: Any) -> str:
    if isinstance(element, str):
        return to_latex(element)
    if element[1] == MATHS:
        return re.sub(r"[^ -~]", lambda x: f"{{{to_latex(x[0]).strip('$')}}}", element[2])
    inner = "".join(map(_latex, element[2:]))
    return rf"\{COMMANDS[element[0]]}{{{inner}}}" if element[0] in COMMANDS else inner
