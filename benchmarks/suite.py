"""The cost of `make test` and of `.ci/run` in a fresh clone, as multiples of one build."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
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


@contextmanager
def fresh_clone() -> Iterator[str]:
    """A folder with what is committed, and with nothing installed."""
    with tempfile.TemporaryDirectory() as clone:
        seconds("git", "clone", "-q", str(Path(__file__).parents[1]), clone)
        yield clone


def tests() -> None:
    """`make test` comes first, so it pays for installing everything, and the build does not."""
    with fresh_clone() as clone:
        test, build, quick = (
            cpu_and_clock("make", "-C", clone, target) for target in ("test", "book", "quick")
        )
    for name, cost in (("make test with its set-up", test), ("make quick", quick)):
        for kind, ours, theirs in zip(("CPU", "clock"), cost, build, strict=True):
            report(f"{name} against a build", f"{kind} time {ours / theirs:.2f}", ours, theirs)


def ci() -> None:
    """Only the clock counts here, since CPU time would miss some of the browsers' processes."""
    with fresh_clone() as clone:
        ours, build = seconds(f"{clone}/.ci/run"), seconds("make", "-C", clone, "book")
    report(".ci/run with its set-up against a build", f"clock time {ours / build:.2f}", ours, build)
