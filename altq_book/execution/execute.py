"""Executing notebooks, as many at once as there are cores. Every command does it through here.

Each core gets a thread, which takes one job after another and runs it in a kernel. The main thread
receives the results, and ends all the kernels if anything goes wrong.
"""

import json
import os
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from queue import Empty, Queue
from typing import Any, NamedTuple

from ..messages import note
from ..outputs import DRAWING, EXPORT
from ..parameters.cells.injected_cell import VALUES_READ_FILE
from .interrupts import deferred_interrupts
from .kernel_process import ENDED_EARLY, CellFailed, Kernel, event_loop

ENVIRONMENT = {
    "PYTHONUTF8": "1",
    "OPENBLAS_NUM_THREADS": "1",  # the notebooks already fill the cores
    "OMP_NUM_THREADS": "1",
}
FILES_PER_KERNEL = 36  # on macOS, which allows 256 in all. One such share is kept for other files
POLL = 0.05  # seconds between two looks for a signal


class Job(NamedTuple):
    """One notebook to execute."""

    label: str
    document: Any  # the notebook, with its values already in it
    folder: Path  # the current folder of its code
    export: Path | None = None  # a folder in which its figures and their data are saved
    timeout: int | None = None  # the seconds that one cell may take
    drawing: Mapping[str, Any] | None = None  # the options for `Plot.figure`


class Result(NamedTuple):
    """What came of a job."""

    label: str
    document: Any  # the executed notebook, or None if it failed
    error: str  # why it failed, or ""
    read: dict[str, Any]  # the values of its first call of `altq.notebook.read`
    seconds: float

    @property
    def ended_early(self) -> str:
        """A sentence that says where `sys.exit` ended the notebook, or "" if it did not."""
        cells = self.document.cells if self.document else []
        outputs = (output for cell in cells for output in cell.get("outputs", []))
        return "".join(x.get("metadata", {}).get(ENDED_EARLY, "") for x in outputs)


def cores() -> int:
    """How many notebooks to execute at once: one for each core, if enough files may be open."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    files = os.sysconf("SC_OPEN_MAX") if hasattr(os, "sysconf") else -1  # -1 for no limit
    return min(count or 1, 8, max(files // FILES_PER_KERNEL - 1, 1) if files > 0 else 8)


def execute(
    jobs: Sequence[Job], receive: Callable[[Result], None], reuse_kernels: bool = False
) -> None:
    """Execute the jobs, and call `receive` with each result. It can raise to stop the others.

    Each job gets a new kernel, unless `reuse_kernels` is set. That is for many runs of one short
    notebook, which take less time than starting a kernel and importing altq. Such jobs must all
    have the same `export`.
    """
    waiting = deque(jobs)
    results: Queue[Result] = Queue()  # after a signal, a SimpleQueue can wait past its timeout
    kernels = [Kernel() for _ in range(min(cores(), len(jobs)))]
    with deferred_interrupts() as interrupts, ThreadPoolExecutor(cores()) as pool:
        workers = [pool.submit(_work, k, waiting, results, reuse_kernels) for k in kernels]
        try:
            remaining = len(jobs)
            while remaining and not interrupts:
                try:
                    result = results.get(timeout=POLL)
                except Empty:
                    for worker in wait(workers, timeout=0).done:
                        worker.result()  # raises whatever ended it
                else:
                    remaining -= 1
                    if result.ended_early:
                        note(f"{result.label}: {result.ended_early}")
                    receive(result)
        finally:
            waiting.clear()
            while wait(workers, timeout=POLL).not_done:  # one may be starting a kernel just now
                for kernel in kernels:
                    kernel.kill()


def _work(kernel: Kernel, waiting: deque[Job], results: Queue[Result], reuse: bool) -> None:
    """Run jobs in one kernel after another, until none is waiting."""
    with event_loop(), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            for job in _take(waiting):
                result = _run(job, kernel, Path(scratch, "values.json"))
                if result.error or not reuse:
                    kernel.stop(now=bool(result.error))
                results.put(result)
        finally:
            kernel.stop(now=True)


def _take(waiting: deque[Job]) -> Iterator[Job]:
    with suppress(IndexError):
        while True:
            yield waiting.popleft()


def _run(job: Job, kernel: Kernel, values_file: Path) -> Result:
    began = time.monotonic()
    values_file.unlink(missing_ok=True)
    if kernel.client:
        kernel.reset(job.folder)
    else:
        own = {EXPORT: str(job.export or ""), VALUES_READ_FILE: str(values_file)}
        kernel.start(job.folder, ENVIRONMENT | own | {DRAWING: json.dumps(job.drawing or {})})
    try:
        document, error = kernel.run(job.document, job.timeout), ""
    except CellFailed as failure:
        document, error = None, str(failure)
    read = json.loads(values_file.read_text()) if not error and values_file.exists() else {}
    return Result(job.label, document, error, read, time.monotonic() - began)
