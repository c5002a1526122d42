"""Judge each answer of one hand-in: right, wrong, blank, or for the teacher to check."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...parameters.typed_answers import Answer, is_certain, parse_answer
from ..collecting.handins import HandIn

NO_ANSWER = re.compile(r"(?i)[?.…_—–-]*|n/a")
NUMBER = re.compile(r"[−-]?\d+(?:[.,]\d+)?")


@dataclass(frozen=True)
class Verdict:
    """What became of one answer."""

    answer: Answer
    typed: list[str]  # more than one text, if she gave the answer more than once
    outcome: str  # "right", "wrong", "blank" or "check"
    remark: str = ""  # why it is not right, for the teacher

    @property
    def points(self) -> float:
        """The points that it has earned. One that is to be checked has none yet."""
        return self.answer.points if self.outcome == "right" else 0


def judge(answers: Sequence[Answer], handin: HandIn) -> list[Verdict]:
    """Return the verdict on each of a handout's answers."""
    known = {answer.name.lower() for answer in answers}
    unused = handin.other_lines + [
        f"{name} = {typed[0]}"
        for name, typed in handin.typed.items()
        if name not in known and _readings(typed[0])
    ]
    return [_judge(x, handin.typed.get(x.name.lower(), []), unused) for x in answers]


def _judge(answer: Answer, given: list[str], unused: list[str]) -> Verdict:
    """`unused` has the file's lines with numbers that were not taken for any answer."""
    name, typed = answer.name, [x for x in dict.fromkeys(given) if not NO_ANSWER.fullmatch(x)]
    if not typed and unused:  # she may have misspelt the name, or put the number below it
        remark = f"{name} is blank, but the line “{unused[0][:60]}” was not understood."
        return Verdict(answer, typed, "check", remark)
    if not typed:
        return Verdict(answer, typed, "blank", f"{name} is blank.")
    outcomes = {_outcome(answer, text) for text in typed}
    if outcomes == {"right"}:
        return Verdict(answer, typed, "right")
    quoted = f"{name} = " + " and ".join(f"“{text[:60]}”" for text in typed[:3])
    if outcomes == {"wrong"}:
        return Verdict(answer, typed, "wrong", f"{quoted} is wrong.")
    why = "is given more than once" if typed[1:] else "is not a number that can be read for certain"
    return Verdict(answer, typed, "check", f"{quoted} {why}. It should be {right_value(answer)}.")


def _readings(text: str) -> list[float]:
    return parse_answer(text.partition("#")[0])


def _outcome(answer: Answer, text: str) -> str:
    readings = _readings(text)
    if any(map(answer.accepts, readings)):
        return "right"
    # What follows the last equals sign is read, which in "8.54 at gamma = 0.82" is not her answer.
    before = NUMBER.findall(re.sub(r"[^=≈~]*$", "", text[:200]))
    meant = [x for number in before for x in parse_answer(number)]
    # She may have left out a per cent sign, or put a point between the thousands.
    meant += [x * factor for x in readings for factor in (0.01, 1000)]
    doubtful = not (readings and is_certain(text)) or any(map(answer.accepts, meant))
    return "check" if doubtful else "wrong"


def right_value(answer: Answer) -> str:
    """Return the right answer, to the digits that were asked for."""
    x = float(answer.value)
    text = f"{x:#.{answer.digits}g}".replace(".e", "e") if answer.digits and x else f"{x:.10g}"
    return text.rstrip(".").replace("inf", "∞").replace("-", "−")


def total_points(verdicts: Sequence[Verdict]) -> float:
    """The points that these answers have earned."""
    return round(sum(x.points for x in verdicts), 9)


def possible_points(verdicts: Sequence[Verdict]) -> float:
    """The total if each answer that is to be checked turns out right."""
    return round(sum(x.answer.points for x in verdicts if x.outcome in ("right", "check")), 9)
