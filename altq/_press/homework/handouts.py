"""What a student is given."""

import re
from typing import Any


def file_names(students: list[str]) -> list[str]:
    """Letters and digits only, with a number added where two would be the same."""
    names: list[str] = []
    for student in students:
        stem = "set-" + "-".join(re.findall(r"[^\W_]+", student.casefold()))[:50]
        options = (stem, *(f"{stem}-{n}" for n in range(2, len(students) + 2)))
        names.append(next(name for name in options if name not in names))
    return names


def without_solutions(cells: list[Any]) -> list[Any]:
    """The cells, less all that lies between the start and the end of a solution."""
    kept, inside = [], False
    for cell in cells:
        inside = inside or "{solution-start}" in cell.source
        if not inside:
            kept.append(cell)
        elif end := re.search(r"\{solution-end\}\s*[:`]+\s*", cell.source):
            inside, cell.source = False, cell.source[end.end() :]
            if cell.source:
                kept.append(cell)
    return kept
