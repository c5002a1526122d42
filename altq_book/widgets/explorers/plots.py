"""The plot that an explorer shows for the values in its controls.

A live kernel and Python in the browser both call `explorer_reply`.

A `spec` says what is being explored and never changes. A `state` is the text in each control.
Only the standard library may be imported from here.
"""

import math
from collections.abc import Mapping
from typing import Any

from altq import views
from altq.core.model import Model
from altq.core.outcome import FIELDS
from altq.core.parameters import CYCLE, NAMES, RATES
from altq.core.validation import ParameterError, check_number
from altq.experiments import Experiment
from altq.experiments.experiment import CoarseExperiment, limit_curves, limit_n_e
from altq.plot import Panel, Plot
from altq.plot.colours import colour_of, title_colour

from ...parameters.chosen_axis import usual_span
from ...parameters.parse_values import parse

MAX_N_E, MAX_CURVES = 200, 6  # so that an answer takes seconds at the very most
COARSE_POINTS = 25
SHOW = "\nplot  # plot.rows() has its numbers"


def explorer_reply(
    spec: Mapping[str, Any], state: Mapping[str, str], limit: float = MAX_N_E, coarse: bool = False
) -> dict:
    """The plot for a state and the Python that gives its numbers, or the reason there is none.

    With `coarse`, as while a slider moves, an experiment has fewer points, and the reply says so.
    """
    reply: dict[str, Any] = {"numbers": {}, "unused": []}
    try:
        if spec["view"] == "laboratory":
            reply["unused"] = _unused(state)
        for name in spec["numeric"]:
            if name not in reply["unused"]:
                typed = name.partition(".")[0]
                reply["numbers"][name] = check_number(typed, parse(typed, state[name]))
        values = {**{k: float(x) for k, x in spec["fixed"].items()}, **reply["numbers"]}
        if spec["view"] in ("laboratory", "experiment"):
            if spec["view"] == "laboratory":
                e, classic = _laboratory(values, state), state["classic"] == "on"
            else:
                e, classic = _experiment(spec, values), spec["classic"]
            if coarse:
                e = CoarseExperiment(e.x, e.span, e.by, e.values, e.measures, COARSE_POINTS)
            plot, python = _draw(e, classic, limit)
            reply["coarse"] = coarse
        else:
            goal = {"goal": state["goal"]} if "goal" in state else {}
            # A search solves five times as many equilibria as a figure.
            plot, python = _view(spec["view"], {**values, **goal}, limit / 5 if goal else limit)
        if "inf" in python:
            python = f"from math import inf\n{python}"
        reply.update(plot=plot_as_data(plot), python=python)
    except ParameterError as error:
        reply["error"] = str(error)
    reply["numbers"] = {k: max(-1e300, min(x, 1e300)) for k, x in reply["numbers"].items()}
    return reply


def _view(name: str, values: dict[str, Any], limit: Any) -> tuple[Plot, str]:
    model = limit_n_e(
        Model(**{k: x for k, x in values.items() if k in NAMES}), limit, "an explorer"
    )
    extras = {k: x for k, x in values.items() if k not in NAMES}
    arguments = "".join(f", {k}={x!r}" for k, x in extras.items())
    python = f"from altq import Model, views\n\nm = {model!r}\nplot = views.{name}(m{arguments})"
    return getattr(views, name)(model, **extras), python + SHOW


def _experiment(spec: Mapping[str, Any], values: dict[str, Any]) -> Experiment:
    by = spec["by"]
    levels = [values.pop(name) for name in list(values) if name.partition(".")[0] == by]
    return Experiment(
        spec["x"], tuple(spec["span"]), by, {by: levels, **values}, tuple(spec["measures"])
    )


def _draw(e: Experiment, classic: bool, limit: Any) -> tuple[Plot, str]:
    if limit < math.inf and len(e.values[e.by]) > MAX_CURVES:
        raise ParameterError(
            f"{e.by} has too many values: the limit for an explorer is {MAX_CURVES}"
        )
    limit_curves(e, limit, "an explorer")
    values = {k: list(x) if k == e.by else x for k, x in e.values.items()}
    python = (
        "from altq.experiments import Experiment\n\n"
        f"experiment = Experiment(\n    x={e.x!r}, span={e.span}, by={e.by!r},\n"
        f"    values={values},\n    measures={e.measures},\n)\n"
        f"plot = experiment.plot({'classic=True' if classic else ''}){SHOW}"
    )
    return e.plot(classic), python


def _unused(state: Mapping[str, str]) -> list[str]:
    """The laboratory's controls that the axis, the curves and the other choices make idle."""
    x, by = state["x"], state["by"]
    unused = [x, by, *(["levels"] if by == "none" else []), *(["r"] if x == "refund_share" else [])]
    deciding = next((name for name in (x, by) if name in RATES + CYCLE), None)
    unused += RATES if (deciding or state["switching"]) in CYCLE else CYCLE
    unused += ["switching"] if deciding else []
    return [*unused, "f_s" if state["fees"] == "total" else "total_fee"]


def _laboratory(values: dict[str, Any], state: Mapping[str, str]) -> Experiment:
    x, by = state["x"], state["by"]
    if x == by:
        raise ParameterError(f"{x} cannot be both the x axis and the parameter of the curves")
    if by == "none":
        by = "mu" if x == "lam" else "lam"
    else:  # with no values typed, the one curve is at the parameter's own slider
        values[by] = parse(by, state["levels"].strip() or state[by])
    if state["span"].strip():
        span = parse("the axis range", state["span"])
    else:
        span = usual_span(x, {k: check_number(k, parse(k, state[k])) for k in NAMES[:7]})
    if not isinstance(span, list) or len(span) != 2:
        raise ParameterError("the axis range needs two numbers, such as 0, 10")
    measures = tuple(name for name in FIELDS if state[f"show.{name}"] == "on")
    return Experiment(x, (span[0], span[1]), by, values, measures)


def plot_as_data(plot: Plot) -> dict[str, Any]:
    """The plot as JSON data. JSON has no infinity, so such a value becomes a gap."""
    return {**vars(plot), "panels": [_panel_as_data(plot, panel) for panel in plot.panels]}


def _panel_as_data(plot: Plot, panel: Panel) -> dict[str, Any]:
    series = [
        {
            **vars(s),
            "y": [y if math.isfinite(y) else None for y in s.y],
            "colour": colour_of(plot, panel, s),
        }
        for s in panel.series
    ]
    annotations = [(x, y, text) for x, y, text in panel.annotations if math.isfinite(x + y)]
    colour = title_colour(plot, panel)
    return {**vars(panel), "series": series, "annotations": annotations, "colour": colour}
