"""What the scripts of a game start from, and the answers to their requests."""

from collections.abc import Mapping
from typing import Any

from altq.core.formatting import format_number, short
from altq.core.model import Model, check_one_server, given_values
from altq.core.validation import ParameterError, check_choice, check_integer

from .alone import visits
from .crowd import week
from .poll import read_poll

# Beyond these rates an hour, or this threshold, a game would take long to simulate.
SLOWEST, FASTEST, MAX_N_E = 0.25, 60, 50


def check_game(m: Model, game: str, seed: int) -> int:
    """Refuse a game that cannot be played. Returns the seed as an int."""
    check_choice(game, ("alone", "class", "learners"), "game")
    check_one_server(m)
    for name in ("lam", "mu", "theta", "zeta"):
        if not SLOWEST <= getattr(m, name) <= FASTEST:
            raise ParameterError(f"a game needs {name} between {SLOWEST} and {FASTEST} an hour")
    check_integer("a game's n_e", m.n_e, 1, MAX_N_E)
    return check_integer("seed", seed, 0)


def describe(m: Model, game: str, seed: int) -> dict[str, Any]:
    """Return what a script needs to start a game. Alone, she can play before Python has loaded."""
    part = {"kind": "game", "game": game, "model": _as_text(m), "seed": seed}
    if game == "alone":
        return part | visits(m, seed)
    displays = [m.replace(theta=0), m, m.replace(theta=m.theta / 4, zeta=m.zeta / 4)]
    described = [
        {"name": _name(x), "model": _as_text(x), "q_e": x.equilibrium().q} for x in displays
    ]
    return part | {"displays": described}


def answer(ask: str, model: Mapping[str, str], **arguments: Any) -> dict[str, Any]:
    """Answer a script that asks for new "visits", for a "week", or to have a "poll" read."""
    if ask == "poll":
        return read_poll(**arguments)
    m = Model(**{name: float(x) for name, x in model.items()})
    return visits(m, **arguments) if ask == "visits" else week(m, **arguments)


def _as_text(m: Model) -> dict[str, str]:
    return {name: format_number(x) for name, x in given_values(m).items()}


def _name(m: Model) -> str:
    if m.theta == 0:
        return "always off"
    return f"off for about {short(60 / m.theta, 3)} min, then on for {short(60 / m.zeta, 3)}"
