"""Running notebooks with given values and saving them, as `altq build` and `altq run` do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

import nbformat

from altq.core.formatting import pluralize

from ..messages import Failure, print_progress
from .execute import Job, Result, execute
from .notebook_parameters import Notebook
from .parameterize import inject_values, report_changes, report_ignored_names, values_read


@dataclass
class Run:
    """A notebook, the values to give it, and where to save the result."""

    label: str
    notebook: Notebook
    values: Mapping[str, Any]
    output: Path
    #: If its figures and data are to be saved beside `output`, the options for `Plot.figure`.
    export: Mapping[str, Any] | None = None
    timeout: int | None = None  # the seconds that one cell may take
    read: dict[str, Any] = field(default_factory=dict)  # once it has run, the values that it read
    status: str = "failed"  # until it is "done", or has "ended early"


def run_all(runs: Sequence[Run], keep_going: bool = False) -> dict[str, str]:
    """Execute the runs, whose labels must differ, with a line of progress for each.

    The first error is raised as a Failure. With `keep_going`, all are returned by label instead.
    """
    by_label, finished = {run.label: run for run in runs}, count(1)
    errors = {}

    def receive(result: Result) -> None:
        outcome = "failed" if result.error else f"{result.seconds:.0f} s"
        print_progress(f"[{next(finished)}/{len(runs)}] {result.label}: {outcome}")
        if not result.error:
            _save(by_label[result.label], result)
        elif keep_going:
            errors[result.label] = result.error
        else:
            raise Failure(f"{result.label} failed: {result.error}")

    print_progress(f"Executing {pluralize(len(runs), 'notebook')}")
    for run in runs:
        run.output.parent.mkdir(parents=True, exist_ok=True)
    execute([_job(run) for run in runs], receive)
    return errors


def _job(run: Run) -> Job:
    document, folder = inject_values(run.notebook, run.values), run.notebook.path.absolute().parent
    export = run.output.absolute().parent if run.export else None
    return Job(run.label, document, folder, export, run.timeout, run.export)


def _save(run: Run, result: Result) -> None:
    """Save the executed notebook. If a value was changed, say so under its title."""
    run.status = "ended early" if result.ended_early else "done"
    run.read.update(values_read(run.notebook, result.document, result.read))
    report_changes(run.notebook, result.document, run.values, result.read)
    report_ignored_names(run.notebook, result.document, keep=bool(run.export))
    nbformat.write(result.document, run.output)
