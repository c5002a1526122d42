"""Show what `altq.notebook` is asked to show, when Python runs in a page of the site.

`jupyter_outputs.py` has the same functions for a kernel. Here each output is sent to the page as
data, and `rerun/static/outputs.js` draws it.
"""

import base64
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from altq.core.model import Model
from altq.design import Policy
from altq.plot import Plot

from ..widgets.exercises.code_output import CodeOutput
from ..widgets.exercises.questions import Question
from ..widgets.explorers.controls import Definition
from ..widgets.explorers.widget_data import describe
from .diagrams import balance_equations
from .diagrams.draw import draw_diagram
from .diagrams.layout import description, layout
from .markdown_tree import markdown_tree
from .shapes import Drawing
from .shapes.as_svg import as_svg


class PageOutput(CodeOutput):
    """The output of one of the page's cells. Unlike an exercise's, it can show Markdown."""

    def show(self, what: Any, title: str = "") -> None:
        if hasattr(type(what), "_repr_markdown_"):
            markdown(what._repr_markdown_())  # noqa: SLF001 (Jupyter has fixed that name)
        else:
            super().show(what, title)


_running: list[PageOutput] = []  # the output of the cell that is running, if one is


@contextmanager
def collected(send: Callable[[dict[str, Any]], None]) -> Iterator[PageOutput]:
    """Send to the page all that is shown while the block runs."""
    _running.append(PageOutput(send))
    try:
        yield _running[-1]
    finally:
        _running.pop()


def markdown(text: str, metadata: Mapping[str, Any] | None = None) -> None:
    """Show Markdown."""
    _output().put({"elements": markdown_tree(text)}, parts=10 + len(text) // 100)


def download(name: str, rows: Iterable[Mapping[str, Any]]) -> None:
    """Say where the file can be had. The book's own link must go, since it has other values."""
    markdown(f"The file `{name}` does not follow a rerun here. For your values, use `altq run`.")


def question(posed: Question) -> None:
    """Refuse a question: those on the page are not asked again."""
    raise RuntimeError("check() cannot add a question to a page that is being rerun")


def plot(source: Any, drawn: Plot, title: str, save: bool) -> None:
    """Show a static plot. A page saves no files."""
    _output().show(drawn, title)


def fallback(source: Any, static: Callable[[], Plot], title: str, name: str, save: bool) -> None:
    """Do nothing: in a page, an explorer's own first plot serves for print."""


def explorer(name: str, definition: Definition, title: str) -> None:
    """Show an explorer."""
    _output().put({"explorer": describe(name, definition, title)}, parts=200)


def diagram(m: Model, censored: bool, q: float | None) -> None:
    """Show a transition diagram whose states can be chosen, with its picture for print."""
    picture = draw_diagram(layout(m, censored))
    part = balance_equations.describe(m, censored, q)
    _figure(picture, part["title"], part["description"], diagram=part)


def cut(m: Model, level: int) -> None:
    """Show a transition diagram with a cut just below this level."""
    picture = draw_diagram(layout(m, False, level))
    _figure(picture, "", description(m, False, level))


def policy_map(cells: Sequence[Sequence[Policy]], title: str) -> None:
    """Show a map of the best policies."""
    from .maps import draw, regions  # only here, since these need NumPy

    _figure(draw.draw_map(cells), title, regions.description(cells))


def animation(part: dict[str, Any]) -> None:
    """Show the animation that `animation.frames.describe` describes."""
    _output().put({"animation": part}, parts=200)


def game(part: dict[str, Any]) -> None:
    """Show the game that `game.backend.describe` describes."""
    _output().put({"game": part}, parts=200)


def _figure(drawing: Drawing, title: str, caption: str, **more: Any) -> None:
    image = "data:image/svg+xml;base64," + base64.b64encode(as_svg(drawing).encode()).decode()
    figure = {"image": image, "title": str(title), "description": caption}
    _output().put(figure | more, parts=200)


def _output() -> PageOutput:
    if not _running:
        raise RuntimeError(
            "altq.notebook cannot show anything in an exercise's cell. Use say, table and show "
            "without importing them"
        )
    return _running[-1]
