"""Recognize what a table holds besides parameters: columns of remarks, and rows of totals."""

import math
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from difflib import get_close_matches

from altq.core.outcome import FIELDS
from altq.core.parameters import NAMES
from altq.core.validation import ParameterError, check_number
from altq.plot.labels import LABELS

from ..entries import Entry
from ..parse_values import SPELLINGS, match_name, normalize_name, parse

# Not misspellings, however they look: what altq writes beside parameters, and rows' numbers.
IGNORED_HEADERS = re.compile("|".join([*FIELDS, "n_e", "n_s", "q_e", "Unnamed: .*", "[Nn]r"]))
TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|sums?|summe|gesamt\w*|totale|totaal|somme|suma|razem|celkem|итого"
    r"|σύνολο|合計|合计):?",
    re.IGNORECASE,
)


def is_notes_column(header: str, known: Collection[str]) -> bool:
    """Whether a column can be ignored: it is no parameter, and was hardly meant as one.

    >>> headers = ["notes", "lamda", "nu", "mu (per hour)", "theta"]
    >>> [is_notes_column(header, ["lam", "mu"]) for header in headers]
    [True, False, False, False, False]
    """
    if match_name(header, known):
        return False
    if IGNORED_HEADERS.fullmatch(header):
        return True
    parameters = [name for name in (*known, *NAMES) if name != "name"]
    if any(match_name(word, set(parameters)) for word in re.findall(r"\w+", header)):
        return False
    typed = normalize_name(header[:100]).lower()
    names = [normalize_name(name).lower() for name in (*known, *NAMES)] + list(SPELLINGS)
    meanings = [normalize_name(LABELS[name][1]) for name in NAMES]
    one_slip = any(_deletions(typed) & _deletions(name) for name in names)
    return not (one_slip or get_close_matches(typed, names + meanings, 1, cutoff=0.75))


def _deletions(word: str) -> set[str]:
    """Return the word, and each word that is made by deleting one of its letters.

    Two words that are one typing slip apart have one of these in common.
    """
    return {word, *(word[:i] + word[i + 1 :] for i in range(len(word)))} - {""}


def adds_up(row: Sequence[Entry], above: Sequence[Sequence[Entry]]) -> bool:
    """Return whether a row can be a total of the rows above it.

    It can if it has no number, or has one that is the sum of its column but for rounding.
    """
    own, others = _numbers(row), [_numbers(entries) for entries in above]
    return not own or any(
        math.isclose(x, sum(other.get(name, 0) for other in others), rel_tol=0.01)
        for name, x in own.items()
    )


def _numbers(row: Sequence[Entry]) -> dict[str, float]:
    found = {}
    for entry in row:
        with suppress(ParameterError):
            found[entry.name] = check_number("", parse("", entry.value, entry.decimal_comma))
    return found
