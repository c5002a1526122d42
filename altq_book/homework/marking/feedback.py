"""Write each student's page of feedback: her answers, the right ones, and her worked solutions.

The solutions come from her key, so marking runs no notebook. The page never names a classmate.
"""

import html
import re
from pathlib import Path

from altq.core.formatting import short

from ...documents.markdown_escape import without_markup
from ...results.folders import filesystem_name
from ..answer_keys import MARKED_LINE, Key, read_key
from .judge_answers import Verdict, right_value
from .marks import Result

STYLE = "".join(
    (Path(__file__).parents[2] / name).read_text(encoding="utf-8")
    for name in ("documents/html_export.css", "homework/marking/static/feedback.css")
)
OUTCOMES = {
    "right": "✓ Right",
    "wrong": "✗ Not right",
    "blank": "✗ Blank",
    "check": "? To be checked",
}
WHY_NO_MARK = {
    "repeated": "You handed in several files whose answers earn different marks, and your teacher "
    "has not yet chosen one.",
    "mismatch": "The file that you handed in has the code of another handout than yours, so its "
    "answers are for other numbers. Please ask your teacher what to do.",
    "unreadable": "No answers to this set could be read in what you handed in. Please ask your "
    "teacher what to do.",
}


def key_of(result: Result, folder: Path) -> Key | None:
    """Return her key from the homework folder, if it is still there."""
    return read_key(folder / "key" / f"{filesystem_name(result.handout.file)}.html")


def page(result: Result, key: Key | None) -> str:
    """Return the HTML of a student's feedback, which needs no network and no other file."""
    answers = result.handout.answers
    verdicts = result.verdicts or [Verdict(answer, [], "") for answer in answers]
    labels = [html.escape(without_markup(answer.label)) for answer in answers]
    title, worked = f"Feedback: {key.title if key else 'Homework'}", ""
    if key:
        worked = key.body
        if len(key.labels) == len(answers):
            labels, remaining = key.labels, iter(verdicts)
            worked = MARKED_LINE.sub(lambda line: _line(line[1], next(remaining)), worked)
        worked = f"<h2>The problems, worked with your numbers</h2>\n{worked}"
    rows = "\n".join(map(_row, labels, verdicts))
    return f"""<!doctype html>
<html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{re.sub(r"<.*?>", "", title)}</title><style>\n{STYLE}</style>
<main><h1>{title}</h1>
<p>For <strong>{html.escape(str(result.handout.student))}</strong></p>
{_summary(result)}
<table class="answers" tabindex="0"><thead><tr><th>Question</th><th>Your answer</th>
<th>Right answer</th><th>Points</th></tr></thead><tbody>\n{rows}\n</tbody></table>
{worked}</main></html>
"""


def _summary(result: Result) -> str:
    if not result.marked_file:
        return f'<p class="total">You have no mark yet.</p><p>{WHY_NO_MARK[result.status]}</p>'
    total = f"{short(result.total)} of {short(result.out_of)} points"
    text = "These points are for your numbers alone, and not for your reasoning."
    if result.status == "check":
        total += " so far"
        text += " Not every answer could be read as one number, so your teacher will check those."
    if any(x.outcome == "wrong" for x in result.verdicts):
        text += " An answer is right if it agrees with ours to the digits that were asked for."
    if result.files[1:]:
        file = html.escape(result.marked_file.name.rpartition("/")[2])
        text += f" Of your files, <code>{file}</code> was marked."
    return f'<p class="total">You have {total}.</p><p>{text}</p>'


def _row(label: str, x: Verdict) -> str:
    points = f"{short(x.points)} of {short(x.answer.points)}" if x.outcome else "—"
    outcome = f'<small class="{x.outcome}">{OUTCOMES[x.outcome]}</small>' if x.outcome else ""
    return (
        f'<tr><th scope="row">{label}</th><td>{_typed(x) or "—"}{outcome}</td>'
        f"<td>{right_value(x.answer)}</td><td>{points}</td></tr>"
    )


def _line(label: str, x: Verdict) -> str:
    """Return what ends a worked solution: the right answer, and hers beside it."""
    own = f" You wrote {_typed(x)}." if x.typed else ""
    outcome = f' <strong class="{x.outcome}">{OUTCOMES[x.outcome]}</strong>' if x.outcome else ""
    right = f"<strong>{right_value(x.answer)}</strong>"
    return f'<p class="verdict">{label} = {right}.{own}{outcome}</p>'


def _typed(x: Verdict) -> str:
    return " and ".join(f"<code>{html.escape(text[:200])}</code>" for text in x.typed[:10])
