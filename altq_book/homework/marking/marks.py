"""Decide which files are each student's own, mark them, and make her row of the sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from altq.core.formatting import listed

from ..collecting.handins import HandIn
from ..record import Handout
from .attempts import choose_attempt
from .judge_answers import Verdict, judge, possible_points, total_points

FOREIGN = "it answers another set, or one of another seed: its code is not in this folder"


@dataclass
class Result:
    """One student's marks."""

    handout: Handout
    #: "marked", "check", "repeated", "mismatch", "unreadable", "missing" or "no form". The
    #: teacher's page of the book says what each means.
    status: str
    files: list[HandIn]  # all that she handed in
    verdicts: list[Verdict] = field(default_factory=list)  # only if "marked" or "check"
    marked_file: HandIn | None = None
    #: What the teacher should know about her files, each under the heading that reports it.
    notes: list[tuple[str, str]] = field(default_factory=list)

    @property
    def total(self) -> float:
        """The points that she has earned."""
        return total_points(self.verdicts)

    @property
    def out_of(self) -> float:
        """The points that her handout offers."""
        return round(sum(answer.points for answer in self.handout.answers), 9)

    def row(self, names: Sequence[str]) -> dict[str, Any]:
        """Her row of the sheet, with a column for each of these answers."""
        student, points = self.handout.student, {x.answer.name: x.points for x in self.verdicts}
        remarks = [text for _, text in self.notes] + [x.remark for x in self.verdicts if x.remark]
        return {
            "id": student.id,
            "email": student.email,
            "name": student.name,
            "total": self.total if self.verdicts else "",
            "out of": self.out_of,
            "status": self.status,
            **{f"{name} mark": points.get(name, "") for name in names},
            "files": ", ".join(handin.name for handin in self.files),
            "remarks": " ".join(remarks),
        }


def mark(
    handouts: Sequence[Handout], handins: Sequence[HandIn], keep: str | None = None
) -> tuple[list[Result], list[HandIn]]:
    """Mark the hand-ins. Returns each student's result, and the files that are nobody's.

    `keep` is "latest" or "best", to choose among a student's dated attempts.
    """
    results = {handout.code: Result(handout, "missing", []) for handout in handouts}
    unclaimed = []
    for handin in handins:
        if not (handin.fault or handin.code in results):
            handin = replace(handin, fault=FOREIGN)
        if owner := _owner(handin, results):
            owner.files.append(handin)
        elif handin.fault:
            unclaimed.append(handin)
        else:
            fault = f"its path fits several students, {_whose(handin, results)}"
            unclaimed.append(replace(handin, fault=fault))
    for result in results.values():
        _mark_student(result, _markable(result, results), keep)
        if not result.files:
            _note_related_files(result, handins, unclaimed)
    return list(results.values()), unclaimed


def _note_related_files(
    result: Result, handins: Sequence[HandIn], unclaimed: Sequence[HandIn]
) -> None:
    """Note the files that may explain why a student has none."""
    for x in handins:
        if x.code == result.handout.code:
            text = f"A file with this handout's code came from another student: {x.name}."
            result.notes.append(("Missing", text))
    for x in unclaimed:
        if result.handout in x.upload.handouts:
            text = f"This student or a namesake uploaded {x.name}, which could not be marked."
            result.notes.append(("Missing", text))


def _owner(handin: HandIn, results: dict[str, Result]) -> Result | None:
    """Return the result of the student who handed in a file, if that can be told.

    Its path counts. Where that names nobody in the class, or several, the file's code does.
    """
    codes = [handout.code for handout in handin.upload.handouts]
    if len(codes) == 1:
        return results[codes[0]]
    return None if handin.fault or (codes and handin.code not in codes) else results[handin.code]


def _whose(handin: HandIn, results: dict[str, Result]) -> str:
    return f"but it has the code of the handout for {results[handin.code].handout.student}"


def _markable(result: Result, results: dict[str, Result]) -> list[HandIn]:
    """Return those of her files that answer her own handout, and note what is odd about any."""
    own = [x for x in result.files if x.code == result.handout.code]
    confirmed = any(x.upload.handouts for x in own)
    markable = []
    for x in result.files:
        stranger = x.upload.system and not x.upload.handouts
        doubt = f"The uploader, {x.upload}, matches {'nobody' if stranger else 'several students'}."
        if x.upload.late:
            result.notes.append(("Late", f"Canvas says that {x.name} was late."))
        if x.fault:
            result.notes.append(("Unreadable", f"{x.name}: {x.fault}."))
        elif x not in own:
            text = f"This student uploaded {x.name}, {_whose(x, results)}, so it earns no mark."
            result.notes.append(("Mismatch", text))
        elif stranger and confirmed:
            text = f"{doubt} The student's own upload counts, and {x.name} is passed over."
            result.notes.append(("Uploader not confirmed", text))
        else:
            if stranger or x.upload.handouts[1:]:
                text = f"{doubt} So the code alone says whose {x.name} is."
                result.notes.append(("Uploader not confirmed", text))
            markable.append(x)
    return markable


def _mark_student(result: Result, files: list[HandIn], keep: str | None) -> None:
    """Set her status, and her verdicts if one file can be chosen or all earn the same marks."""
    if not result.handout.answers:
        result.status = "no form"
        return
    filled = [x for x in files if x.typed or x.other_lines]
    others = [x for x in result.files if x not in files]
    if others and not filled:  # an empty form is worth 0 only if she handed in nothing else
        result.status = "unreadable" if all(x.fault for x in others) else "mismatch"
        return
    if not files:
        return
    attempts = [(x, judge(result.handout.answers, x)) for x in filled or files[:1]]
    totals = ", ".join(f"{x.name} has {total_points(verdicts):g}" for x, verdicts in attempts)
    kept = choose_attempt(attempts, keep)
    if len({tuple(x.points for x in verdicts) for _, verdicts in kept}) > 1:
        result.status = "repeated"
        result.notes.append(("Repeated", f"Keep one: {totals}."))
        return
    result.marked_file, result.verdicts = max(kept, key=lambda attempt: possible_points(attempt[1]))
    result.status = "check" if any(x.outcome == "check" for x in result.verdicts) else "marked"
    if len(kept) < len(attempts):
        text = f"The {keep} attempt was kept, {result.marked_file.name}, of these: {totals}."
        result.notes.append(("Repeated", text))
    elif files[1:]:
        text = f"These files do not conflict: {listed([x.name for x in files])}."
        result.notes.append(("Repeated", text))
