"""Execute notebooks with papermill, one process each, as many at once as there are cores."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat
import psutil

from ..inputs.injected_cell import VALUES_READ_FILE
from .interrupts import deferred_interrupts
from .notebook_parameters import Notebook
from .parameterize import inject_values, report_changes, values_read

ENVIRONMENT = {
    "PYTHONUTF8": "1",
    "OPENBLAS_NUM_THREADS": "1",  # the notebooks already fill the cores
    "OMP_NUM_THREADS": "1",
}


@dataclass(frozen=True)
class Job:
    """One notebook to execute."""

    label: str
    notebook: Notebook
    values: Mapping[str, Any]
    output: Path
    export: bool = False  # whether its figures and data are saved beside `output`
    read: dict[str, Any] = field(default_factory=dict)  # once it has run, the values that it read


def cores() -> int:
    """How many notebooks to execute at once."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(count or 1, 8)


def execute(jobs: Sequence[Job], keep_going: bool = False) -> dict[str, str]:
    """Run the jobs, with a line of progress for each. Returns the errors, by label."""
    waiting, finished = list(enumerate(jobs)), 0
    errors: dict[str, str] = {}
    retried: set[Path] = set()
    running: dict[subprocess.Popen, tuple[Job, Path, float]] = {}
    noun = "notebook" if len(jobs) == 1 else "notebooks"
    print(f"Executing {len(jobs)} {noun}", file=sys.stderr, flush=True)
    with (
        deferred_interrupts() as interrupts,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
    ):
        _install_kernel(Path(scratch))
        try:
            while (waiting or running) and (keep_going or not errors) and not interrupts:
                while waiting and len(running) < cores():
                    number, job = waiting.pop(0)
                    log = Path(scratch, f"{number}.log")
                    running[_start(job, log)] = job, log, time.monotonic()
                time.sleep(0.05)
                for process in [p for p in running if p.poll() is not None]:
                    job, log, began = running.pop(process)
                    if process.returncode:
                        error = _error(log)
                        if "before replying to kernel_info" in error and log not in retried:
                            retried.add(log)  # two kernels that start together can pick one port
                            running[_start(job, log)] = job, log, began
                            continue
                        errors[job.label] = error
                    else:
                        _finish(job, log)
                    finished += 1
                    result = "failed" if process.returncode else f"{time.monotonic() - began:.0f} s"
                    print(
                        f"[{finished}/{len(jobs)}] {job.label}: {result}",
                        file=sys.stderr,
                        flush=True,
                    )
        finally:
            for process in running:
                _stop(process)
    return errors


def _stop(process: subprocess.Popen) -> None:
    """End papermill and its kernel, and wait: on Windows a live process holds its folder."""
    family = []
    with suppress(psutil.NoSuchProcess):
        family = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    process.wait()
    for member in family:
        with suppress(psutil.NoSuchProcess):
            member.kill()
    psutil.wait_procs(family, timeout=5)


def _install_kernel(scratch: Path) -> None:
    """A kernel for this very Python, whatever else the user has registered as python3."""
    folder = scratch / "kernels" / "python3"
    folder.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {"argv": argv, "display_name": "Python 3", "language": "python"}
    (folder / "kernel.json").write_text(json.dumps(spec))


def _start(job: Job, log: Path) -> subprocess.Popen:
    job.output.parent.mkdir(parents=True, exist_ok=True)
    # papermill reads braces in a path as a template, so it only ever sees these plain names.
    source = nbformat.v4.writes(inject_values(job.notebook, job.values))
    log.with_suffix(".in.ipynb").write_text(source, encoding="utf-8")
    command = [sys.executable, "-m", "papermill", f"{log.stem}.in.ipynb", f"{log.stem}.ipynb"]
    command += ["-k", "python3", "-l", "python"]
    command += ["--cwd", str(job.notebook.path.absolute().parent)]
    command += ["--no-progress-bar", "--no-request-save-on-cell-execute", "--start-timeout", "300"]
    environment = {**os.environ, **ENVIRONMENT, "JUPYTER_PATH": str(log.parent)}
    environment["ALTQ_EXPORT"] = str(job.output.absolute().parent) if job.export else ""
    environment[VALUES_READ_FILE] = str(log.with_suffix(".json"))
    with log.open("wb") as file:
        return subprocess.Popen(
            command,
            cwd=log.parent,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=file,
        )


def _finish(job: Job, log: Path) -> None:
    """Save the executed notebook. If a value was changed, say so under its title."""
    document = nbformat.read(log.with_suffix(".ipynb"), 4)
    document.metadata.pop("papermill", None)
    job.read.update(values_read(job.notebook, document, log.with_suffix(".json")))
    report_changes(job.notebook, document, job.values, job.read)
    nbformat.write(document, job.output)


def _error(log: Path) -> str:
    """The exception that stopped the notebook, or else papermill's last words."""
    if (executed := log.with_suffix(".ipynb")).exists():
        for cell in nbformat.read(executed, 4).cells:
            for output in cell.get("outputs", []):
                if output.output_type == "error":
                    return f"cell {cell.execution_count} raised {output.ename}: {output.evalue}"
    return (log.read_text("utf-8", "replace").strip().splitlines() or ["it was killed"])[-1]
