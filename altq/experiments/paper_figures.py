"""Figures 3 to 8 of the paper, at its own values."""

from collections.abc import Mapping

from ..core.frozen import Frozen
from .experiment import Experiment

SHARE = {"mu": 1, "R": 4, "C": 1, "f_e": 0, "f_s": 0, "r": -30}
LENGTH = {"mu": 8, "R": 5, "C": 10, "f_e": 0, "f_s": 0, "r": 0}
REFUND = {"lam": 1.3, "mu": 1, "theta": 1, "zeta": 10, "C": 1}
BOTH = ("q", "throughput", "welfare", "surplus")

FIGURES: Mapping[str, Experiment] = Frozen(
    {
        "figure-3": Experiment("gamma", (0, 1), "lam", {"lam": [0.8, 1.1, 2.3], "B": 0.1, **SHARE}),
        "figure-4": Experiment("gamma", (0, 1), "B", {"B": [0.1, 10, 100], "lam": 1.1, **SHARE}),
        "figure-5": Experiment(
            "theta", (0, 10), "lam", {"lam": [7, 10, 40], "zeta": 300, **LENGTH}
        ),
        "figure-6": Experiment(
            "theta", (0, 200), "zeta", {"zeta": [1, 10, 100], "lam": 40, **LENGTH}
        ),
        "figure-7": Experiment(
            "refund_share", (0, 1), "R", {"R": [7, 10, 15], **REFUND, "f_e": 5, "f_s": 0}, BOTH
        ),
        "figure-8": Experiment(
            "refund_share",
            (0, 1),
            "f_e",
            {"f_e": [1, 3, 5], **REFUND, "R": 7, "total_fee": 5},
            BOTH,
        ),
    }
)
