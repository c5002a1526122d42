"""What the book's notebooks call to read their parameters and to show their results.

A notebook has its parameters checked by `read_parameters` or `read`, and computes
with the model that it gets back. It shows text with `say` and `table`, figures with
`show`, and plots with sliders, called explorers, with `explore`. The numbers in its
Markdown are checked by `verify`. For exercises there are `check` and `marked`.

This module needs the `book` extra: in a checkout, ``pip install ".[book]"``.
"""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from altq_book.documents.changed_values_banner import banner_text
from altq_book.documents.markdown_escape import escape_markdown
from altq_book.documents.verified_text import VERIFIED, computed
from altq_book.outputs import markdown_tables
from altq_book.parameters.cells.added_names import WARNING, NamesRead
from altq_book.parameters.chosen_axis import first_system
from altq_book.parameters.settings import Settings
from altq_book.parameters.typed_answers import MARKED, make_answer
from altq_book.widgets.animation.frames import describe as describe_animation
from altq_book.widgets.exercises.questions import check_mistakes, make_question
from altq_book.widgets.explorers import controls
from altq_book.widgets.game import backend, crowd

from . import views
from .core.formatting import listed, short
from .core.model import Model, check_one_server, given_values
from .core.parameters import NAMES
from .core.validation import ParameterError, check_integer, check_probability, check_type
from .design import Policy
from .experiments import DESK, Experiment, against_gamma
from .plot import Plot
from .plot.labels import describe_parameters

if TYPE_CHECKING:
    from .claims import Finding

# A notebook runs in a Jupyter kernel, or in a page of the book, where there is no IPython.
if not TYPE_CHECKING and os.environ.get("ALTQ_IN_PAGE"):
    from altq_book.browser.rerun import cells as kernel
    from altq_book.outputs import page_outputs as outputs
else:
    try:
        from altq_book.execution import inside_kernel as kernel
        from altq_book.outputs import jupyter_outputs as outputs
    except ModuleNotFoundError as error:
        error.add_note('The notebooks need the extra "book": in a checkout, pip install ".[book]"')
        raise

__all__ = [
    "Settings",
    "about",
    "animate",
    "check",
    "cut",
    "diagram",
    "explore",
    "laboratory",
    "landmarks",
    "listed",
    "marked",
    "play",
    "policy_map",
    "read",
    "read_parameters",
    "say",
    "say_warnings",
    "short",
    "show",
    "table",
    "verdicts",
    "verify",
    "warn_of_changes",
]


def read(figure: str | None = None, /, **values: Any) -> Settings:
    """Read and check a notebook's parameters, just as the command line reads them.

    Call it after the cell that sets the parameters, and pass every one of them.
    A number may be given as text, such as "1/4" or "7%". A parameter that is not
    the model's may also be True, False, None or any other text.

    papermill and `altq run` may also inject another spelling of a parameter, the
    switching in the other notation, or the ends of a figure's axis. These are
    picked up too. A name in the cell that is not passed is left alone: to let a
    user add names there, call `read_parameters` instead. A run's record holds what
    the first call read.

    Parameters
    ----------
    figure : str, optional
        The name of an entry of `FIGURES`, such as "figure-3". The parameters are
        then changes to that experiment.
    values : float, bool, str, list or None
        Keyword arguments: each of the notebook's parameters, with its value.

    Returns
    -------
    Settings
        The values as attributes, with the `model` or the `experiment` that they
        describe.

    Raises
    ------
    ParameterError
        If a value cannot be read or breaks a rule, or the figure is unknown.

    Examples
    --------
    >>> from altq.notebook import read
    >>> given = read(lam="1/2", mu=1, R=4, C=1, theta=2, zeta=2)
    >>> given.lam, given.gamma, given.model.n_e
    (0.5, 0.5, 4)
    """
    return _settings(kernel.with_injected(values, figure), figure)


def read_parameters(
    namespace: Mapping[str, Any], names: str, figure: str | None = None, /
) -> Settings:
    """Read and check what a notebook's cell of parameters sets, with any names added to it.

    This is `read` for a cell that a user may extend. She can add ``gamma`` and
    ``B``, which then replace ``theta`` and ``zeta``, or the ends of a figure's
    axis, and they count as they do in `altq run`. So the cell cannot use those
    names for anything else. Any other name is left to the notebook's own code,
    with a warning if it looks like a parameter.

    Parameters
    ----------
    namespace : mapping of str to object
        The notebook's variables. Write ``globals()`` here.
    names : str
        The names of the notebook's parameters, separated by spaces.
    figure : str, optional
        The name of an entry of `FIGURES`, such as "figure-3". The parameters are
        then changes to that experiment.

    Returns
    -------
    Settings
        The values as attributes, with the `model` or the `experiment` that they
        describe.

    Raises
    ------
    ParameterError
        If a value is missing, cannot be read or breaks a rule, or the figure is
        unknown.

    Examples
    --------
    >>> from altq.notebook import read_parameters
    >>> lam, mu, R, C, theta, zeta = 8, 6, 32, 24, 2, 4
    >>> gamma, B = 0.25, 2
    >>> read_parameters(globals(), "lam mu R C theta zeta").zeta
    2.0
    """
    check_type("namespace", namespace, Mapping)
    check_type("names", names, str)
    values = kernel.from_parameters_cell(namespace, NamesRead(names.split(), figure))
    return _settings(values, figure)


def warn_of_changes(namespace: Mapping[str, Any], original: Mapping[str, Any], /) -> None:
    """Show a warning that lists the parameters whose values are not the original ones.

    `altq run` puts this call into the notebook that it writes, so that the warning
    stays true when that notebook is run again. If nothing differs, nothing is shown.

    Parameters
    ----------
    namespace : mapping of str to object
        The notebook's variables, from ``globals()``. They count for the parameters
        that the latest call of `read` or `read_parameters` did not read.
    original : mapping of str to object
        Each parameter's original value, or None if it had none.
    """
    check_type("namespace", namespace, Mapping)
    check_type("original", original, Mapping)
    if text := banner_text(kernel.values_in_force(namespace, original), original):
        say(text)


def say(text: str) -> None:
    """Show Markdown as a cell's output, for sentences that follow the parameters.

    Their numbers go into an f-string, usually through `short`. A text that never
    changes is easier to read and edit in a Markdown cell, with `verify` below it.

    Parameters
    ----------
    text : str
        The Markdown to show.
    """
    outputs.markdown(text)


def verify(function: Callable[[], Iterable[Any] | None]) -> None:
    """Make a build of the book fail if the nearest Markdown cell above disagrees with a function.

    Use it as a decorator, in a cell with the tags ``remove-cell`` and ``skip-rerun``.
    The function yields every number of the text, in order, singly or in tuples. Each
    must round to what is printed. It may also yield words that the text must contain,
    and assert what the text claims. Only a build calls it, so a rerun loses no time.

    Left out are the numbers of figures, theorems, sections, steps and equations, years,
    those in code, and in a formula its indices, its powers, and each 0 and 1.

    Parameters
    ----------
    function : callable
        It takes no arguments, and must not depend on the notebook's parameters.

    Examples
    --------
    Below the text "Nobody joins behind 5 others. One who finds 4 gains €2":

    >>> from altq.experiments import DESK
    >>> from altq.notebook import verify
    >>> @verify
    ... def the_threshold():
    ...     yield DESK.n_e, DESK.n_e - 1, DESK.conditional_benefit(DESK.n_e - 1)
    """
    if (values := computed(function)) is not None:
        outputs.markdown("", {VERIFIED: values})


@contextmanager
def say_warnings() -> Iterator[None]:
    """Show the warnings that a block of code issues as sentences of the page, each once.

    Write ``with say_warnings():`` around a call such as `altq.simulate`, which
    warns when its intervals may mislead. Python would print that warning to
    standard error, and any text there stops a build of the book.

    Returns
    -------
    context manager
        It runs the block, and shows the warnings when that has ended.
    """
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        yield
    for text in dict.fromkeys(str(warning.message) for warning in caught):
        say(f"{WARNING}{escape_markdown(text[:1].upper() + text[1:].rstrip('.'))}.")


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4) -> None:
    """Show a table of text and numbers as a cell's output.

    A column that holds any number is aligned to the right. Under `altq run`, the
    table is also saved as CSV and as LaTeX.

    Parameters
    ----------
    header : sequence of str
        The heading of each column, in Markdown.
    rows : iterable of sequence
        The rows, each with an entry for each column. Text is Markdown, and
        numbers are formatted by `short`.
    digits : int, default 4
        How many significant digits the numbers get.

    Raises
    ------
    ParameterError
        If a heading is not text, or a row is not a collection.
    """
    header = _all_of("header", header, str)
    body = [list(row) for row in _all_of("rows", rows, Iterable)]
    numbers = ([None if isinstance(x, str) else x for x in row] for row in [header, *body])
    outputs.markdown(markdown_tables.table(header, body, digits), markdown_tables.to_save(numbers))


def marked(
    name: str, value: float, label: str = "", *, digits: int | None = 3, points: float = 1
) -> None:
    """Declare a number in a solution of a graded set, for `altq mark` to check.

    Each student's handout gets a place to type the number, and the instructor's
    key shows its value. Any notebook that calls this function is a graded set,
    and the book is built without its solutions.

    Parameters
    ----------
    name : str
        What the student's hand-in and the sheet of marks call it. It starts with
        a plain letter, goes on with letters, digits and underscores, and cannot
        be "handout".
    value : float
        The right answer.
    label : str, optional
        What the handout calls it, in Markdown. By default it is the name.
    digits : int or None, default 3
        How many significant digits must be right, from 1 to 9, or None for an
        exact answer.
    points : float, default 1
        What a right answer is worth.

    Raises
    ------
    ParameterError
        If the name is not allowed, or a number is invalid.
    """
    answer = make_answer(name, value, label, digits, points)
    right = short(float(answer.value), answer.digits or 9)
    shown = f"*Marked:* {answer.label} = **{right}** ({answer.terms})"
    outputs.markdown(shown, {MARKED: asdict(answer)})


def check(
    question: str,
    answer: float | bool | Mapping[str, bool],
    hint: str = "Try again, or open the solution.",
    *,
    digits: int | None = 3,
    percent: bool = False,
    mistakes: Mapping[Any, str] | None = None,
    formerly: str = "",
) -> None:
    """Ask the reader a question, and tell her whether her answer is right.

    The question takes a typed number or offers a choice, according to the kind of
    `answer`. The number may be typed as simple arithmetic, such as 0.75^3. The
    question is for practice: to award points, use `marked`.

    Parameters
    ----------
    question : str
        The question in plain text, in which a name such as n_e gets a subscript.
        The hints are plain text of the same kind.
    answer : float, bool or mapping of str to bool
        A number; True or False, for yes or no; or the options of a choice, each
        with whether it is true.
    hint : str, optional
        What the reader is told after a wrong answer.
    digits : int or None, default 3
        How many significant digits must be right, from 1 to 9. If this is None,
        or the answer is an int, all must.
    percent : bool, default False
        Whether the answer, which you give as a share, is asked for in per cent.
    mistakes : mapping, optional
        Wrong numbers or wrong options, each with a hint of its own.
    formerly : str, optional
        The exact text of the question that this one replaces in the same exercise.
        A browser keeps each answer under the text of its question, so give this
        when you reword one, and readers keep their answers and their marks.

    Raises
    ------
    ParameterError
        If a choice does not have two or more options with exactly one true, if
        one of its mistakes is not a wrong option, or if two mistakes have the
        same value, to the digits that are asked for.
    """
    posed = make_question(str(question), answer, str(hint), digits, bool(percent), mistakes or {})
    check_mistakes(posed, sys._getframe(1))  # noqa: SLF001 (that is its documented name)
    outputs.question(replace(posed, formerly=str(formerly)))


def about(given: Settings) -> None:
    """Show a sentence that says which model a page computes with.

    The sentence lists the model's parameters, and calls it the repair desk if
    they are those of `DESK`.

    Parameters
    ----------
    given : Settings
        The page's parameters, as `read` returned them.
    """
    check_type("given", given, Settings)
    own = {name: x for name, x in vars(given).items() if name in NAMES}
    desk = given_values(DESK) | {"servers": 1}
    what = "is the repair desk, with" if own.items() <= desk.items() else "has"
    values = markdown_tables.with_maths(describe_parameters(own))
    say(f"*On this page the model `m` {what} {values}.*")


def landmarks(experiment: Experiment) -> None:
    """Show a table of the kinks, the jumps and the peaks of an experiment's curves.

    Each curve has a row. It says where the joining probability reaches 0 or 1,
    where a change of threshold makes the curve jump, and where each plotted
    measure but q is highest. If a curve is level at its top, it gives the range.

    Parameters
    ----------
    experiment : Experiment
        The experiment whose curves are described.
    """
    check_type("experiment", experiment, Experiment)
    numbers = markdown_tables.to_save(markdown_tables.peak_rows(experiment))
    outputs.markdown(markdown_tables.landmarks(experiment), numbers)


def verdicts(findings: Sequence["Finding"], *, brief: bool = False, as_file: bool = False) -> None:
    """Show a table of findings, and then a counterexample for each that has one.

    Parameters
    ----------
    findings : sequence of Finding
        The findings, such as a list from the report of `altq.claims.check`.
    brief : bool, default False
        Whether to show only each claim, its verdict and how many tests it passed,
        without the methods and the counterexamples.
    as_file : bool, default False
        Whether to show only a link that downloads the findings as verdicts.csv,
        with a row for each. `altq run` also saves that file. The link is left out
        in print, and a page that is rerun in the browser says where to get the file.
    """
    from .claims import Finding  # only here, since it loads NumPy

    findings = _all_of("findings", findings, Finding)
    if as_file:
        outputs.download("verdicts.csv", markdown_tables.record(findings))
    elif brief:
        say(markdown_tables.brief_verdicts(findings))
    else:
        for markdown in markdown_tables.verdicts(findings):
            say(markdown)


def show(what: Plot | Experiment, title: str = "", *, save: bool = True) -> None:
    """Show a static figure, with its description as the caption.

    Under `altq run`, the figure and its numbers are also saved as files.

    Parameters
    ----------
    what : Plot or Experiment
        The plot, or an experiment whose plot is to be shown.
    title : str, optional
        It starts the caption, and the saved files are named after it.
    save : bool, default True
        Whether `altq run` saves it. Give False for a picture that only illustrates
        the text, so that the run's folder holds nothing but results.
    """
    check_type("what", what, Plot, Experiment)
    outputs.plot(what, what.plot() if isinstance(what, Experiment) else what, title, save)


def diagram(m: Model, censored: bool = False, *, q: float | None = None) -> None:
    """Show the transition diagram of the queue's Markov chain, for a model's thresholds.

    The states are the pairs (n, i) of the number present and the mode, and each
    arrow is a possible change, with its rate. This is the paper's Figure 1. The
    reader can choose a state, to light up its flows and see its balance equation.

    Parameters
    ----------
    m : Model
        The model, whose n_e and n_s give the diagram its shape.
    censored : bool, default False
        Whether to show Figure 2 instead: the finite chain that is left if the
        queue is watched only while at most n_s are present.
    q : float, optional
        The probability that an uninformed customer joins. If it is given, each
        balance equation also comes with the values of its flows.

    Raises
    ------
    ParameterError
        If `q` is not a probability, or the queue grows without bound at that q.
    """
    check_one_server(m)
    outputs.diagram(m, bool(censored), None if q is None else check_probability("q", q))


def cut(m: Model, level: int) -> None:
    """Show the transition diagram with a line between two levels, and the arrows that cross it.

    In the long run such a cut is crossed equally often in both directions, which
    gives a balance equation. A queue that is never shown is drawn as one row.

    Parameters
    ----------
    m : Model
        The model, whose n_e and n_s give the diagram its shape.
    level : int
        The line lies between ``level - 1`` and `level` customers. It is at least 1.
    """
    check_one_server(m)
    outputs.cut(m, check_integer("level", level, 1))


def policy_map(cells: Sequence[Sequence[Policy]], title: str) -> None:
    """Show a map of which kind of policy is best, over the values of R and lam.

    `altq.design.best_on_grid` gives the grid that this needs. The finer the grid
    is, the truer the boundaries between the regions are.

    Parameters
    ----------
    cells : sequence of sequence of Policy
        The best policies, in rows of rising R and columns of rising lam.
    title : str
        It starts the caption.
    """
    cells = [_all_of("a row of cells", row, Policy) for row in _all_of("cells", cells, Iterable)]
    outputs.policy_map(cells, title)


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
    save: bool = True,
    **arguments: Any,
) -> None:
    """Show an explorer: a plot that is redrawn as the reader moves its controls.

    Call it as ``explore(experiment)``, or with a function of `altq.views` and
    that function's arguments, as in ``explore(views.distribution, m, q=0.5)``.

    Parameters
    ----------
    what : Experiment or function
        The experiment, or the function of `altq.views`, that makes the plot.
    m : Model, optional
        The model at which a view starts. An experiment needs none.
    sliders : sequence of str, optional
        The parameters that get controls. By default, all do.
    main : sequence of str, optional
        The controls that come first, while the rest fold away. By default, all.
    classic : bool, default False
        Whether an experiment is compared with the two classic queues.
    figure : bool, default True
        Whether to add the static figure, for print and for readers without
        JavaScript.
    title : str, optional
        It starts the caption, and names the files of `altq run`, as for `show`.
    save : bool, default True
        Whether `altq run` saves the static figure, as for `show`.
    arguments : float or str
        Keyword arguments: the view's other arguments, such as `q` or `goal`.

    Raises
    ------
    ParameterError
        If `what` is neither an experiment nor a view with a model, or if
        `sliders` or `main` names a control that does not exist.
    """
    if isinstance(what, Experiment):
        name, definition = f"against-{what.x}", controls.for_experiment(what, classic, sliders)
        static = partial(what.plot, classic)
    elif getattr(views, getattr(what, "__name__", ""), None) is what and isinstance(m, Model):
        name, definition = what.__name__, controls.for_view(what.__name__, m, arguments, sliders)
        static = partial(what, m, **arguments)
    else:
        raise ParameterError("explore needs an Experiment, or a function of altq.views and a Model")
    if main and not sliders and isinstance(what, Experiment) and what.values[what.by][1:]:
        main = [*main, what.by]  # whichever parameter now makes the curves
    definition = controls.fold_other_controls(definition, main)
    if figure:
        outputs.fallback(what, static, title, name, save)
    outputs.explorer(name, definition, title)


def animate(m: Model, q: float | None = None, *, sliders: Sequence[str] = ("gamma", "q")) -> None:
    """Show a simulated queue in motion, with running averages.

    Customers arrive, join or balk, and are served or renege, while the queue is
    hidden and shown in turn. In print the animation is a still picture.

    Parameters
    ----------
    m : Model
        The queue.
    q : float, optional
        The probability that an uninformed customer joins. By default it is the
        equilibrium's.
    sliders : sequence of str, default ("gamma", "q")
        Which of ``"gamma"`` and ``"q"`` the reader can change.
    """
    check_one_server(m)
    outputs.animation(describe_animation(m, m.equilibrium().q if q is None else q, sliders))


def play(m: Model, game: str = "alone", *, seed: int = 1) -> None:
    """Show the queue as a game, with time in hours and money in euros.

    The two games that people play need a screen, and are left out in print.

    Parameters
    ----------
    m : Model
        The queue. It has one server, n_e is at most 50, and each of its four rates
        lies between 0.25 and 60 an hour.
    game : {"alone", "class", "learners"}, default "alone"
        Who plays: one reader, who makes a dozen visits; a class, which votes in
        rounds; or simulated customers who learn from their gains, shown as a plot.
    seed : int, default 1
        The same seed gives the same luck.

    Raises
    ------
    ParameterError
        If the game is unknown, or the model cannot be played.
    """
    seed = backend.check_game(m, game, seed)
    if game == "learners":
        show(crowd.learning_plot(m, seed))
    else:
        outputs.game(backend.describe(m, game, seed))


def laboratory(m: Model | Settings) -> None:
    """Show the explorer in which every parameter, the axis and the measures can be chosen.

    It also offers Figures 3 to 8 as places to start.

    Parameters
    ----------
    m : Model or Settings
        Where the controls start. A model is plotted as by
        `altq.experiments.against_gamma`. A page's parameters, as `read` returns
        them, can choose another plot with `x`, `x_min`, `x_max` and `measures`.
        If they also have `servers`, `total_fee` and `classic`, then in the online
        book the controls set the page's parameters.
    """
    check_type("m", m, Model, Settings)
    page = vars(m) if isinstance(m, Settings) else {}
    model: Any = page.get("model", m)
    e = page.get("experiment") or against_gamma(model)
    if not isinstance(model, Model):
        model = e.model(e.values[e.by][0], sum(e.span) / 2)
        with suppress(ParameterError):  # the value on the axis is not used, and may break a rule
            model = Model(**first_system(page))
    outputs.fallback(e, partial(e.plot, bool(page.get("classic"))), "", "laboratory", True)
    outputs.explorer("laboratory", controls.for_laboratory(model, e, page), "")


def _settings(values: Mapping[str, Any], figure: str | None) -> Settings:
    settings = Settings(values, figure)
    kernel.record_values_read(values)
    return settings


def _all_of(name: str, given: Any, kind: Any) -> list[Any]:
    """The items of a collection, which must all be of this kind."""
    check_type(name, given, Iterable)
    for item in (found := list(given)):
        check_type(f"an item of {name}", item, kind)
    return found
