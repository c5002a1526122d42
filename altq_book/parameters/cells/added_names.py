"""What becomes of a name that a user adds to a notebook's `parameters` cell."""

import re
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from altq.core.model import changed_values
from altq.core.parameters import CYCLE, NAMES, RATES
from altq.core.validation import ParameterError

from ..parse_values import match_name, parse
from ..settings import RULES, other_names

CALL = re.compile(
    r"(?m)^[^#\n]*\bread_parameters\(\s*globals\(\),"
    r"""((?:\s*["'][\w\s]*["'])+)(?:,\s*["']([\w-]+))?"""  # the names may take several lines
)
WARNING = "> **Warning:** "
#: In the metadata of an output that warns of a name: the name.
WARNED = "altq_ignored_name"
#: An environment variable. It is set while Sphinx runs notebooks, whose pages must show no warning.
NO_WARNINGS = "ALTQ_NO_WARNINGS"


class NamesRead(NamedTuple):
    """What a notebook tells `altq.notebook.read_parameters`: its parameters, and its figure."""

    own: list[str]
    figure: str | None

    @property
    def known(self) -> list[str]:
        """Its own names, and the others that `altq run` takes, such as gamma and B."""
        return self.own + other_names(self.own, self.figure)

    def in_force(self, cell: Mapping[str, Any]) -> dict[str, Any]:
        """Return the notebook's own parameters, changed by the other known ones in its cell.

        >>> NamesRead(["theta", "zeta"], None).in_force(dict(theta=2, zeta=4, gamma=0.5, n=9))
        {'B': 0.75, 'gamma': 0.5}
        """
        own = {name: cell[name] for name in self.own if name in cell}
        return changed_values(own, {k: cell[k] for k in self.known if k in cell and k not in own})

    def check_complete(self, values: Collection[str]) -> None:
        """Refuse values that lack a parameter, unless the other notation has replaced it."""
        for name in self.own:
            replacements = CYCLE if name in RATES else RATES if name in CYCLE else ()
            if name not in values and not any(other in values for other in replacements):
                raise ParameterError(f"{name} is missing: set it in the cell of parameters")


def names_read_in(sources: Iterable[str]) -> NamesRead | None:
    """Find the call of `read_parameters` in a notebook's code, without running it.

    >>> names_read_in(['given = read_parameters(globals(), "lam mu", "figure-3")'])
    NamesRead(own=['lam', 'mu'], figure='figure-3')
    >>> names_read_in(['read_parameters(globals(), "lam "', '"mu")']).own
    ['lam', 'mu']
    """
    call = CALL.search("\n".join(sources))
    return NamesRead(re.findall(r"\w+", call[1]), call[2]) if call else None


def check_servers(value: Any, known: Collection[str]) -> None:
    """Refuse several servers where they are not read, since the results would be for one."""
    if "servers" not in known and parse("servers", value) != 1:
        raise ParameterError(f"servers = {value!s:.60} cannot be used: this page is for one server")


def warning_for(name: str, known: Collection[str]) -> str:
    """Return a warning if this name looks like a parameter but is none of `known`, or else "".

    >>> warning_for("lamda", ["lam", "mu"]), warning_for("colour", ["lam", "mu"])
    ('`lamda` is not read as a parameter. Did you mean `lam`?', '')
    """
    if name in known:
        return ""
    if name in (*NAMES, *RULES):
        return f"`{name}` is not read as a parameter: this notebook does not take it."
    near = match_name(name, known) or next(iter(get_close_matches(name, known, 1, 0.75)), None)
    return f"`{name}` is not read as a parameter. Did you mean `{near}`?" if near else ""
