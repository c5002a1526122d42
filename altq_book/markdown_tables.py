"""The tables that notebooks show, as Markdown."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from altq.core.formatting import short
from altq.experiments import Experiment
from altq.plot import LABELS

if TYPE_CHECKING:
    from altq.claims import Finding


def table(header: Sequence[str], rows: Sequence[Sequence[Any]], digits: int = 4) -> str:
    """Return a Markdown table, with the columns that hold numbers aligned to the right."""
    align = [
        "--:" if any(not isinstance(r[i], str) for r in rows) else ":--" for i in range(len(header))
    ]
    cells = [[x if isinstance(x, str) else short(x, digits) for x in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, align, *cells])


def landmarks(experiment: Experiment) -> str:
    """A table of each curve's kinks and jumps, and of the highest point in each panel."""
    x = with_maths(LABELS[experiment.x][0])
    measures = [name for name in experiment.measures if name != "q"]
    jumps = any(curve.jumps for curve in experiment.curves)
    kinks = any(curve.kinks for curve in experiment.curves) or not jumps
    rows = []
    for curve in experiment.curves:
        row = [with_maths(curve.label)]
        if kinks:
            row.append(
                "; ".join(f"{q:g} at {x} = {short(at, 3)}" for at, q in curve.kinks) or "no kink"
            )
        if jumps:
            row.append(", ".join(short(curve.x[i], 3) for i, _ in curve.jumps) or "none")
        rows.append(row + [f"{short(y)} at {short(at, 3)}" for at, y in map(curve.peak, measures)])
    header = ["Curve"]
    if kinks:
        header.append("Kink, where $q_e$ is")
    if jumps:
        header.append(f"Jumps, at {x} =")
    return table(header + [f"Highest {LABELS[name][1]}" for name in measures], rows)


def verdicts(findings: Sequence["Finding"]) -> Iterator[str]:
    """A table of findings, and then a paragraph for each one that has a counterexample."""
    rows = []
    for f in findings:
        verdict = f.verdict if f.verdict == "holds" else f"**{f.verdict}**"
        rows.append([with_maths(f"{f.claim} *{f.where}.*"), with_maths(f.method), verdict])
    yield table(["Claim", "Test", "Verdict"], rows)
    for f in findings:
        if case := f.counterexample:
            verdict = "Holds, with exceptions" if f.verdict == "holds" else f.verdict.capitalize()
            words = f"**{verdict}:** *{f.claim}*"
            if len(f.cases) > 1:
                words += f" It passes {sum(c.passed for c in f.cases):,} of {len(f.cases):,} tests."
            yield (
                f"{with_maths(words)} {with_maths(case.evidence)}\n\n```python\n{case.code}\n```"
            )


def with_maths(text: str) -> str:
    """Markdown in which a name such as n_e is a formula, and no line breaks at an equals sign."""
    return re.sub(r"\b[a-z]_[a-z]\b", r"$\g<0>$", text).replace(" = ", "\xa0=\xa0")
