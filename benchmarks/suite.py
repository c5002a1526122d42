"""The time of the tests, as a multiple of one build of the book."""

import subprocess
import sys
import tempfile
import time

from .timing import report


def seconds(*command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def tests() -> None:
    seconds("make", ".venv/dev-installed")  # installing is not what is measured
    with tempfile.TemporaryDirectory() as out:
        build = seconds(sys.executable, "-m", "altq", "build", "--out", out)
    for target in ("quick", "test"):
        took = seconds("make", target)
        report(f"make {target} against altq build", f"time {took / build:.1f}", took, build)
