"""Read the column of probabilities that a teacher has pasted from a poll."""

from statistics import fmean
from typing import Any, NamedTuple

from altq.core.validation import ParameterError

from ...parameters.parse_values import parse

WORDS = {"yes": 1.0, "no": 0.0, "true": 1.0, "false": 0.0}


class Answer(NamedTuple):
    """A line of the poll. A `plain` one has no % sign, and is not a word."""

    place: str
    value: float
    plain: bool


def read_poll(text: str) -> dict[str, Any]:
    """Return the mean `share` and the number of `students`, or else the `problem`.

    Lines above the first answer are its `heading`. A column is in per cent if it has a % sign or a
    number above 10, and a plain number up to 1 could then mean either.
    """
    heading: list[str] = []
    answers: list[Answer] = []
    for number, line in enumerate(text.casefold().splitlines(), 1):
        line = line.strip().strip('"\ufeff')
        place, x = f"Line {number} has “{line:.40}”", WORDS.get(line, _number(line))
        if "\t" in line:
            return {"problem": f"Line {number} has several columns. Paste only the answers."}
        if x is not None:
            answers.append(Answer(place, x, not (line.endswith("%") or line in WORDS)))
        elif line and answers:
            return {"problem": f"{place}, which is not one number. Correct it or delete it."}
        elif line:
            heading.append(f"{line:.40}")
    if not answers:
        return {"problem": "Paste one column, with a chance, or yes or no, on each line."}
    scale = 100 if any("%" in x.place or 10 < x.value <= 100 for x in answers) else 1
    for place, x, plain in answers:
        if not 0 <= x <= (scale if plain else 1):
            return {"problem": f"{place}. Give a chance from 0 to 1, or from 0% to 100%."}
        if scale == 100 and plain and 0 < x <= 1:
            return {"problem": f"{place}, but others are in per cent. Write it with a % sign."}
    if scale == 100 and len(answers) == 2:
        advice = "Type a tally as hands up, or give two students' chances from 0 to 1."
        return {"problem": f"Two numbers may be a tally of yes and no. {advice}"}
    share = fmean(x / scale if plain else x for _, x, plain in answers)
    return {"share": share, "students": len(answers), "heading": heading}


def _number(text: str) -> float | None:
    try:
        x = parse("answer", text, decimal_comma=True)
    except ParameterError:
        return None
    return None if isinstance(x, list) else x
