"""What the book's notebooks call to read their parameters and to show their results.

This module needs the `book` extra.
"""

import logging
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
    from altq_book.explorers import controls
    from altq_book.explorers.widgets import display_explorer
    from altq_book.figures import (
        animation_still,
        policy_maps,
        transition_diagrams,
    )
    from altq_book.figures.display_and_export import FALLBACK, display_figure, display_plot, export
    from altq_book.frontend.fallback_note import display_fallback_note
except ModuleNotFoundError as error:
    error.add_note('The notebooks need the extra "book": in a checkout, pip install ".[book]"')
    raise

from altq_book import markdown_tables
from altq_book.exercises.questions import CHECKED, make_question
from altq_book.inputs.typed_answers import MARKED, make_answer

from . import views
from ._inputs.settings import Settings, other_names
from .core.formatting import listed, short
from .core.model import Model, check_model, given_values
from .core.parameters import (
    NAMES,
    ParameterError,
    check_type,
)
from .design import Policy
from .experiments import DESK, Experiment, against_gamma, describe_parameters
from .plot import Plot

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
    say(markdown_tables.table(header, body, digits))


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
    answer = make_answer(name, value, label, digits, points)
    right = short(float(answer.value), answer.digits or 9)
    shown = f"*Marked:* {answer.label} = **{right}** ({answer.terms})"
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
    values = markdown_tables.with_maths(describe_parameters(own))
    say(f"*On this page the model `m` {what} {values}.*")


def landmarks(experiment: Experiment) -> None:
    """Show a table of each curve's kinks and jumps, and of the highest point in each panel."""
    check_type("experiment", experiment, Experiment)
    say(markdown_tables.landmarks(experiment))


def verdicts(findings: Sequence["Finding"]) -> None:
    """Show a table of findings, and then a counterexample for each that has one."""
    from .claims import Finding  # only here, since it loads SciPy

    for markdown in markdown_tables.verdicts(_all_of("findings", findings, Finding)):
        say(markdown)


def show(what: Plot | Experiment, title: str = "") -> None:
    """Show a figure with its caption. `altq run` also saves it, named after `title`."""
    check_type("what", what, Plot, Experiment)
    display_plot(what, what.plot() if isinstance(what, Experiment) else what, title)


def diagram(m: Model, censored: bool = False) -> None:
    """Show Figure 1, or with `censored` Figure 2, for this model's thresholds."""
    check_model(m)
    figure, description = transition_diagrams.transitions(m, censored)
    display_figure(figure, None, f"Figure {1 + censored}.", description, "")
    export(f"figure-{1 + censored}", figure, [])


def policy_map(cells: Sequence[Sequence[Policy]], title: str) -> None:
    """Show where each policy wins, for rows of rising R and columns of rising lam.

    `design.best_on_grid` gives such a grid. The finer it is, the truer the boundaries are.
    """
    cells = [_all_of("a row of cells", row, Policy) for row in _all_of("cells", cells, Iterable)]
    wide, narrow = policy_maps.winners(cells), policy_maps.winners(cells, narrow=True)
    display_figure(wide, narrow, title, policy_maps.description(cells), "")
    export(f"map-{cells[0][0].goal}", wide, policy_maps.rows(cells))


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
        display_plot(what, plot, title, FALLBACK, name)
    display_explorer(name, definition, title)


def animate(m: Model, q: float | None = None, *, sliders: Sequence[str] = ("gamma", "q")) -> None:
    """Show the queue in motion, with running averages. In print it is a still.

    :param q: the probability that uninformed customers join; by default, the equilibrium's.
    :param sliders: which of ``"gamma"`` and ``"q"`` the reader can change.
    """
    check_model(m)
    player = animation.build(m, m.equilibrium().q if q is None else q, sliders)
    figure, description = animation_still.still(player.part["first"])
    display_figure(figure, None, "", description, FALLBACK)
    export("queue", figure, [])
    display_fallback_note("The queue moves here")
    display(player)


def laboratory(m: Model) -> None:
    """Show the explorer in which every parameter, the axis and the measures can be chosen."""
    check_model(m)
    start = against_gamma(m)
    display_plot(start, start.plot(), "", FALLBACK, "laboratory")
    display_explorer("laboratory", controls.for_laboratory(m))


def _all_of(name: str, given: Any, kind: Any) -> list[Any]:
    """The items of a collection, which must all be of this kind."""
    check_type(name, given, Iterable)
    for item in (found := list(given)):
        check_type(f"an item of {name}", item, kind)
    return found
