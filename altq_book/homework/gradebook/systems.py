"""What each course system says about a column of marks, and what else it needs in an upload.

Canvas       Homework 1 (4711), with the maximum in the row "Points Possible"
Blackboard   HW1 [Total Pts: 9 Score] |12345
Brightspace  HW1 Points Grade <Numeric MaxPoints:9>
Moodle       Grade, with the maximum in the next column, and "Last modified (grade)" further on
"""

import math
import re

from altq.core.validation import ParameterError

from ...messages import note
from ...parameters.typed_answers import parse_answer
from ..class_list.header_words import ADDITIONS, normalize
from .export import Export

#: Headers that only a course system writes, such as Moodle's "Assignment: HW1 (Real)".
OF_A_SYSTEM = re.compile(r"(?i)^identifi|^sis |: .*\(\w+\)$|\[\d+\]$|max(imum)? (points|grade)")
IN_HEADER = re.compile(r"(?i)Max ?Points: *(\d[\d.,]*)|: *(\d[\d.,]*)[^\[\]]*\] *(?:\|\d+)?$")
#: Columns that the system computes, or that it shows in another form than points.
NOT_POINTS = re.compile(
    r"(?i)\[Total Pts: *(up to|[\d.,]+ (Percentage|Letter|Complete))"
    r"|(Weighted Grade|Scheme Symbol|Grade Symbol|Numerator|Denominator)( <.*>)?$"
)
#: Canvas's columns up to "Section". It takes any other for data, and a blank there as a change.
CANVAS = {"student", "lastname", "firstname", "id", "sis user id", "sis login id"}
CANVAS |= {"integration id", "root account", "section"}
# The headers of Moodle's worksheet, in English, German, French and Spanish.
MOODLE_GRADE = {"grade", "bewertung", "note", "calificacion"}
MOODLE_SCALE = {"scale", "skala", "bareme", "escala"}
MOODLE_MAXIMUM = {"maximum grade", "bestwertung", "note maximale", "calificacion maxima"}
MOODLE_CHANGEABLE = re.compile("can be changed|kann geändert|peut être modifiée|puede .*cambia")
#: What a column of marks holds where there is none, and where Canvas says that none is due.
NO_MARK = ("", "-", "needs grading", "needs marking", "in progress")
NOT_DUE = {"ex": "she is excused", "n/a": "the assignment is not hers (N/A)"}


def points_possible(export: Export) -> list[int]:
    """Return the number of Canvas's row of maximums, if the export has one."""
    return [n for n, cells in export.body.items() if "points possible" in map(str.casefold, cells)]


def last_modified(export: Export, column: int) -> list[int]:
    """Return Moodle's column "Last modified (grade)" in any language, if the export has one.

    Any table may have such a header, so this one must also have Moodle's maximum or scale, or
    start with identifiers such as "Participant 71".
    """
    known = (MOODLE_MAXIMUM | MOODLE_SCALE).intersection(map(normalize, export.header))
    numbered = all(re.fullmatch(r"\D{3,}\d+", cells[0]) for cells in export.body.values())
    if not (known or (numbered and 0 not in export.layout.names)):
        return []
    ending = f"({export.header[column]})".casefold()
    return [i for i, title in enumerate(export.header) if title.casefold().endswith(ending)]


def stated_maximum(export: Export, column: int) -> str:
    """Return the column's maximum as it is written, or "" if the export has none.

    A column is refused if the system needs its cells as they are, or would not read them as points.
    """
    title, titles = export.header[column], list(map(normalize, export.header))
    maximum = "".join(export.body[n][column] for n in points_possible(export)[:1])
    beside = [i for i, x in enumerate(titles) if x in MOODLE_MAXIMUM | MOODLE_SCALE]
    worksheet, scale = bool(beside and MOODLE_GRADE.intersection(titles)), False
    if found := IN_HEADER.search(title):
        maximum = found[1] or found[2]
    elif last_modified(export, column) or (worksheet and titles[column] in MOODLE_GRADE):
        at = beside[0] if beside else (column + 1) % len(titles)
        maximum = next((cells[at] for cells in export.body.values() if cells[at]), "")
        scale = titles[at] in MOODLE_SCALE or "\n" in maximum  # its values stand one to a line
    own = [cells[column] for cells in export.body.values()]
    words = [x for x in own if x.casefold() not in (*NO_MARK, *NOT_DUE) and not parse_answer(x)]
    if column in export.layout.identifying:
        why = "it says who each student is"
    elif NOT_POINTS.search(title):
        why = "the system computes it, or does not show it as points"
    elif scale:
        why = "the assignment is graded on a scale. Set its grade type to points, and export again"
    elif maximum and not any(0 <= x < math.inf for x in parse_answer(maximum)):
        why = f"in place of a maximum it has {maximum!r:.40}"
    elif worksheet and titles[column] not in MOODLE_GRADE:
        why = "Moodle reads them only from its column of grades"
    elif not maximum and len(words) > len(own) / 2:
        why = f"it holds text, such as {words[0]!r:.40}"
    else:
        return maximum
    raise ParameterError(f"the column {title!r:.80} cannot take the marks, because {why}")


def why_closed(export: Export, row: int, column: int) -> str:
    """Return why the system takes no mark in this cell, or "" if it takes one."""
    for title, cell in zip(export.header, export.body[row], strict=False):
        if cell.casefold() in ("no", "nein", "non") and MOODLE_CHANGEABLE.search(title.casefold()):
            return "her grade cannot be changed"
    return NOT_DUE.get(export.body[row][column].casefold(), "")


def columns_to_upload(export: Export, column: int) -> list[int]:
    """Return the columns that an upload may have, or none if the table is no course system's."""
    header, titles = export.header, list(map(normalize, export.header))
    graded = [i for i, title in enumerate(header) if ADDITIONS.search(title)]
    modified = last_modified(export, column)
    if not (graded or modified or any(map(OF_A_SYSTEM.search, header))):
        return []
    kept = export.layout.identifying.difference(graded)
    if "id" in titles and {"student", "lastname"}.intersection(titles):
        if "section" not in titles:
            note("Canvas rejects a file without its column Section, which this export has lost")
        kept = {i for i, title in enumerate(titles) if title in CANVAS}
    elif "end of line indicator" in titles:  # Brightspace asks for no names and no emails
        kept = {*export.layout.id_columns, titles.index("end of line indicator")}
    elif re.search(r"\|\d+$", header[column]):  # Blackboard's username is third, in any language
        kept.update(range(min(3, *graded)))
    elif modified:  # and Moodle's identifier is first
        kept.update([0, *modified])
    return sorted({*kept, column})
