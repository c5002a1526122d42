"""The figure of a notebook or an explorer in which the user chooses the axis and the measures."""

import math
from collections.abc import Mapping
from typing import Any

from altq.core.model import changed_values
from altq.core.outcome import FIELDS
from altq.core.parameters import CYCLE, NAMES, RATES
from altq.core.validation import as_sequence, check_choice, check_number
from altq.experiments import Experiment
from altq.experiments.experiment import AXES

from .kinds import words
from .parse_values import match_name

CHOICES = {"x", "x_min", "x_max", "measures"}  # a notebook that has all these describes a figure


def chosen_experiment(values: Mapping[str, Any]) -> Experiment:
    """Return the experiment for a model's parameters and the CHOICES.

    A parameter with several values makes the curves. The one on the axis needs no value.
    """
    x = check_choice(match_name(str(values["x"]), AXES) or values["x"], AXES, "x axis")
    measures = tuple(match_name(name, FIELDS) or name for name in words(values["measures"]))
    given = {name: values[name] for name in NAMES if name in values}
    lists = {name: value for name, value in given.items() if as_sequence(value)[1:]}
    least, most = (
        {k: pick(check_number(k, v) for v in as_sequence(given[k])) for k in given}
        for pick in (min, max)
    )
    fixed = changed_values(least, {x: 0} if x in RATES + CYCLE else {})
    if x == "gamma" and fixed.get("B") == math.inf:  # it never switches, and so has no cycle
        fixed["B"] = 1 / fixed["mu"]
    fixed.pop("r" if x == "refund_share" else x, None)
    lows, highs = zip(usual_span(x, least), usual_span(x, most), strict=True)
    low, high = (
        usual if values[end] is None else check_number(end, values[end])
        for end, usual in (("x_min", max(lows)), ("x_max", min(highs)))
    )
    by = "mu" if x == "lam" else "lam"
    return Experiment(x, (low, high), by, fixed, measures).replace(**lists)


def usual_span(x: str, values: Mapping[str, float]) -> list[float]:
    """Return a range for the axis on which, for these values, the model's conditions hold."""
    lam, mu, R, C, f_e, f_s, r = (values.get(name, 0.0) for name in NAMES[:7])
    spare = 0.95 * (R - f_e - f_s - C / mu) if mu else 0
    return {
        "lam": [mu / 20, max(3 * mu, 1.5 * lam)],
        "mu": [mu, 3 * mu],
        "R": [R - spare, R + 2 * spare],
        "C": [C / 4, C + spare * mu],
        "f_e": [max(r, 0), f_e + spare],
        "f_s": [0, f_s + spare],
        "r": [-R, f_e],
        "theta": [0, 10 * mu],
        "zeta": [0, 10 * mu],
        "B": [0, 20 / mu if mu else 0],
    }.get(x, [0, 1])
