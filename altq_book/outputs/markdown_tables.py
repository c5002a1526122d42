"""The tables that notebooks show, as Markdown, and the rows of those that they save."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from altq.core.formatting import short
from altq.experiments import Curve, Experiment
from altq.plot.labels import LABELS

from . import EXPORT, TABLE_DATA

if TYPE_CHECKING:
    from altq.claims import Case, Finding

RECORD = ("where", "claim", "verdict", "passed", "tried", "method", "counterexample")


def table(header: Sequence[str], rows: Sequence[Sequence[Any]], digits: int = 4) -> str:
    """Return a Markdown table, with the columns that hold numbers aligned to the right."""
    align = [
        "--:" if any(not isinstance(r[i], str) for r in rows) else ":--" for i in range(len(header))
    ]
    cells = [[x if isinstance(x, str) else short(x, digits) for x in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, align, *cells])


def to_save(rows: Iterable[Iterable[Any]]) -> dict[str, str]:
    """Return the metadata that gives `altq run` a table's header and numbers, if that is running.

    None stands for a cell that is to be saved as it is shown.
    """
    if not os.environ.get(EXPORT):
        return {}
    return {TABLE_DATA: json.dumps(list(map(list, rows)), default=float)}


def peaks(curves: Sequence[Curve], measures: Sequence[str]) -> dict[str, float]:
    """Return the highest value of each measure on these curves, and its place on the axis."""
    found: dict[str, float] = {}
    for name in measures:
        x, y = max((curve.peak(name) for curve in curves), key=lambda point: point[1])
        found |= {f"max_{name}": y, f"max_{name}_at": x}
    return found


def peak_rows(e: Experiment) -> Iterator[Iterable[Any]]:
    """Yield a header, and then each curve's peaks. Nothing is searched unless they are read."""
    pairs = zip(e.values[e.by], e.curves, strict=True)
    rows = [{e.by: level, **peaks([curve], e.measures)} for level, curve in pairs]
    yield rows[0].keys()
    yield from (row.values() for row in rows)


def landmarks(experiment: Experiment) -> str:
    """A table of each curve's kinks and jumps, and of the highest point in each panel."""
    x = with_maths(LABELS[experiment.x][0])
    measures = [name for name in experiment.measures if name != "q"]
    jumps = any(_jumps(curve, experiment.measures) for curve in experiment.curves)
    kinks = any(curve.kinks for curve in experiment.curves) or not jumps
    rows = []
    for curve in experiment.curves:
        row = [with_maths(curve.label)]
        if kinks:
            found = (f"{q:g} at {x} = {_place(curve, at)}" for at, q in curve.kinks)
            row.append("; ".join(found) or "no kink")
        if jumps:
            row.append(", ".join(_jumps(curve, experiment.measures)) or "none")
        rows.append(row + [_highest(curve, name) for name in measures])
    header = ["Curve"]
    if kinks:
        header.append("Kink, where $q_e$ is")
    if jumps:
        header.append(f"Jumps, at {x}\xa0=")
    return table(header + [f"Highest {LABELS[name][1]}" for name in measures], rows)


def _place(curve: Curve, x: float) -> str:
    """A place on a curve's axis, with enough digits to tell it from the two ends."""
    first, last = curve.x[0], curve.x[-1]
    for end in (first, last):
        if abs(x - end) < 1e-9 * (last - first):
            return short(end, 3)
    return short(x, 7 if short(x, 3) in (short(first, 3), short(last, 3)) else 3)


def _rounding_error(curve: Curve, measure: str) -> float:
    """How far apart two values on a curve can be if they are really equal."""
    size = max(map(abs, curve.values(measure)))
    if measure in ("welfare", "surplus", "revenue"):  # each is a difference of larger amounts
        size = max(size, *(p.model.R * p.outcome.throughput for p in curve.points))
    return 1e-12 * size


def _jumps(curve: Curve, measures: Sequence[str]) -> list[str]:
    """The places at which a change of threshold moves one of the measures."""
    panels = [(curve.values(name), _rounding_error(curve, name)) for name in measures]
    return [
        _place(curve, curve.x[i])
        for i, j in curve.jumps
        if any(abs(ys[i] - ys[j]) > error for ys, error in panels)
    ]


def _highest(curve: Curve, measure: str) -> str:
    """A measure's highest value, and the place or the range of places at which it has that."""
    (at, top), error = curve.peak(measure), _rounding_error(curve, measure)
    tied = [x for x, y in zip(curve.x, curve.values(measure), strict=True) if y >= top - error]
    # At a jump, the top may be only the limit from one side.
    sides = {
        curve.x[limit]: "just above " if limit > taken else "just below "
        for taken, limit in curve.jumps
        if curve.x[taken] not in tied
    }
    first, last, peak = (
        sides.get(x, "") + _place(curve, x) for x in (min(tied or [at]), max(tied or [at]), at)
    )
    where = f"at {peak}".replace("at just", "just") if first == last else f"from {first} to {last}"
    return f"{short(top if abs(top) > error else 0)} {where}"


def brief_verdicts(findings: Sequence["Finding"]) -> str:
    """A table of each claim, its verdict, and how many of its tests it passed."""
    rows = []
    for f in findings:
        ours = " *(our reading)*" if "our reading" in f.where else ""
        rows.append([with_maths(f.claim) + ours, f.verdict, _passes(f.cases)])
    return table(["Claim", "Verdict", "Tests passed"], rows)


def verdicts(findings: Sequence["Finding"]) -> Iterator[str]:
    """A table of findings, and then a paragraph for each one that has a counterexample."""
    rows = [
        [with_maths(f"{f.claim} *{f.where}.*"), with_maths(f.method), f.verdict, _passes(f.cases)]
        for f in findings
    ]
    yield table(["Claim", "Test", "Verdict", "Tests passed"], rows)
    for f in findings:
        if case := f.counterexample:
            words = with_maths(f"**An exception:** *{f.claim}* {case.evidence}")
            yield f"{words}\n\n```python\n{case.code}\n```"


def record(findings: Sequence["Finding"]) -> Iterator[dict[str, Any]]:
    """A row for each finding, in plain text and numbers, for a spreadsheet."""
    for f in findings:
        passed = sum(case.passed for case in f.cases)
        example = f.counterexample.evidence if f.counterexample else ""
        row = f.where, f.claim, f.verdict, passed, len(f.cases), f.method, example
        yield dict(zip(RECORD, row, strict=True))


def _passes(cases: Sequence["Case"]) -> str:
    return f"{sum(case.passed for case in cases):,}\xa0of\xa0{len(cases):,}"


def with_maths(text: str) -> str:
    """Markdown in which a name such as n_e is a formula, and no line breaks at an equals sign."""
    return re.sub(r"\b(r/)?[a-z]_[a-z]\b", r"$\g<0>$", text).replace(" = ", "\xa0=\xa0")
