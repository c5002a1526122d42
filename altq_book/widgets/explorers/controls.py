"""Which controls each explorer has, where they start, and how far their sliders go."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from altq.core.formatting import format_number
from altq.core.model import Model, given_values
from altq.core.parameters import CYCLE, NAMES, RATES
from altq.core.validation import check_choice
from altq.design import GOALS
from altq.experiments import FIGURES, Experiment
from altq.experiments.curves import MEASURES
from altq.experiments.experiment import AXES
from altq.plot import label
from altq.plot.labels import LABELS

from ...parameters.chosen_axis import CHOICES
from .laboratory import converted

#: The scale of each parameter's slider, which is the same on every page. It is wide enough for the
#: repair desk and for the paper's figures. A logarithmic one has the exponents of its ends.
LOG_SCALES = {
    **dict.fromkeys(("lam", "mu", "C", "C_uninformed", "trip_rate"), (-1, 2, 0.01)),
    **dict.fromkeys(("R", "R_uninformed"), (0, 2, 0.01)),
    **dict.fromkeys(("theta", "zeta", "rate", "B", "cycle"), (-2, 3, 0.02)),
    "scv": (-1, 1, 0.02),
}
LINEAR_SCALES = {
    **dict.fromkeys(("q", "q_1", "q_2", "gamma", "refund_share"), (0, 1, 0.01)),
    **dict.fromkeys(("f_e", "f_s", "total_fee", "trip_cost", "priority_price"), (0, 20, 0.1)),
    **dict.fromkeys(("low", "high"), (0, 10, 1)),
    **dict.fromkeys(("servers", "desks"), (1, 20, 1)),
    "spread": (0, 0.95, 0.01),
    "r": (-30, 10, 0.1),
    "cost": (0, 100, 1),
    "min_cycle": (0, 2, 0.01),
    "events": (0, 60, 1),
}
OTHER_LABELS = {
    "q": "joining probability q",
    "q_1": "joining probability q₁",
    "q_2": "joining probability q₂",
    "cycle": "mean cycle length B",
    "desks": "number of desks pooled",
    "scv": "variability of service, scv",
    "spread": "spread of waiting costs",
    "events": "events so far",
    "cost": "cost per unit of time shown",
    "min_cycle": "shortest mean cycle",
    "low": "short means at most",
    "high": "long means at least",
    "rate": "rate of switching",
    "R_uninformed": "value to the uninformed",
    "C_uninformed": "waiting cost of the uninformed",
    "trip_rate": "speed of a trip (1 / mean time)",
    "trip_cost": "cost of a trip",
    "priority_price": "price of priority",
}


@dataclass(frozen=True)
class Control:
    """One input of an explorer. Its kind is "linear", "log", "text", "choice" or "check"."""

    name: str
    label: str
    kind: str
    start: str
    range: tuple[float, float, float] = (0, 1, 0.01)  # least, most, step; exponents if "log"
    options: dict[str, str] = field(default_factory=dict)  # value: label
    sets: dict[str, dict[str, str]] = field(default_factory=dict)  # what each option also changes
    folded: bool = False  # whether it is out of sight until the reader asks for more


Definition = tuple[dict[str, Any], list[Control]]


def slider(name: str, value: float) -> Control:
    """Return a parameter's slider. Its usual scale is stretched only if `value` lies beyond it."""
    base, _, index = name.partition(".")
    title = (OTHER_LABELS.get(base) or label(base)) + (f", curve {index}" if index else "")
    kind, (low, high, step) = (
        ("log", LOG_SCALES[base]) if base in LOG_SCALES else ("linear", LINEAR_SCALES[base])
    )
    if kind == "log" and 0 < value < math.inf:
        at = math.log10(value)
        low, high = (
            low if at >= low else math.floor(at) - 1,
            high if at <= high else math.ceil(at) + 1,
        )
    elif kind == "linear" and math.isfinite(value) and not low <= value <= high:
        reach = 10 ** math.ceil(math.log10(2 * abs(value)))
        low, high = (-reach, high) if value < low else (low, reach)
        step = max(step, reach / 1000)
    return Control(name, title, kind, format_number(value), (low, high, step))


def for_view(view: str, m: Model, extras: Mapping[str, Any], names: Sequence[str]) -> Definition:
    """Define the explorer for a function of `altq.views`, with sliders for `names` or for all."""
    values = {**given_values(m), **{name: x for name, x in extras.items() if name != "goal"}}
    spec, controls = _with_sliders({"view": view}, values, names)
    if "goal" in extras:
        goals = {goal: goal for goal in GOALS}
        controls.insert(0, Control("goal", "maximize", "choice", extras["goal"], options=goals))
    return spec, controls


def for_experiment(e: Experiment, classic: bool, names: Sequence[str]) -> Definition:
    """Define the explorer for an experiment, with a slider for each of its curves."""
    levels = e.values[e.by]
    values = {f"{e.by}.{i}" if levels[1:] else e.by: x for i, x in enumerate(levels, 1)}
    values.update({name: x for name, x in e.values.items() if name != e.by})
    spec = {"x": e.x, "span": e.span, "by": e.by, "measures": e.measures, "classic": classic}
    return _with_sliders({"view": "experiment", **spec}, values, names)


def _with_sliders(
    spec: dict[str, Any], values: Mapping[str, float], names: Sequence[str]
) -> Definition:
    chosen = _keys_for_names(list(values), names)
    fixed = {name: format_number(x) for name, x in values.items() if name not in chosen}
    controls = [slider(name, values[name]) for name in chosen]
    return {**spec, "numeric": chosen, "fixed": fixed}, controls


def fold_other_controls(definition: Definition, main: Sequence[str]) -> Definition:
    """Return the same explorer with the controls in `main` first, and the rest folded away."""
    if not main:
        return definition
    spec, controls = definition
    by_name = {control.name: control for control in controls}
    first = [by_name.pop(key) for key in _keys_for_names(list(by_name), main)]
    return spec, first + [replace(control, folded=True) for control in by_name.values()]


def _keys_for_names(keys: Sequence[str], names: Sequence[str]) -> list[str]:
    """Return the keys of the controls with these names, in the names' order.

    With no names, all keys are returned. The name "lam" selects "lam.1" and "lam.2" too.
    """
    known = list(dict.fromkeys(key.partition(".")[0] for key in keys))
    other = dict(zip(RATES + CYCLE, CYCLE + RATES, strict=True))  # if given in the other notation
    names = [other[x] if x not in known and other.get(x) in known else x for x in names]
    names = list(dict.fromkeys(check_choice(name, known, "control") for name in names))
    return [key for name in names or known for key in keys if key.partition(".")[0] == name]


def for_laboratory(m: Model, e: Experiment, page: Mapping[str, Any] | None = None) -> Definition:
    """Define the laboratory's explorer, in which the reader also chooses the axis and curves.

    It starts with the experiment `e`. The sliders that this does not use start at the model `m`.
    If the `page`'s parameters can say all that the controls can, the two are bound together.
    """
    page = page or {}
    values = {name: getattr(m, name) for name in NAMES} | {"total_fee": m.f_e + m.f_s}
    values |= {**e.values, e.by: e.values[e.by][0]}
    start = _laboratory_state(e) | {name: format_number(x) for name, x in values.items()}
    start |= {"preset": "own", "classic": "on" if page.get("classic") else "off"}
    if page.keys() & CYCLE:
        start["switching"] = "gamma"
    if page and page.get("x_min") is page.get("x_max") is None:
        start["span"] = ""
    if not e.values[e.by][1:]:
        start |= {"by": "none", "levels": ""}
    start = converted(start, start)
    presets = {
        "own": start,
        **{name: _laboratory_state(figure) for name, figure in FIGURES.items()},
    }
    titles = {name: name.replace("figure-", "Figure ") for name in presets}
    titles["own"] = "this page's parameters"

    def menu(name: str, title: str, options: dict[str, str], **more: Any) -> Control:
        return Control(name, title, "choice", start[name], options=options, **more)

    def plain(names: Sequence[str]) -> dict[str, str]:
        return {name: label(name).replace("_", "") for name in names}

    curves = {"none": "one curve", **plain(NAMES)}
    controls = [
        menu("preset", "start from", titles, sets=presets),
        menu("switching", "switching set by", {"gamma": "γ and B", "theta": "θ and ζ"}),
        menu("x", "x axis", plain(AXES), sets={name: {"span": ""} for name in AXES}),
        Control("span", "axis range: from, to", "text", start["span"]),
        menu("by", "a curve for each", curves, sets={name: {"levels": ""} for name in curves}),
        Control("levels", "values for the curves", "text", start["levels"]),
        menu(
            "fees", "fees set by", {"each": "entrance and service", "total": "entrance and total"}
        ),
        *(replace(slider(name, x), start=start[name]) for name, x in values.items()),
        *(Control(f"show.{k}", LABELS[k][1], "check", start[f"show.{k}"]) for k in MEASURES),
        Control("classic", "the two classic queues", "check", start["classic"]),
    ]
    bound = page.keys() >= {*CHOICES, "servers", "total_fee", "classic"}
    return {"view": "laboratory", "numeric": list(values), "fixed": {}, "bound": bound}, controls


def _laboratory_state(e: Experiment) -> dict[str, str]:
    """Return the values of the laboratory's controls that reproduce an experiment.

    Controls that the experiment does not use get the values of its first curve's model.
    """
    m = e.model(e.values[e.by][0], sum(e.span) / 2)
    return {
        **{name: f"{getattr(m, name):.6g}" for name in NAMES},
        **{name: format_number(x) for name, x in e.values.items() if name != e.by},
        e.by: format_number(e.values[e.by][0]),
        "total_fee": format_number(m.f_e + m.f_s),
        "x": e.x,
        "span": ", ".join(map(format_number, e.span)),
        "by": e.by,
        "levels": ", ".join(map(format_number, e.values[e.by])),
        "switching": "gamma" if "gamma" in given_values(m) else "theta",
        "fees": "total" if "total_fee" in e.values else "each",
        **{f"show.{name}": "on" if name in e.measures else "off" for name in MEASURES},
    }
