"""Check the values that a reader gives a page, with the same reader as `altq run`.

A `document` here is a notebook's cells and metadata, as `notebook_parameters.declared_in` takes it.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from altq.core.parameters import CYCLE, NAMES, RATES
from altq.core.validation import ParameterError, as_sequence

from ...execution.notebook_parameters import Notebook, declared_in
from ...parameters.cells.added_names import warning_for
from ...parameters.entries import Entry
from ...parameters.kinds import COMPUTED, differing, is_text
from ...parameters.parse_values import format_value, match_name

SYSTEM = (*NAMES, "total_fee")  # the parameters that describe the queue, and not the page's work
PLAIN_TEXT = re.compile(r"[\w ,.+-]{0,200}")  # a page may show a text parameter as Markdown


def notebook_of(document: Mapping[str, Any]) -> Notebook:
    """Return what a page's notebook declares."""
    return declared_in(document, Path("this page"))


def check(
    document: Mapping[str, Any],
    typed: Sequence[Sequence[str]],
    following: Any = None,
    shown: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Read pairs of a name and a text, from the page's fields or from its address.

    In the reply, "typed" has the text for each parameter, "errors" says what is wrong with any,
    and "ignored" has a sentence for each other name that looks like a parameter. If there is no
    error, "changes" has the texts that differ from the book's values, "values" has every value that
    is then in force, and "carried" has those for the `following` page's document.

    `shown` has the changes that the page shows now. They were accepted, so if the values break a
    rule together, the error goes to a field that has changed since.
    """
    notebook = notebook_of(document)
    reply: dict[str, Any] = {"typed": {}, "errors": {}, "ignored": []}
    for spelling, text in typed:
        if not (name := match_name(spelling, notebook.known)):
            reply["ignored"] += filter(None, [warning_for(spelling, notebook.known)])
        elif name in reply["typed"]:
            reply["errors"][name] = f"{name} is given twice"
        elif text.strip():
            reply["typed"][name] = text.strip()
    book, changes = notebook.values(), {}
    for name, text in reply["typed"].items():
        try:
            if _value(notebook, name, text) != book.get(name, COMPUTED):
                changes[name] = text
        except ParameterError as error:
            reply["errors"][name] = str(error)
    if reply["errors"]:
        return reply
    try:
        values = values_with(notebook, changes)
    except ParameterError as error:
        new = [name for name, text in changes.items() if (shown or {}).get(name) != text]
        named = [word for word in re.findall(r"\w+", str(error)) if word in (new or changes)]
        return reply | {"errors": {[*named, *new, *changes][0]: str(error)}}
    carries = following and changes.keys() & set(SYSTEM)
    return reply | {
        "changes": changes,
        "values": {name: format_value(x) for name, x in values.items()},
        "carried": _carried(notebook, values, notebook_of(following)) if carries else {},
    }


def values_with(notebook: Notebook, changes: Mapping[str, str]) -> dict[str, Any]:
    """Return every parameter's value, once these texts have been read and checked."""
    return notebook.values({name: Entry(name, text, "") for name, text in changes.items()})


def changed(notebook: Notebook, changes: Mapping[str, str]) -> dict[str, Any]:
    """Return the values that differ from the book's. A new gamma, for one, brings its B along."""
    return differing(values_with(notebook, changes), notebook.values())


def _value(notebook: Notebook, name: str, text: str) -> Any:
    x = notebook.value(name, Entry(name, text, ""))
    plain = not is_text(x) or PLAIN_TEXT.fullmatch(" ".join(as_sequence(x)))
    if not (plain or x == notebook.values().get(name)):
        raise ParameterError(f"{name} can have only letters, digits, spaces and , . + - _ here")
    return x


def _carried(notebook: Notebook, values: Mapping[str, Any], following: Notebook) -> dict[str, str]:
    """Return the values that give the following page her system, or none if it would refuse them.

    All her values go, and not only those that she changed, since that page may start from another
    system. It takes those that it has: a figure has no value for what is on its axis.
    """
    system = {name: x for name, x in values.items() if name in SYSTEM}
    theirs = following.values()
    if following.figure:  # it takes the switching in one notation only
        model = getattr(notebook.settings(values), "model", None)
        if model and system.keys() & {*RATES, *CYCLE}:
            system |= {name: getattr(model, name) for name in RATES + CYCLE}
    else:
        system = {name: x[0] if isinstance(x, list) else x for name, x in system.items()}
    taken = theirs if following.figure else following.known
    texts = {k: format_value(x) for k, x in system.items() if k in taken and x != theirs.get(k)}
    try:
        values_with(following, texts)
    except ParameterError:
        return {}
    return texts
