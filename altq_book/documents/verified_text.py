"""Compare a notebook's Markdown with the values that `altq.notebook.verify` computed for it."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

BUILDING = "ALTQ_BUILDING"  # in the environment of every kernel that runs for a build
VERIFIED = "altq_verified"  # in an output's metadata: the values
#: Numbers that only name something, such as a figure, an equation, a year or an item of a list.
LABELS = re.compile(
    r"\b(?:[Ss]tep|Theorem|Proposition|Figure|Table|Section|Problem|Rule)(?:\s\d+(?:\.\d+)?"
    r"|s\s\[?\d+(?:\.\d+)?\]?(?:(?:,|,? and| or| to)\s\[?\d+(?:\.\d+)?\]?)*)"
    r"|(?<![\w\\])\(\d(?:\.\d+)?\)|\\tag\{.*?\}|\b(?:19|20)\d\d\b|M/\w/\d|^[># ]*\d+\. |^:.*|`.*?`",
    re.MULTILINE,
)
MARKUP = re.compile(r"(?<=\])\([^)]*\)|</?\w+(?: [^<>$]*)?>|\*")  # a link's target, a tag, emphasis
FORMULA = re.compile(r"\$\$.*?\$\$|\$.*?\$", re.DOTALL)
ALGEBRA = re.compile(r"[_^](?:\d|\{.*?\})|(?<![\d.])[01](?!\.?\d)")  # an index, a power, 0 or 1
NUMBER = re.compile(r"((?<![\w)}])[-−]€?)?(\d{1,3}(?:,\d{3})+\b|\d+(?:\.\d+)?|[¼-¾⅐-⅞])")


def computed(function: Callable[[], Iterable[Any] | None]) -> list[float | str] | None:
    """Return what a function yields, as a flat list. Outside a build it is not called."""
    if not os.environ.get(BUILDING):
        return None
    parts = function() or ()
    values = [x for part in parts for x in (part if isinstance(part, tuple | list) else [part])]
    return [x if isinstance(x, str) else float(x) for x in values]


def disagreements(cells: Sequence[Any]) -> Iterator[tuple[int, str]]:
    """Yield the number, from 1, of each Markdown cell that differs from its values, and how."""
    values: dict[int, list[float | str]] = {}
    above = 0
    for index, cell in enumerate(cells):
        above = index if cell.cell_type == "markdown" and cell.source else above
        for output in cell.get("outputs", []):
            if VERIFIED in output.get("metadata", {}):
                values.setdefault(above, []).extend(output.metadata[VERIFIED])
    for index, own in values.items():
        if fault := disagreement(cells[index].source, own):
            yield index + 1, fault


def disagreement(markdown: str, values: Sequence[float | str]) -> str:
    """Say where a text first differs from its values, or return "" if it agrees with them."""
    text = MARKUP.sub("", markdown)
    for words in (x for x in values if isinstance(x, str)):
        if not re.search(rf"(?<!\w){re.escape(words)}(?!\w)", " ".join(text.split())):
            return f'the text does not say "{words}"'
    text = FORMULA.sub(lambda formula: ALGEBRA.sub("□", formula[0]), LABELS.sub("□", text))
    numbers = [x for x in values if not isinstance(x, str)]
    for found, value in zip_longest(NUMBER.finditer(text), numbers):
        if found is None:
            return f"the text ends without the computed value {value:.6g}"
        if value is None or not _agrees(found, value):
            words = " ".join(text[max(found.start() - 40, 0) : found.end()].split()).lstrip("□ ")
            verdict = "nothing computes" if value is None else f"{value:.6g} is computed for"
            return f'{verdict} the last number of "…{words}"'
    return ""


def _agrees(found: re.Match[str], value: float) -> bool:
    """A decimal must be the value rounded to its last digit. A fraction such as ⅝ must be exact."""
    sign, digits = -1 if found[1] else 1, found[2].replace(",", "")
    if not digits.isascii():
        return abs(sign * unicodedata.numeric(digits) - value) < 1e-9
    return abs(sign * float(digits) - value) < 0.500001 / 10 ** len(digits.partition(".")[2])
