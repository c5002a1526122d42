"""Mark the hand-ins, and make a row of the sheet for each student, whatever she handed in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..inputs.typed_answers import Answer, parse_answer
from .assigned_variants import Handout
from .class_list.header_words import words
from .handins import HandIn


@dataclass(frozen=True)
class Result:
    """One student's marks."""

    handout: Handout
    #: "marked", "repeated", "missing", "unreadable", or "no form" if her handout has no boxes.
    status: str
    files: list[HandIn]
    points: dict[str, float]  # for each answer; empty unless the status is "marked"
    remarks: list[str]

    def row(self, names: Sequence[str]) -> dict[str, Any]:
        """Her row of the sheet, with a column for each of these answers."""
        student = self.handout.student
        return {
            "id": student.id,
            "email": student.email,
            "name": student.name,
            "total": round(sum(self.points.values()), 9) if self.points else "",
            "out of": round(sum(answer.points for answer in self.handout.answers), 9),
            "status": self.status,
            **{f"{name} mark": self.points.get(name, "") for name in names},
            "files": ", ".join(handin.name for handin in self.files),
            "remarks": " ".join(self.remarks),
        }


def mark(
    handouts: Sequence[Handout], handins: Sequence[HandIn]
) -> tuple[list[Result], list[HandIn]]:
    """Mark the hand-ins. Returns each student's result, and the files that could not be marked."""
    codes = {handout.code for handout in handouts}
    foreign = "it answers a handout that is not in this folder, perhaps one of another seed"
    files = [x if x.fault or x.code in codes else replace(x, fault=foreign) for x in handins]
    bad = [handin for handin in files if handin.fault]
    owners = [(_guess_owner(handin, handouts), handin) for handin in bad]
    results = []
    for handout in handouts:
        if good := [x for x in files if x.code == handout.code]:
            results.append(_mark_student(handout, good))
            continue
        own = [handin for owner, handin in owners if owner is handout]
        status = "no form" if not handout.answers else "unreadable" if own else "missing"
        results.append(Result(handout, status, own, {}, [f"{x.name}: {x.fault}." for x in own]))
    return results, bad


def _guess_owner(handin: HandIn, handouts: Sequence[Handout]) -> Handout | None:
    """Guess from an unreadable file's name which handout it answers."""
    name = "-".join(words(handin.name.casefold())).replace("answers-", "set-") + "-"
    fitting = [handout for handout in handouts if f"{handout.file}-" in name]
    return max(fitting, key=lambda x: len(x.file), default=None)


def _mark_student(handout: Handout, files: list[HandIn]) -> Result:
    """Mark the files that one student handed in.

    Files whose marks differ get none: their dates do not survive a download, so none is the last.
    """
    filled = [handin for handin in files if handin.typed] or files[:1]
    judged = [{x.name: _mark_answer(x, handin) for x in handout.answers} for handin in filled]
    points = [{name: worth for name, (worth, _) in verdicts.items()} for verdicts in judged]
    if any(other != points[0] for other in points):
        totals = [f"{x.name} has {sum(p.values()):g}" for x, p in zip(filled, points, strict=True)]
        return Result(handout, "repeated", files, {}, [f"Keep one: {', '.join(totals)}."])
    return Result(handout, "marked", files, points[0], [x for _, x in judged[0].values() if x])


def _mark_answer(answer: Answer, handin: HandIn) -> tuple[float, str]:
    """The points for one answer, and a remark if they are lost."""
    typed = list(dict.fromkeys(handin.typed.get(answer.name.lower(), [])))
    if not typed:
        return 0, f"{answer.name} is blank."
    if len(typed) > 1:
        return 0, f"{answer.name} is given more than once."
    if any(map(answer.accepts, parse_answer(typed[0]))):
        return answer.points, ""
    verdict = "wrong" if parse_answer(typed[0]) else "not a number"
    return 0, f"{answer.name} = “{typed[0][:60]}” is {verdict}."
