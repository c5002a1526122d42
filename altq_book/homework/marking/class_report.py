"""What `altq mark` prints: the students who need the teacher's attention, and how the class did."""

from collections.abc import Mapping, Sequence

from altq.core.formatting import pluralize, short

from ..collecting.handins import HandIn
from .marks import Result

HEADINGS = (
    *("Missing", "No form", "Late", "Uploader not confirmed", "Repeated"),
    *("Mismatch", "Check", "Unreadable"),
)


def attention(results: Sequence[Result], unclaimed: Sequence[HandIn]) -> dict[str, list[str]]:
    """Return the lines to print under each heading."""
    lists: dict[str, list[str]] = {heading: [] for heading in HEADINGS}
    for x in results:
        who = x.handout.student.in_full
        if x.status in ("missing", "no form") and not x.notes:
            lists[x.status.capitalize()].append(who)
        for heading, text in x.notes:
            lists[heading].append(f"{who} {'is marked' if x.verdicts else 'has no mark'}. {text}")
        if x.status == "check":
            doubts = " ".join(v.remark for v in x.verdicts if v.outcome == "check")
            lists["Check"].append(
                f"{who} has {short(x.total)} of {short(x.out_of)} so far. {doubts}"
            )
    lists["Unreadable"] += [f"{handin.name}: {handin.fault}." for handin in unclaimed]
    return lists


def shares_right(results: Sequence[Result]) -> dict[str, list[str]]:
    """Return, under one heading, a line for each question with the share who got it right."""
    right: dict[str, list[bool]] = {}
    for verdict in (verdict for x in results for verdict in x.verdicts):
        right.setdefault(verdict.answer.name, []).append(verdict.outcome == "right")
    width = max(map(len, right), default=0)
    marked = pluralize(sum(bool(x.verdicts) for x in results), "student")
    return {
        f"Right, among the {marked} whose answers were read": [
            f"{name:{width}}  {sum(x) / len(x):4.0%}  ({sum(x)} of {len(x)})"
            for name, x in right.items()
        ]
    }


def print_lists(lists: Mapping[str, Sequence[str]]) -> None:
    """Print each list that is not empty, under its heading."""
    for heading, lines in lists.items():
        if lines:
            print(f"{heading}:", *(f"  {_printable(line)}" for line in lines), sep="\n")


def _printable(line: str) -> str:
    """Replace the unprintable characters in a line.

    A student chooses her file's name, and a terminal obeys control characters.
    """
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in line)
