"""The balance equation of each state of a transition diagram, for the reader to choose among.

`static/diagram.js` draws what `describe` returns. Only the standard library may be imported from
here.
"""

import math
from typing import Any, NamedTuple

from altq.core.formatting import short
from altq.core.model import Model

from ..shapes import FRACTION, without_tex
from .draw import outline
from .layout import RADIUS, Arrow, Label, description, layout

RAISED = "θ/(1 − ρ₋)"  # the censored chain's rate of showing at n_s


class Inflow(NamedTuple):
    """One way into a state. With `tail`, it comes from (n, i) and from all the states beyond."""

    rate: str
    n: int
    i: int
    tail: bool = False

    def __str__(self) -> str:
        own = f"p({self.n}, {self.i})"
        source = f"[{own} + p({self.n + 1}, 0) + ⋯]" if self.tail else own
        return f"{self.rate} {source}"


def flows(m: Model, censored: bool, n: int, i: int) -> tuple[list[str], list[Inflow]]:
    """Return the rates at which the state (n, i) is left, and the ways into it."""
    joining, last = ("λ", m.n_e) if i else ("λq", m.n_s if censored else math.inf)
    showing = RAISED if censored and n == m.n_s else "θ"
    out = [joining] * (n < last) + ["μ"] * (n > 0) + ["ζ" if i else showing]
    into = [Inflow(joining, n - 1, i)] * (0 < n <= last)
    if n < m.n_s or not (i or censored):
        into.append(Inflow("μ", n + 1, i))
    if i:
        into.append(Inflow(showing, n, 0, tail=n == m.n_s and not censored))
    elif n <= m.n_s:
        into.append(Inflow("ζ", n, 1))
    return out, into


def amounts(m: Model, censored: bool, q: float, n: int, i: int) -> tuple[float, list[float]]:
    """Return the flow out of the state (n, i), and each flow into it, per unit of time.

    The probabilities are those of the whole chain. They solve the censored chain's equations too.
    """
    p = m.stationary(q)
    tail = 1 / (1 - p.tail_ratio) if p.tail_ratio < 1 else math.nan
    rates = {"λ": m.lam, "λq": m.lam * q, "μ": m.mu, "θ": m.theta, "ζ": m.zeta}
    rates[RAISED] = m.theta * tail
    out, into = flows(m, censored, n, i)
    inflows = [rates[x.rate] * p(x.n, x.i) * (tail if x.tail else 1) for x in into]
    return sum(rates[rate] for rate in out) * p(n, i), inflows


def describe(m: Model, censored: bool, q: float | None) -> dict[str, Any]:
    """Return what the script needs to draw a diagram. With `q`, the equations get numbers."""
    d = layout(m, censored)
    start = (int(m.n_s) if censored and m.n_s < math.inf else m.n_e, 0)
    return {
        "kind": "diagram",
        "title": f"Figure {1 + censored}.",
        "description": description(m, censored),
        "xlim": d.xlim,
        "ylim": d.ylim,
        "radius": RADIUS,
        "notes": list(map(_label, d.notes)),
        "arrows": list(map(_arrow, d.arrows)),
        "states": [
            {"label": _label(x.label), "shown": bool(x.i), **_equation(m, censored, q, x.n, x.i)}
            for x in d.states
        ],
        "chosen": [(x.n, x.i) for x in d.states].index(start),
    }


def _equation(m: Model, censored: bool, q: float | None, n: int, i: int) -> dict[str, str]:
    """The state in words, the two sides of its equation, and a sentence with their values."""
    out, into = flows(m, censored, n, i)
    numbers = ""
    if q is not None:
        leaving, entering = amounts(m, censored, q, n, i)
        if math.isfinite(leaving + sum(entering)):  # a rate of switching may be infinite
            numbers = (
                f"At q = {short(q)}, these flows per unit of time are {short(leaving, 3)} = "
                f"{' + '.join(short(x, 3) for x in entering)}, each rounded."
            )
    return {
        "name": f"State ({n}, {i}): {n} present, and the queue is {'shown' if i else 'hidden'}",
        "out": (f"({' + '.join(out)})" if out[1:] else out[0]) + f" p({n}, {i})",
        "into": " + ".join(map(str, into)),
        "numbers": numbers,
    }


def _arrow(x: Arrow) -> dict[str, Any]:
    shaft, head = ([(round(z.real, 3), round(z.imag, 3)) for z in line] for line in outline(x))
    return {"start": x.start, "end": x.end, "shaft": shaft, "head": head, "label": _label(x.label)}


def _label(label: Label) -> dict[str, Any]:
    text, fractions = FRACTION.subn(r"\1/(\2)", label.text)
    x = label.x + 0.25 * fractions  # on one line, a fraction needs more room
    return {"x": x, "y": label.y, "text": without_tex(text), "scale": label.scale}
