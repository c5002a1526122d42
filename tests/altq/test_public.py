"""What holds of every public name: a wrong type is refused clearly, and a value can be sent on."""

import copy
import inspect
import pickle
import re

import numpy as np
import pytest

import altq
from altq import (
    Model,
    ParameterError,
    claims,
    classic,
    control,
    design,
    experiments,
    notebook,
    periods,
    plot,
    problems,
    related,
    robustness,
    signals,
    simulate,
    sweep,
    views,
)
from altq.experiments import DESK, FIGURES, Experiment

M = Model(lam=1, mu=1, R=3, C=1, r=-1, theta=1, zeta=2)
SMALL = FIGURES["figure-3"].replace(points=11)
MODULES = (altq, claims, classic, control, design, experiments, periods, plot, problems)
MODULES += (related, robustness, signals, views)
RATES = {"theta": [1, 2], "zeta": [2, 1]}

# Good arguments for each public function, but for a first one that is a Model.
ARGUMENTS = {
    sweep: {"lam": [1, 2], "invalid": "nan"},
    simulate: {"q": 0.5, "customers": 4000, "seed": 1, "replications": 2, "warmup": 0.1}
    | {"path": 5, "phases": 1, "executor": None, **RATES},
    claims.deadline_gain: {"deadline": 1},
    claims.sample: {"seed": 2},
    classic.naor: {"threshold": 2},
    control.equilibria: RATES,
    control.outcome: {"q": 0.5, **RATES},
    control.show_when: {"when": "long", "low": 0, "high": 2, "rate": 1},
    **dict.fromkeys(
        (design.contest, design.rivals, design.value),
        {"goal": "surplus", "cost": 0},
    ),
    **dict.fromkeys(
        (design.best, views.recommendation), {"goal": "surplus", "cost": 0, "min_cycle": 1}
    ),
    design.best_on_grid: {"goal": "surplus", "cost": 0, "R": [3], "lam": [1]},
    periods.equilibrium: {"phases": 2},
    periods.deadline_gain: {"deadline": 0.5},
    plot.label: {"name": "lam"},
    problems.variant: {"student": "Student A", "seed": "x", "taken": [DESK]},
    related.best_priority_revenue: {"shown": False},
    related.priority: {"price": 1, "shown": True},
    related.travel: {"rate": 2, "cost": 1},
    related.two_classes: {"R": 4, "C": 2},
    robustness.best_policy: {"scv": 2},
    robustness.recommend: {"min_cycle": 1, "lam_error": 0.1, "R_error": 0.1},
    robustness.service_times: {"scv": 2, "q": 0.5},
    robustness.waiting_costs: {"spread": 0.5},
    signals.best: {"goal": "surplus"},
    signals.blocks: {"starts": [0, 2]},
    signals.mixed_costs: {"sees": "wait"},
    signals.monopoly: {"shown": True},
    views.coupled_queues: {"q_1": 0.2, "q_2": 0.8, "events": 5},
    views.distribution: {"q": 0.5},
    views.mixed_patience: {"spread": 0.5, "cycle": 1},
    views.several_servers: {"desks": 2, "cycle": 1},
    views.uneven_service: {"scv": 2, "cycle": 1},
    views.plain_queue: {"q": 0.5},
    views.priority: {"priority_price": 1},
    views.travel: {"trip_rate": 2, "trip_cost": 1},
    views.two_classes: {"R_uninformed": 4, "C_uninformed": 2},
    views.switching_rules: {"low": 0, "high": 2, "rate": 1},
    M.conditional_benefit: {"n": 1},
    M.equilibrium: {"method": "gf"},
    M.experience().wait_quantile: {"p": 0.9},
    M.generating_functions: {"q": 0.5},
    M.outcome: {"q": 0.5, "method": "gf"},
    M.replace: {"lam": 2},
    M.stationary: {"q": 0.5},
    M.stationary(0.5).__call__: {"n": 1, "i": 0},
    M.generating_functions(0.5).__call__: {"part": "0a", "z": 0.5},
    Experiment: {"x": "gamma", "span": (0, 1), "by": "lam", "values": SMALL.values}
    | {"measures": ("q",), "points": 11},
    SMALL.model: {"level": 1, "x": 0.5},
    SMALL.plot: {"classic": True},
    SMALL.replace: {"lam": 2, "B": 1, "span": (0, 1)},
    SMALL.curves[0].peak: {"measure": "q"},
    SMALL.curves[0].values: {"measure": "q"},
}
PUBLIC = [getattr(module, name) for module in MODULES for name in module.__all__]
SLOW = (
    claims.check,
    claims.review,
    claims.review_related,
)  # their values are copied in test_claims.py
FUNCTIONS = [*ARGUMENTS, *(f for f in PUBLIC if inspect.isfunction(f) and f not in SLOW)]
FUNCTIONS = list(dict.fromkeys(FUNCTIONS))


class Unheard:
    """Of no type that anything takes."""


def good_arguments(function):
    first = next(iter(inspect.signature(function).parameters))
    return (
        {first: M} | ARGUMENTS.get(function, {}) if first in ("m", "model") else ARGUMENTS[function]
    )


def call(function, arguments):
    if function is sweep:  # which takes its model by position alone
        return sweep(arguments["model"], **{k: x for k, x in arguments.items() if k != "model"})
    return function(**arguments)


def named(function):
    return f"{function.__module__}.{function.__qualname__}"


@pytest.mark.parametrize("function", FUNCTIONS, ids=named)
def test_a_wrong_type_is_a_parameter_error(function):
    good = good_arguments(function)
    for name in good.keys() - {"classic"}:  # any value is true or false
        wrong = [Unheard(), [Unheard()], {"a": Unheard()}, np.ones((2, 2)), [[1], [1, 2]], 1j]
        for value in wrong + [None, [1, 2], "desk", 3] * (good[name] is M):
            with pytest.raises(ParameterError):
                call(function, {**good, name: value})


@pytest.mark.filterwarnings("ignore:each replication")
@pytest.mark.parametrize("function", FUNCTIONS, ids=named)
def test_a_result_can_be_pickled_and_copied(function):
    value = call(function, good_arguments(function))
    for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value), copy.copy(value)):
        assert type(twin) is type(value) and (repr(twin), str(twin)) == (repr(value), str(value))


# The values that these give for several servers are checked in core/test_servers.py.
SEVERAL_SERVERS = {
    *(sweep, simulate, experiments.against_gamma, problems.answers),
    *(classic.naor, classic.edelson_hildebrand, classic.hu_li_wang, classic.announcements),
    *(classic.critical_rate, design.best, design.best_on_grid, design.contest, design.rivals),
    *(design.value, views.benefit_curve, views.distribution, views.recommendation),
    *(views.thresholds, views.two_queues, robustness.recommend),
}


@pytest.mark.filterwarnings("ignore:each replication")
@pytest.mark.parametrize("function", FUNCTIONS, ids=named)
def test_several_servers_are_honoured_or_refused_by_name(function):
    good = good_arguments(function)
    if function is simulate:
        good = {name: x for name, x in good.items() if name not in RATES}
    if not (first := next((name for name, x in good.items() if x is M), None)):
        assert Model not in [x.annotation for x in inspect.signature(function).parameters.values()]
    elif function in SEVERAL_SERVERS:  # two are neither one, nor one that is twice as fast
        queues = (M.replace(servers=2), M, M.replace(mu=2))
        found = [call(function, good | {first: m}) for m in queues]
        texts = [repr(x.rows() if isinstance(x, Experiment) else x) for x in found]
        assert len({re.sub(r"Model\(.*?\)|Parameters: .*", "", text) for text in texts}) == 3
    else:
        with pytest.raises(ParameterError, match="^servers = 2 cannot be used"):
            call(function, good | {first: M.replace(servers=2)})


def test_what_else_is_for_one_server_refuses_several():
    m = M.replace(servers=2)
    for work in (
        lambda: m.equilibrium("gf"),
        lambda: m.outcome(0.5, "gf"),
        lambda: m.generating_functions(0.5),
        lambda: simulate(m, 0.5, **RATES),
        lambda: notebook.animate(m),
        lambda: notebook.cut(m, 1),
        lambda: notebook.diagram(m),
    ):
        with pytest.raises(ParameterError, match="^servers = 2 cannot be used"):
            work()


@pytest.mark.parametrize("value", [*PUBLIC, FIGURES["figure-8"]], ids=lambda x: type(x).__name__)
def test_a_public_name_can_be_pickled_and_copied(value):
    assert pickle.loads(pickle.dumps(value)) == value == copy.deepcopy(value)


def test_a_copy_of_a_traced_experiment_works_and_stays_immutable():
    twin = pickle.loads(pickle.dumps(SMALL))
    assert twin.rows() == SMALL.rows() and twin.curves[1].peak("q") == SMALL.curves[1].peak("q")
    assert len({twin, SMALL}) == 1
    for mapping in (twin.values, copy.deepcopy(FIGURES)):
        with pytest.raises(TypeError):
            mapping["lam"] = 1


@pytest.mark.parametrize(
    "name",
    [
        "about",
        "animate",
        "cut",
        "diagram",
        "explore",
        "laboratory",
        "landmarks",
        "policy_map",
        "read",
        "show",
        "table",
        "verdicts",
    ],
)
def test_what_a_notebook_calls_refuses_a_wrong_type_too(name):
    more = {"policy_map": ["A map"], "table": [[[1, 2]]], "explore": [M], "cut": [1]}.get(name, [])
    for value in (Unheard(), [1, 2], 3):
        with pytest.raises(ParameterError):
            getattr(notebook, name)(value, *more)


def test_a_notebooks_settings_can_be_pickled():
    given = pickle.loads(pickle.dumps(notebook.read(lam=1, mu=1, R=3, C=1, theta=1, zeta=3)))
    assert (given.gamma, copy.deepcopy(given).model) == (0.25, given.model)
