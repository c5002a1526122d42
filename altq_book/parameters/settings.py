"""The checks on a notebook's parameters. A notebook makes them, and `altq run` does so first."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from altq.core.model import Model
from altq.core.parameters import CLASSIC, CYCLE, NAMES, RATES
from altq.core.validation import (
    ParameterError,
    check_choice,
    check_integer,
    check_nonnegative,
    check_positive,
    check_probability,
    check_range,
)
from altq.experiments import FIGURES, Experiment
from altq.experiments.experiment import MAX_N_E, MAX_POINTS, limit_n_e
from altq.robustness.patience import check_spread
from altq.robustness.service import check_scv

from .chosen_axis import CHOICES, chosen_experiment, first_system
from .operators_queue import WORDS, described_queue

#: The rules for the parameters that are not the model's.
RULES: dict[str, Callable[[str, Any], Any]] = {
    "q": check_probability,
    "points": partial(check_integer, least=11, most=MAX_POINTS),
    "seed": partial(check_integer, least=0, most=2**53),
    "customers": partial(check_integer, least=10**4, most=10**8),
    "cells": partial(check_integer, least=2, most=40),
    "scv": check_scv,
    "spread": check_spread,
    "speed": partial(check_range, least=0.001, most=1000),
    **dict.fromkeys(("cost", "min_cycle", "trip_cost", "priority_price"), check_nonnegative),
    **dict.fromkeys(("R_uninformed", "C_uninformed", "trip_rate"), check_positive),
}


def other_names(names: Collection[str], figure: str | None) -> list[str]:
    """List the names that a notebook accepts besides its own, such as gamma and B for the rates.

    A figure's notebook accepts every model parameter, so that its `Experiment` can explain why it
    refuses some.
    """
    if figure is not None:
        x = FIGURES[check_choice(figure, FIGURES, "figure")].x
        others = [f"{x}_min", f"{x}_max", x, *NAMES]
    else:
        others = [*RATES, *CYCLE] if any(name in names for name in RATES + CYCLE) else []
    return [name for name in dict.fromkeys(others) if name not in names]


class Settings:
    """A notebook's parameters, as attributes, once they are known to be valid.

    `read` returns one. Each parameter is an attribute under its own name, such as
    ``given.lam`` or ``given.seed``. If the parameters describe a model, its
    switching can also be read in the notation in which it was not given.

    Parameters
    ----------
    values : mapping of str to object
        The parameters by name, as numbers and not as text.
    figure : str, optional
        The name of an entry of `FIGURES`, to which the values are changes.

    Attributes
    ----------
    model : Model
        The model that the parameters describe. It exists if they include `mu` and
        no figure is named. If they leave out the switching, it is never shown. The
        parameters of the notebook `advice` describe one too.
    experiment : Experiment
        The experiment that they describe. It exists if a figure is named, or if
        they include `x`, `x_min`, `x_max` and `measures`, as the laboratory's do.
        There is then no `model` if a parameter has several values.

    Raises
    ------
    ParameterError
        If a value breaks a rule, if n_e is above 2,000, or if the queue would
        grow without bound at the given `q`.
    """

    model: Model
    experiment: Experiment

    def __init__(self, values: Mapping[str, Any], figure: str | None = None) -> None:
        values = {k: RULES[k](k, x) if k in RULES else x for k, x in values.items()}
        vars(self).update(values)
        own = {name: x for name, x in values.items() if name in NAMES}
        if figure:
            self.experiment = FIGURES[figure].replace(**values)
        elif values.keys() >= CHOICES:
            self.experiment = chosen_experiment(values)
            if list not in map(type, own.values()):
                with suppress(ParameterError):  # the value on the axis may break a rule
                    self.model = Model(**first_system(values))
        elif values.keys() >= WORDS:
            self.model = described_queue(values)
        elif "mu" in values:
            m = Model(**own, **({} if own.keys() & {*RATES, *CYCLE} else CLASSIC["never shown"]))
            self.model = limit_n_e(m, MAX_N_E, "a notebook")
            if "q" in values:
                m.stationary(values["q"])

    def __getattr__(self, name: str) -> Any:
        """The switching can be read in the notation in which it was not given."""
        if name in RATES + CYCLE and "model" in vars(self):
            return getattr(self.model, name)
        raise AttributeError(f"the notebook has no parameter {name!r}")
