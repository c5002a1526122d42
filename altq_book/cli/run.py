"""`altq run`: a notebook with other parameters, once or for each row of a table."""

import os
import re
import shutil
import unicodedata
from argparse import Namespace
from pathlib import Path
from typing import Any

import nbformat

from altq.core.validation import ParameterError, check_choice

from ..documents import html_export, ipynb_export
from ..documents.page_top import as_page
from ..documents.standalone import copy_blocks
from ..execution.find_notebooks import find
from ..execution.notebook_parameters import Notebook
from ..execution.run_with_values import Run, run_all
from ..messages import Failure, error_context
from ..outputs.markdown_tables import peaks
from ..outputs.table_files import write_tables
from ..parameters.entries import by_name
from ..parameters.files.parameter_files import record_text
from ..parameters.files.parameter_tables import read_table
from ..parameters.overrides import Source, read_sources, row_context
from ..results.csv_export import sheet_bytes
from ..results.folders import check_overwrite, filesystem_name, unused_path
from ..results.staging import replace_results, staging

SUMMARY = "summary.csv"
RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?|summary\.csv", re.IGNORECASE)


def main(args: Namespace) -> None:
    notebook = find(args.notebook)
    drawing = {"labels": not args.no_labels, "style": _style(args.style)}
    common = read_sources(args, notebook.known, notebook.name)
    cases = _rows(args, notebook, common) if args.table else {"": notebook.values(*common)}
    out = args.out or unused_path(notebook.name)
    kind = f"{'table of runs' if args.table else 'run'} of {notebook.name}"
    own = [f"{notebook.name}.ipynb", f"{notebook.name}.html", "record.json", "data.csv"]
    with staging(out) as stage:
        expected = [Path(filesystem_name(name), x).as_posix() for name in cases for x in own]
        if args.table:
            expected.append(SUMMARY)
        earlier = check_overwrite(out, kind, expected)
        outputs = {name: stage / filesystem_name(name) / own[0] for name in cases}
        runs = [
            Run(name or notebook.name, notebook, values, outputs[name], export=drawing)
            for name, values in cases.items()
        ]
        errors = run_all(runs, keep_going=True)
        failures = "\n".join(f"{label} failed: {error}" for label, error in errors.items())
        if errors and (earlier or len(errors) == len(runs)):
            raise Failure(f"{failures}\nNothing was written.")
        for run in runs:
            if run.label in errors:
                shutil.rmtree(run.output.parent)
                continue
            document = nbformat.read(run.output, 4)
            cells, folder = document.cells, notebook.path.parent
            write_tables(cells, run.output.parent)
            ipynb_export.write(run.output, copy_blocks(cells, folder), document.metadata)
            html_export.write(run.output.with_suffix(".html"), copy_blocks(as_page(cells), folder))
            computed = [x for x in notebook.computed if x in run.read and x not in run.values]
            record = record_text(notebook.name, run.read, computed)
            run.output.with_name("record.json").write_text(record)
        if args.table:
            (stage / SUMMARY).write_bytes(sheet_bytes(_summary(runs)))
        # Another run may have taken the name meanwhile.
        out = args.out or unused_path(notebook.name)
        replace_results(stage, out, kind)
    print(f"Wrote {out}: open {SUMMARY if args.table else own[1]} first.")
    if errors:
        raise Failure(failures)


def _style(name: str | None) -> list[Any] | None:
    """The style that the user named, for a kernel in another folder and with other settings."""
    if name is None:
        return None
    from matplotlib import rc_params_from_file, style  # only here, since they are slow to import

    from altq.plot.charts import FILES

    if not os.path.isfile(name):
        return [
            "default",
            FILES,
            check_choice(name, ["default", *style.available], "style or file"),
        ]
    try:
        rc_params_from_file(name, fail_on_error=True)  # a kernel would pass over its faults
    except ValueError as error:
        raise ParameterError(f"{name}: {error}") from None
    return ["default", FILES, os.path.abspath(name)]


def _rows(args: Namespace, notebook: Notebook, common: list[Source]) -> dict[str, dict[str, Any]]:
    """The checked values of every row, by the name of its run. A cell wins over -p and -f."""
    known = [*notebook.known, "name"]
    rows = read_table(args.table, known, args.encoding, args.ignore)
    runs = {}
    places: dict[str, str] = {}
    for number, (place, row) in enumerate(rows.items(), 1):
        entries = by_name(row, known)
        given = entries.pop("name", None)
        name = (
            unicodedata.normalize("NFC", given.value)
            if given
            else f"run-{number:0{len(str(len(rows)))}}"
        )
        with error_context(place):
            _check_name(name)
            if name.casefold() in places:
                raise ParameterError(
                    f"the name {name!r} is given twice (first at {places[name.casefold()]})"
                )
        places[name.casefold()] = place
        with row_context(place):
            runs[name] = notebook.values(*common, entries)
    return runs


def _check_name(name: str) -> None:
    """A name must be one folder on any system, and plain text in a spreadsheet."""
    if (
        not name[0].isalnum()
        or not name.isprintable()
        or re.search(r'[/\\:*?"<>|]|\.$', name)
        or RESERVED.fullmatch(name)
        or len(name.encode()) > 100
    ):
        raise ParameterError(
            f"{name!r:.60} cannot name a run: start with a letter or digit, use at most 100 bytes, "
            'and avoid / \\ : * ? " < > |, a final dot and reserved names such as CON'
        )


def _summary(runs: list[Run]) -> list[dict[str, Any]]:
    """A row for each run. A parameter that has a result's name, such as q, becomes q_given."""
    results = [_results(run) if run.status == "done" else {} for run in runs]
    taken = {name for found in results for name in found}
    return [
        {"name": run.label, "status": run.status}
        | {f"{k}_given" if k in taken else k: x for k, x in (run.read or run.values).items()}
        | found
        for run, found in zip(runs, results, strict=True)
    ]


def _results(run: Run) -> dict[str, Any]:
    """A run's equilibrium, or the highest point of each of its panels."""
    try:
        settings = run.notebook.settings(run.read)
    except ParameterError:  # it computes a parameter, and does not call `read`
        return {}
    results: dict[str, Any] = {}
    if m := getattr(settings, "model", None):
        results |= {"n_e": m.n_e, "n_s": m.n_s, **vars(m.equilibrium())}
    if experiment := getattr(settings, "experiment", None):
        results |= peaks(experiment.curves, experiment.measures)
    return results
