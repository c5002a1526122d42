"""Timing two pieces of work against each other."""

import time
import tracemalloc
from collections.abc import Callable

Work = Callable[[], object]


def race(*works: Work, rounds: int = 7) -> list[float]:
    """The best time of each, in seconds. They take turns, so that noise meets them equally."""
    best = [float("inf")] * len(works)
    for _ in range(rounds):
        for i, work in enumerate(works):
            start, calls = time.perf_counter(), 0
            while (elapsed := time.perf_counter() - start) < 0.02:
                work()
                calls += 1
            best[i] = min(best[i], elapsed / calls)
    return best


def peak(work: Work) -> int:
    """The most bytes allocated at once, NumPy's arrays included."""
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def report(work: str, result: str, *seconds: float) -> None:
    """Print one line of results."""
    times = " vs ".join(f"{x * 1e3:,.3g} ms" if x < 1 else f"{x:.2f} s" for x in seconds)
    print(f"{work:64} {result:26} {times}", flush=True)
