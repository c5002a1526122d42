"""The parameters of Table 1, the rules that they obey, and what follows from them directly."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from .formatting import format_number
from .numerical_tools import FLOATS, Real, reciprocal, shares
from .validation import LARGEST, SMALLEST, ParameterError, check_choice, check_number

NAMES = ("lam", "mu", "R", "C", "f_e", "f_s", "r", "theta", "zeta", "gamma", "B", "servers")
RATES, CYCLE = ("theta", "zeta"), ("gamma", "B")  # the two ways to describe the switching

#: The two classic queues, as changes to any model.
CLASSIC = {"always shown": {"theta": 1.0, "zeta": 0.0}, "never shown": {"theta": 0.0, "zeta": 1.0}}

MAX_N_E, MAX_N_S = 10**6, 10**12  # the work grows with n_e; ties blur beyond this n_s
ROUNDING = 1e-14  # a relative difference this small is rounding error, and counts as a tie


def with_defaults(given: Mapping[str, Any]) -> dict[str, Any]:
    """`given` with its defaults, in the order of NAMES, once its names describe one model."""
    for name in given:
        check_choice(name, NAMES)
    rates, cycle = ([name for name in pair if name in given] for pair in (RATES, CYCLE))
    either = "give either theta and zeta, or gamma and B"
    if rates and cycle:
        both = " with ".join(f"{name} = {given[name]}" for name in (cycle[0], rates[0]))
        raise ParameterError(f"{both} is contradictory: {either}")
    for name in NAMES[:4]:
        if name not in given:
            raise ParameterError(f"{name} is missing: a model needs lam, mu, R and C")
    if missing := [name for name in (CYCLE if cycle else RATES) if name not in given]:
        verb = "are" if missing[1:] else "is"
        raise ParameterError(f"{' and '.join(missing)} {verb} missing: {either}")
    values = {"f_e": 0.0, "f_s": 0.0, "r": 0.0, **given}
    return {name: values[name] for name in NAMES if name in values}


def unrounded_threshold(v: Mapping[str, Real], forgone: Real, xp: Any) -> Real:
    """What service is worth, in places of the queue: c mu (R - f_s - forgone) / C, for c servers.

    Its floor is n_e when the entrance fee is forgone (2.3), and n_s when the refund is (2.4).
    A value that only rounding keeps from a whole number becomes that number.
    """
    per_money = v.get("servers", 1) * v["mu"] / v["C"]
    value = per_money * (v["R"] - v["f_s"] - forgone)
    blur = ROUNDING * per_money * (v["R"] + v["f_s"] + abs(forgone))
    nearest = xp.floor(value + 0.5)
    return xp.where(abs(value - nearest) <= blur, nearest, value)


def on_a_jump(v: Mapping[str, float]) -> str:
    """A remark for a model with a threshold at which customers are exactly indifferent, or else "".

    A threshold that nobody uses does not count, as n_e does not if the queue is never shown.
    """
    s = derive(v, FLOATS)
    leaving = s.n_s < math.inf and unrounded_threshold(v, s.refund, FLOATS) == s.n_s
    used = {"n_e": s.slack == 0 and s.gamma > 0, "n_s": leaving and s.theta > 0 and s.hidden > 0}
    if names := [f"{name} = {getattr(s, name)}" for name in used if used[name]]:
        return (
            f"This model sits on a jump of {' and '.join(names)}: a customer in that position is "
            "exactly indifferent, so the smallest change in a parameter can give another answer."
        )
    return ""


def rules(v: Mapping[str, Real], xp: Any) -> Iterator[tuple[Any, str]]:
    """Whether each rule holds, and what to say if not. A rule may assume the earlier ones."""
    for name, x in v.items():
        if name in ("lam", "mu", "R", "C"):
            ok, rule = (x > 0) & (x < math.inf), "must be positive and finite"
        elif name in ("f_e", "f_s", "B"):
            ok, rule = (x >= 0) & (x < math.inf), "must be finite and at least 0"
        elif name == "gamma":
            ok, rule = (x >= 0) & (x <= 1), "must lie between 0 and 1"
        elif name == "servers":
            ok = (x >= 1) & (x <= MAX_N_E) & (x % 1 == 0)
            rule = "must be a whole number from 1 to 1,000,000"
        elif name == "r":
            ok, rule = x <= v["f_e"] * (1 + ROUNDING), "breaks condition (2.2), r <= f_e = {f_e}"
        else:
            ok, rule = x >= 0, "must be at least 0"
        size = abs(x)
        yield ok, f"{name} = {{{name}}} {rule}"
        yield (
            (size == 0) | (size == math.inf) | ((size >= SMALLEST) & (size <= LARGEST)),
            f"{name} = {{{name}}} is past the limits on size, 1e-50 to 1e50: change the units",
        )
    if "theta" in v:
        yield (
            (v["theta"] != v["zeta"]) | ((v["theta"] > 0) & (v["theta"] < math.inf)),
            "theta = {theta} with zeta = {zeta} leaves the share of time shown undefined: "
            "they cannot both be 0 or both be inf; give gamma and B instead",
        )
    joining = unrounded_threshold(v, v["f_e"], xp)
    yield (
        joining > v.get("servers", 1),
        "R = {R} breaks condition (2.1), R > f_e + f_s + C/mu = {f_e} + {f_s} + {C}/{mu}: "
        "nobody would gain from joining even an empty queue",
    )
    yield (
        joining < MAX_N_E + 1,
        f"{sets_threshold(v)} puts the threshold n_e past its limit of 1,000,000",
    )
    yield (
        unrounded_threshold(v, xp.where(v["r"] == -math.inf, 0.0, v["r"]), xp) <= MAX_N_S,
        "r = {r} puts the threshold n_s past its limit of 1e12: r = -inf forbids reneging",
    )


def sets_threshold(v: Mapping[str, Real]) -> str:
    """The parameters to name when n_e is too large, with a gap for the value of each."""
    return "R = {R} with " + "servers = {servers}, " * ("servers" in v) + "mu = {mu} and C = {C}"


def check_parameters(given: Mapping[str, Any]) -> dict[str, float]:
    """The parameters of one valid model, as floats."""
    values = {name: check_number(name, x) for name, x in with_defaults(given).items()}
    for ok, complaint in rules(values, FLOATS):
        if not ok:
            raise ParameterError(
                complaint.format(**{k: format_number(x) for k, x in values.items()})
            )
    return values


class Race(NamedTuple):
    """The rates mu, theta and zeta as shares of their sums. Shares stay finite in every limit."""

    serve: Real  # mu / (mu + theta + zeta)
    show: Real  # theta / (mu + theta + zeta)
    hide: Real  # zeta / (mu + theta + zeta)
    served_first: Real  # mu / (mu + theta): a service ends before the hidden period does
    shown_first: Real  # theta / (mu + theta)


def race(mu: Real, theta: Real, zeta: Real, gamma: Real, hidden: Real, xp: Any) -> Race:
    """Return the `Race` of these rates. `gamma` and `hidden` split an infinite theta + zeta."""
    serve, switch = shares(mu, theta + zeta, xp)
    return Race(serve, gamma * switch, hidden * switch, *shares(mu, theta, xp))


class System(NamedTuple):
    """Everything that the solver needs to know about one model, or about an array of them."""

    lam: Real
    mu: Real  # of all the servers together, which is the rate at which a queue moves up
    R: Real
    C: Real
    f_e: Real
    f_s: Real
    refund: Real  # r, or 0 when reneging is forbidden and it is never paid
    theta: Real
    zeta: Real
    gamma: Real
    hidden: Real  # 1 - gamma, to full relative accuracy
    n_e: Real
    n_s: Real
    slack: Real  # what the floor in (2.3) cut off
    capacity: Real  # the q from which the queue grows without bound; inf if reneging prevents that
    race: Race
    servers: Real = 1


def derive(v: Mapping[str, Real], xp: Any) -> System:
    """The thresholds, and both descriptions of the switching, for valid parameters."""
    if "gamma" in v:
        gamma, hidden = v["gamma"], 1 - v["gamma"]
        theta, zeta = reciprocal(hidden * v["B"], xp), reciprocal(gamma * v["B"], xp)
    else:
        theta, zeta = v["theta"], v["zeta"]
        gamma, hidden = shares(theta, zeta, xp)
    forbidden = v["r"] == -math.inf
    refund = xp.where(forbidden, 0.0, xp.minimum(v["r"], v["f_e"]))
    joining = unrounded_threshold(v, v["f_e"], xp)
    n_e = xp.floor(joining)
    n_s = xp.where(
        forbidden, math.inf, xp.maximum(xp.floor(unrounded_threshold(v, refund, xp)), n_e)
    )
    servers = xp.floor(v.get("servers", 1))
    mu = servers * v["mu"]
    capacity = reciprocal(hidden * v["lam"] / mu, xp)
    return System(
        *(v["lam"], mu, v["R"], v["C"], v["f_e"], v["f_s"], refund),
        *(theta, zeta, gamma, hidden, n_e, n_s, joining - n_e),
        xp.where(forbidden | (theta == 0), capacity, math.inf),
        race(mu, theta, zeta, gamma, hidden, xp),
        servers,
    )
