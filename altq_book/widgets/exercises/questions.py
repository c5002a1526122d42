"""Define an exercise's self-check questions, and mark a reader's answers to them.

A live kernel and Python in the page both call `mark_answer`, so it uses only the standard library.
"""

import ast
import inspect
import linecache
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import permutations
from numbers import Integral
from types import FrameType
from typing import Any

from altq.core.formatting import pluralize, short
from altq.core.validation import ParameterError, check_integer, check_number, from_numpy

from ...parameters.parse_values import format_value
from ...parameters.typed_answers import SUPERSCRIPT, Answer, is_certain, parse_answer
from .arithmetic import NoValue, evaluate

CHECKED = "altq_checked"  # in the metadata of an output that is a question
UNREADABLE = "That is not a number that can be read. Type one such as 0.25, 1/4 or (1 - 0.5)^2."
ZERO = re.compile(r"(?i)\s*(zero|none|nothing|nil|nought|nobody|no[ -]one)( at all| of them)?\b")
#: Stored editions have these questions with two mistakes of one value, and must still build.
RELEASED_CLASHES = {"At the desk the thresholds meet when r exceeds how many euros?"}


@dataclass(frozen=True)
class Question:
    """A question that a reader answers in the page: by one of its `options`, or else a number."""

    text: str
    hint: str
    #: The right option, or the right number as text, since JSON has no infinity.
    answer: str
    #: Pairs of a wrong answer, in the same form, and what to say to it.
    mistakes: list[tuple[str, str]]
    options: list[str]
    digits: int | None
    percent: bool
    #: The text of the question that this one replaces, under which answers may have been saved.
    formerly: str = ""

    @property
    def terms(self) -> str:
        """The tolerance, in words."""
        digits = f"to {pluralize(self.digits, 'significant digit')}" if self.digits else "exactly"
        return f"In per cent, {digits}." if self.percent else f"{digits.capitalize()}."


def make_question(
    text: str, answer: Any, hint: str, digits: Any, percent: bool, mistakes: Mapping[Any, str]
) -> Question:
    """Check the arguments of `altq.notebook.check`, and return the Question that they describe."""
    answer = from_numpy(answer)
    if isinstance(answer, bool):
        answer = {"yes": answer, "no": not answer}
    if not isinstance(answer, Mapping):
        exact = digits is None or isinstance(answer, Integral)
        digits = None if exact else check_integer("digits", digits, 1, 9)
        usual = [
            (format_value(check_number("a mistake", x)), str(why)) for x, why in mistakes.items()
        ]
        return Question(
            text, hint, format_value(check_number("the answer", answer)), usual, [], digits, percent
        )
    right = [str(option) for option, holds in answer.items() if holds]
    if len(right) != 1 or len(answer) < 2:
        raise ParameterError(
            f"{text!r:.60} needs two or more options of which exactly one is true, "
            f"but has {len(answer)} with {len(right)} true"
        )
    for option in mistakes:
        if answer.get(option, True):
            raise ParameterError(f"{option!r:.60} is not a wrong option of {text!r:.60}")
    usual = [(str(option), str(why)) for option, why in mistakes.items()]
    return Question(text, hint, right[0], usual, list(map(str, answer)), None, False)


def check_mistakes(q: Question, caller: FrameType) -> None:
    """Refuse two mistakes that no answer tells apart, since one would get the other's hint.

    A dict keeps only one of two equal keys, so those are counted in the text of the `caller`.
    """
    at, written = inspect.getframeinfo(caller, 0).positions, 0
    for call in ast.walk(ast.parse("".join(linecache.getlines(caller.f_code.co_filename)))):
        if isinstance(call, ast.Call) and at and call.end_lineno == at.end_lineno:
            given = [x.value for x in call.keywords if x.arg == "mistakes"]
            written += sum(
                len(list(filter(None, x.keys))) for x in given if isinstance(x, ast.Dict)
            )
    close = not q.options and any(
        why != other and Answer("", a, "", q.digits, 1).accepts(float(b))
        for (a, why), (b, other) in permutations(q.mistakes, 2)
    )
    if (close or written > len(q.mistakes)) and q.text not in RELEASED_CLASHES:
        raise ParameterError(
            f"two mistakes of {q.text!r:.80} have the same value, so one would get the other's "
            "hint: leave one out, or give them one hint"
        )


def mark_answer(question: Mapping[str, Any], typed: str) -> dict[str, Any]:
    """Mark a typed answer. Returns whether it is "right", and under "said" the feedback.

    "right" is None if the answer cannot be read as a number.
    """
    q = Question(**question)
    if q.options:
        if typed == q.answer:
            return {"right": True, "said": "Right."}
        return {"right": False, "said": f"Not yet. {dict(q.mistakes).get(typed, q.hint)}"}
    typed = "0" + typed[zero.end() :] if (zero := ZERO.match(typed)) else typed
    found, worked = parse_answer(typed), None
    # `parse_answer` would take the power in 2^-1 for a unit, as in "2 h^-1".
    if not found or "^" in typed or SUPERSCRIPT.search(typed):
        try:
            worked = evaluate(typed)
        except NoValue as error:
            return {"right": None, "said": str(error)}
        found = found if worked is None else [worked]
    if not found:
        return {"right": None, "said": UNREADABLE}
    if q.percent and not re.search(r"(?i)[%％]|per ?cent", typed):
        found = [x / 100 for x in found]
    right = Answer("", q.answer, "", q.digits, 1)
    if any(map(right.accepts, found)):
        return {"right": True, "said": f"Right: {_shown(q, float(q.answer))}."}
    if worked is None and not is_certain(typed):
        return {"right": None, "said": "That could be read in several ways. Type the number alone."}
    result = "" if worked is None else f"That comes to {_shown(q, found[0])}. "
    return {"right": False, "said": f"Not yet. {result}{_advice(q, right, found)}"}


def _shown(q: Question, number: float) -> str:
    value = float(f"{number * (100 if q.percent else 1):.12g}")
    return short(round(value, 12), max(q.digits or 9, 4)) + "%" * q.percent


def _advice(q: Question, right: Answer, found: list[float]) -> str:
    """Return the feedback on a wrong number.

    That is the author's text for a usual mistake, or else ours for a slip, or else the hint.
    """
    for value, why in q.mistakes:
        if any(map(replace(right, value=value).accepts, found)):
            return why
    if any(right.accepts(-x) for x in found):
        return "The size is right, but check the sign."
    if any(right.accepts(100 * x) or right.accepts(x / 100) for x in found):
        return "That is off by a factor of 100. Is it a share or a percentage?"
    if q.digits and q.digits > 1 and any(map(replace(right, digits=q.digits - 1).accepts, found)):
        return f"That is close, but {q.digits} significant digits must be right."
    return q.hint
