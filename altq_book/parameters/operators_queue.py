"""A queue as its operator describes it, in the parameters of the notebook `advice`."""

from collections.abc import Mapping
from typing import Any

from altq.core.formatting import short
from altq.core.model import Model
from altq.core.validation import ParameterError, check_integer, check_range
from altq.experiments.experiment import MAX_N_E

RANGES = {"fewest_per_hour": "most_per_hour", "least_patience": "most_patience"}
WORDS = {*RANGES, *RANGES.values(), "service_minutes", "giving_up_minutes", "cycle_minutes"}


def described_queue(values: Mapping[str, Any]) -> Model:
    """Return the queue at the middle of her ranges, with time and money both counted in minutes.

    Every refusal is in her own words, since she has not met the model's.
    """
    least = {name: 0 if name == "giving_up_minutes" else 0.01 for name in sorted(WORDS)}
    v = {name: check_range(name, values[name], x, 1e5) for name, x in least.items()}
    servers = check_integer("servers", values.get("servers", 1), 1, MAX_N_E)
    said = {name: f"{name} = {short(x, 6)}" for name, x in v.items()}
    for low, high in RANGES.items():
        if v[low] > v[high]:
            raise ParameterError(f"{said[low]} cannot be above {said[high]}")
    if v["least_patience"] <= v["service_minutes"] * (1 + 1e-9):
        raise ParameterError(
            f"{said['least_patience']} must be above {said['service_minutes']}, because patience "
            "includes the service itself: add that to the longest wait"
        )
    if servers * v["most_patience"] / v["service_minutes"] > MAX_N_E:
        raise ParameterError(
            f"{said['most_patience']} with {said['service_minutes']} and servers = {servers} lets "
            f"the queue pass {MAX_N_E:,} customers, which is more than this page can compute"
        )
    per_hour, R = ((v[low] + v[high]) / 2 for low, high in RANGES.items())
    mu, r = 1 / v["service_minutes"], 0 - v["giving_up_minutes"]
    return Model(lam=per_hour / 60, mu=mu, R=R, C=1, r=r, theta=0, zeta=1, servers=servers)
