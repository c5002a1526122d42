"""Choose among a student's attempts, as `altq mark --keep` asks."""

from datetime import datetime
from typing import Any

from ..collecting.handins import HandIn
from .judge_answers import Verdict, possible_points, total_points

Attempt = tuple[HandIn, list[Verdict]]


def choose_attempt(attempts: list[Attempt], keep: str | None) -> list[Attempt]:
    """Return the files of the latest or the best attempt, or all if that cannot be told.

    Only a date in a name makes a file an attempt, since a file's own date does not survive a
    download. Files that may be from two namesakes are not one student's attempts.
    """
    dates = [handin.upload.date for handin, _ in attempts]
    uploaders = {x.upload.id for x, _ in attempts if x.upload.id}
    if not keep or not (all if keep == "latest" else any)(dates) or len(uploaders) > 1:
        return attempts

    def rank(attempt: Attempt) -> tuple[Any, ...]:
        # An attempt with answers to check may yet be the best, and then the teacher must see it.
        worth = (possible_points(attempt[1]), total_points(attempt[1])) if keep == "best" else ()
        return *worth, attempt[0].upload.date or datetime.min

    chosen = max(attempts, key=rank)[0].upload.date
    return [attempt for attempt in attempts if attempt[0].upload.date == chosen]
