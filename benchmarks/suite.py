"""The cost of `make test` in a fresh clone, as a multiple of one build of the book."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from .timing import report


def seconds(*command: str) -> float:
    """The time on the clock that a command takes."""
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def cpu_and_clock(*command: str) -> tuple[float, float]:
    """The CPU time of a command and all the processes that it starts, and its time on the clock."""
    before, clock, after = os.times(), seconds(*command), os.times()
    user = after.children_user - before.children_user
    return user + after.children_system - before.children_system, clock


def tests() -> None:
    """`make test` comes first, so it pays for installing everything, and the build does not."""
    with tempfile.TemporaryDirectory() as clone:
        seconds("git", "clone", "-q", str(Path(__file__).parents[1]), clone)
        test, build, quick = (
            cpu_and_clock("make", "-C", clone, target) for target in ("test", "book", "quick")
        )
    for name, cost in (("make test with its set-up", test), ("make quick", quick)):
        for kind, ours, theirs in zip(("CPU", "clock"), cost, build, strict=True):
            report(f"{name} against a build", f"{kind} time {ours / theirs:.2f}", ours, theirs)
