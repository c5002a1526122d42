"""Collect the output of a reader's code, and send it to the page.

It is sent as it comes, as data and never as markup: each part is text, a table or a plot. Only the
standard library may be imported from here.
"""

import io
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from numbers import Real
from typing import Any

from altq.core.formatting import short
from altq.core.outcome import Measures, explained
from altq.core.validation import check_number
from altq.design import Policy
from altq.experiments import Experiment
from altq.plot import Plot, Series

from ..explorers.plots import plot_as_data

MAX_PARTS, MAX_CHARACTERS, MAX_ROWS, MAX_POINTS = 4000, 100_000, 200, 20_000


class CodeOutput(io.TextIOBase):
    """A stream that sends a cell's output to the page, up to a limit so that no loop floods it."""

    def __init__(self, send: Callable[[dict[str, Any]], None]) -> None:
        self.send, self.parts, self.characters = send, MAX_PARTS, MAX_CHARACTERS

    def write(self, text: str) -> int:
        if text:
            self.put({"text": text[: max(self.characters, 0)]}, characters=len(text))
        return len(text)

    def say(self, text: str) -> None:
        """Show a sentence."""
        self.write(_without_maths_markup(text) + "\n")

    def table(self, header: Sequence[Any], rows: Iterable[Sequence[Any]], digits: int = 4) -> None:
        """Show a table. Numbers get `digits` significant digits."""
        body = [list(row) for row in islice(rows, MAX_ROWS + 1)]
        cells = [[_cell(x, digits) for x in row] for row in [header, *body[:MAX_ROWS]]]
        self.put({"table": cells}, parts=sum(map(len, cells)) // 5 + 1)
        if body[MAX_ROWS:]:
            self.say(f"Only the first {MAX_ROWS} rows are shown.")

    def show(self, what: Any, title: str = "") -> None:
        """Show a Plot, an Experiment, an Outcome, a list of dicts, or else any value as text."""
        if isinstance(what, Plot | Experiment):
            plot = _checked(what.plot() if isinstance(what, Experiment) else what)
            self.put({"plot": plot_as_data(plot), "title": str(title)}, parts=200)
        elif isinstance(what, Measures):
            self.table(["Field", "Value", "Meaning"], explained(what), 6)
        elif isinstance(what, list) and what and all(isinstance(x, dict) for x in what):
            names = list(dict.fromkeys(name for row in what for name in row))
            self.table(names, ([row.get(name, "") for name in names] for row in what), 6)
        elif what is not None:
            self.write(f"{what if isinstance(what, Policy) else repr(what)}\n")

    def put(self, part: dict[str, Any], parts: int = 1, characters: int = 0) -> None:
        """Send one part of the output, which counts this much towards the limits."""
        if self.parts <= 0 or self.characters <= 0:
            return
        self.send(part)
        self.parts, self.characters = self.parts - parts, self.characters - characters
        if self.parts <= 0 or self.characters <= 0:
            self.send({"text": "\n… The rest of the output is not shown.\n"})


def _checked(plot: Plot) -> Plot:
    """Check a reader's plot, and return it with lists of floats for whatever sequences it had."""

    def series(s: Series) -> Series:
        x, y = (
            [check_number("x", v) for v in s.x],
            [v if v != v else check_number("y", v) for v in s.y],
        )
        if len(x) != len(y) or not 0 < len(x) <= MAX_POINTS:
            raise ValueError(
                f"the series {s.label!r} has {len(x)} values of x and {len(y)} of y: it needs "
                f"as many of each, from 1 to {MAX_POINTS:,}"
            )
        if not all(map(math.isfinite, x)) or (plot.x_scale == "log" and min(x) <= 0):
            raise ValueError(f"the series {s.label!r} has an x that is not on the axis")
        errors = [float(e) if math.isfinite(e) else 0.0 for e in s.errors]
        return replace(s, label=str(s.label), x=x, y=y, errors=errors, names=[*map(str, s.names)])

    if not plot.panels or not all(panel.series for panel in plot.panels):
        raise ValueError("a Plot needs at least one Panel, and each Panel at least one Series")
    panels = [replace(p, series=list(map(series, p.series))) for p in plot.panels]
    return replace(plot, panels=panels)


def _cell(x: Any, digits: int) -> str:
    is_number = isinstance(x, Real) and not isinstance(x, bool)
    return short(float(x), digits) if is_number else _without_maths_markup(str(x))[:500]


def _without_maths_markup(markdown: str) -> str:
    """Remove the dollar signs and \\mathcal from formulas, and write a barred U as one letter.

    The book's solutions write Markdown, and the page shows their output as plain text.
    """
    text = re.sub(r"\$([^$\s][^$]*)(?<!\s)\$", r"\1", str(markdown))
    return text.replace("\\mathcal ", "").replace("\\overline U", "Ū")
