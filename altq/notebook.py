"""What the book's notebooks call to read their parameters and to show their results.

This module needs the `book` extra.
"""

import html
import logging
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

try:
    # Matplotlib remarks on a slow first scan of fonts, and on faults "in file" matplotlibrc.
    # Neither touches our figures, and a remark would fail a build.
    logging.getLogger("matplotlib.font_manager").addFilter(lambda r: "font cache" not in str(r.msg))
    logging.getLogger("matplotlib").addFilter(lambda r: " in file " not in str(r.msg))
    from IPython.display import Markdown, display

    from altq_book.animation import widget as animation
    from altq_book.execution import inside_kernel
    from altq_book.exercises.widget import QuestionWidget
    from altq_book.explorers import controls, widgets
    from altq_book.figures import (
        animation_still,
        display_and_export,
        policy_maps,
        transition_diagrams,
    )

    from .plot import charts
except ModuleNotFoundError as error:
    error.add_note('The notebooks need the extra "book": in a checkout, pip install ".[book]"')
    raise

from altq_book.exercises.questions import CHECKED, make_question
from altq_book.inputs.typed_answers import MARKED, Answer

from . import views
from ._inputs.parse_values import format_value
from ._inputs.settings import Settings, other_names
from .core.formatting import listed, short
from .core.model import Model, check_model, given_values
from .core.parameters import (
    NAMES,
    ParameterError,
    check_integer,
    check_nonnegative,
    check_number,
    check_type,
)
from .design import Policy
from .experiments import DESK, Experiment, against_gamma, describe_parameters
from .plot import LABELS, Plot

if TYPE_CHECKING:
    from .claims import Finding

__all__ = [
    "Settings",
    "about",
    "animate",
    "check",
    "diagram",
    "explore",
    "laboratory",
    "landmarks",
    "listed",
    "marked",
    "policy_map",
    "read",
    "say",
    "short",
    "show",
    "table",
    "verdicts",
]


def read(figure: str | None = None, /, **values: Any) -> Settings:
    """A notebook's parameters, read as the command line reads them, and checked.

    Pass every parameter. papermill and `altq run` may also inject another spelling of one, the
    switching in the other notation, or the ends of a figure's axis. With `figure`, the parameters
    are changes to that entry of `FIGURES`. A run's record holds what the first call read.
    """
    values = inside_kernel.with_injected(values, [*values, *other_names(values, figure)])
    settings = Settings(values, figure)
    inside_kernel.record_values_read(values)
    return settings


def say(text: str) -> None:
    """Show Markdown, for sentences that hold computed numbers."""
    display(Markdown(text))


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4) -> None:
    """Show a table. Text is Markdown, and numbers get `digits` significant digits."""
    header = _all_of("header", header, str)
    body = [list(row) for row in _all_of("rows", rows, Iterable)]
    align = [
        "--:" if any(not isinstance(r[i], str) for r in body) else ":--" for i in range(len(header))
    ]
    cells = [[x if isinstance(x, str) else short(x, digits) for x in row] for row in body]
    say("\n".join(f"| {' | '.join(row)} |" for row in [header, align, *cells]))


def marked(
    name: str, value: float, label: str = "", *, digits: int | None = 3, points: float = 1
) -> None:
    """In a solution of the problem set, declare a number for `altq mark` to check.

    Each handout gets a place to type it, and the key shows its value.

    :param name: what the hand-in and the sheet call it, in plain letters, digits and `_`.
    :param value: the right answer.
    :param label: what the handout calls it, in Markdown; by default, the name.
    :param digits: how many significant digits must be right, or None for an exact answer.
    :param points: what it is worth.
    """
    if not re.fullmatch(r"(?i)(?!handout$)[a-z]\w{0,59}", str(name), re.ASCII):
        raise ParameterError(
            f"{name!r:.60} cannot name a marked answer: start with a letter from a to z, go on "
            "with those, digits and _, and avoid 'handout'"
        )
    digits = None if digits is None else check_integer("digits", digits, 1, 9)
    x = check_number(name, value)
    answer = Answer(
        name,
        format_value(x),
        str(label) or f"`{name}`",
        digits,
        check_nonnegative("points", points),
    )
    shown = f"*Marked:* {answer.label} = **{short(x, digits or 9)}** ({answer.terms})"
    display(Markdown(shown), metadata={MARKED: asdict(answer)})


def check(
    question: str,
    answer: float | bool | Mapping[str, bool],
    hint: str = "Try again, or open the solution.",
    *,
    digits: int | None = 3,
    percent: bool = False,
    mistakes: Mapping[Any, str] | None = None,
) -> None:
    """Ask the reader a question, and tell her whether her answer is right.

    :param question: plain text, in which n_e has a subscript. So are the hints.
    :param answer: a number; True or False, for yes or no; or options, each with whether it is true.
    :param hint: what a wrong answer is told.
    :param digits: how many significant digits must be right. With None, or an int, all must.
    :param percent: whether the answer, a share, is asked for in per cent.
    :param mistakes: wrong numbers or options, each with a hint of its own.
    """
    posed = make_question(str(question), answer, str(hint), digits, bool(percent), mistakes or {})
    display(QuestionWidget(posed), metadata={CHECKED: True})


def about(given: Settings) -> None:
    """Say which model a page computes with."""
    check_type("given", given, Settings)
    own = {name: x for name, x in vars(given).items() if name in NAMES}
    what = "is the repair desk, with" if own.items() <= given_values(DESK).items() else "has"
    say(f"*On this page the model `m` {what} {_maths(describe_parameters(own))}.*")


def landmarks(experiment: Experiment) -> None:
    """Show a table of each curve's kinks and jumps, and of the highest point in each panel."""
    check_type("experiment", experiment, Experiment)
    x = _maths(LABELS[experiment.x][0])
    measures = [name for name in experiment.measures if name != "q"]
    jumps = any(curve.jumps for curve in experiment.curves)
    kinks = any(curve.kinks for curve in experiment.curves) or not jumps
    rows = []
    for curve in experiment.curves:
        row = [_maths(curve.label)]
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
    table(header + [f"Highest {LABELS[name][1]}" for name in measures], rows)


def verdicts(findings: Sequence["Finding"]) -> None:
    """Show a table of findings, and then a counterexample for each that has one."""
    from .claims import Finding  # only here, since it loads SciPy

    findings = _all_of("findings", findings, Finding)
    rows = []
    for f in findings:
        verdict = f.verdict if f.verdict == "holds" else f"**{f.verdict}**"
        rows.append([_maths(f"{f.claim} *{f.where}.*"), _maths(f.method), verdict])
    table(["Claim", "Test", "Verdict"], rows)
    for f in findings:
        if case := f.counterexample:
            verdict = "Holds, with exceptions" if f.verdict == "holds" else f.verdict.capitalize()
            words = f"**{verdict}:** *{f.claim}*"
            if len(f.cases) > 1:
                words += f" It passes {sum(c.passed for c in f.cases):,} of {len(f.cases):,} tests."
            say(f"{_maths(words)} {_maths(case.evidence)}\n\n```python\n{case.code}\n```")


def show(what: Plot | Experiment, title: str = "") -> None:
    """Show a figure with its caption. `altq run` also saves it, named after `title`."""
    check_type("what", what, Plot, Experiment)
    _picture(what, what.plot() if isinstance(what, Experiment) else what, title, "")


def diagram(m: Model, censored: bool = False) -> None:
    """Show Figure 1, or with `censored` Figure 2, for this model's thresholds."""
    check_model(m)
    figure, description = transition_diagrams.transitions(m, censored)
    display_and_export.display_figure(figure, None, f"Figure {1 + censored}.", description, "")
    display_and_export.export(f"figure-{1 + censored}", figure, [])


def policy_map(cells: Sequence[Sequence[Policy]], title: str) -> None:
    """Show where each policy wins, for rows of rising R and columns of rising lam.

    `design.best_on_grid` gives such a grid. The finer it is, the truer the boundaries are.
    """
    cells = [_all_of("a row of cells", row, Policy) for row in _all_of("cells", cells, Iterable)]
    figure = policy_maps.winners(cells)
    display_and_export.display_figure(
        figure, policy_maps.winners(cells, narrow=True), title, policy_maps.description(cells), ""
    )
    rows = [
        {name: getattr(p.model, name) for name in NAMES}
        | {"goal": p.goal, "kind": p.kind, "value": p.value, "lead": p.lead}
        for row in cells
        for p in row
    ]
    display_and_export.export(f"map-{cells[0][0].goal}", figure, rows)


def explore(
    what: Experiment | Callable[..., Plot],
    m: Model | None = None,
    /,
    *,
    sliders: Sequence[str] = (),
    main: Sequence[str] = (),
    classic: bool = False,
    figure: bool = True,
    title: str = "",
    **arguments: Any,
) -> None:
    """Show an explorer for an experiment, or for a function of `altq.views` and its arguments.

    :param sliders: the parameters that get controls; by default, all.
    :param main: the controls that come first, while the rest fold away; by default, all.
    :param classic: whether an experiment is compared with the two classic queues.
    :param figure: whether to add the static figure, for print and for readers without JavaScript.
    :param title: starts the caption, and names the files of `altq run`, as for `show`.
    """
    if isinstance(what, Experiment):
        name, definition = f"against-{what.x}", controls.for_experiment(what, classic, sliders)
    elif getattr(views, getattr(what, "__name__", ""), None) is what and isinstance(m, Model):
        name, definition = what.__name__, controls.for_view(what.__name__, m, arguments, sliders)
    else:
        raise ParameterError("explore needs an Experiment, or a function of altq.views and a Model")
    if main and not sliders and isinstance(what, Experiment) and what.values[what.by][1:]:
        main = [*main, what.by]  # whichever parameter now makes the curves
    definition = controls.with_main(definition, main)
    if figure:
        plot = what.plot(classic) if isinstance(what, Experiment) else what(m, **arguments)
        _picture(what, plot, title, "altq-fallback", name)
    _explorer(name, definition, title)


def animate(m: Model, q: float | None = None, *, sliders: Sequence[str] = ("gamma", "q")) -> None:
    """Show the queue in motion, with running averages. In print it is a still.

    :param q: the probability that uninformed customers join; by default, the equilibrium's.
    :param sliders: which of ``"gamma"`` and ``"q"`` the reader can change.
    """
    check_model(m)
    player = animation.build(m, m.equilibrium().q if q is None else q, sliders)
    figure, description = animation_still.still(player.part["first"])
    display_and_export.display_figure(figure, None, "", description, "altq-fallback")
    display_and_export.export("queue", figure, [])
    _note("The queue moves here")
    display(player)


def laboratory(m: Model) -> None:
    """Show the explorer in which every parameter, the axis and the measures can be chosen."""
    check_model(m)
    start = against_gamma(m)
    _picture(start, start.plot(), "", "altq-fallback", "laboratory")
    _explorer("laboratory", controls.for_laboratory(m))


def _all_of(name: str, given: Any, kind: Any) -> list[Any]:
    """The items of a collection, which must all be of this kind."""
    check_type(name, given, Iterable)
    for item in (found := list(given)):
        check_type(f"an item of {name}", item, kind)
    return found


def _maths(text: str) -> str:
    return re.sub(r"\b[a-z]_[a-z]\b", r"$\g<0>$", text).replace(" = ", "\xa0=\xa0")


def _picture(source: Any, plot: Plot, title: str, role: str, name: str = "figure") -> None:
    wide = charts.draw(plot)
    display_and_export.display_figure(
        wide, charts.draw(plot, narrow=True), title, plot.description, role
    )
    rows = source.rows() if isinstance(source, Experiment) else plot.rows()
    display_and_export.export(
        "-".join(re.findall("[a-z0-9]+", (title or name).lower()))[:60] or name, wide, rows
    )


def _explorer(name: str, definition: controls.Definition, title: str = "") -> None:
    name = name.replace("_", "-")
    _note("The controls appear here", f' data-altq="{html.escape(name)}"')
    display(widgets.build(name, definition, title))


def _note(what: str, attributes: str = "") -> None:
    note = (
        f'<p class="altq-fallback altq-note"{attributes}>'
        f"{what} in the online book, with JavaScript on, and in JupyterLab.</p>"
    )
    display({"text/html": note}, raw=True)
