"""Whether the best policy is worth using, if the demand and the patience are known only roughly."""

from dataclasses import dataclass
from statistics import fmean

from ..core.model import Model, check_model
from ..core.optimize import GOLDEN
from ..core.parameters import CLASSIC
from ..core.validation import check_range
from ..design.search import best

VERSIONS = 100
NEGLIGIBLE = 0.001  # a relative difference in throughput that decides nothing
WORTHWHILE = 0.02  # a smaller gain is unlikely to survive customers who differ
SHIFTS = (2 / 3, 1, 4 / 3)  # the demand over a day that swings, as multiples of its mean


@dataclass(frozen=True)
class Recommendation:
    """The policies that `recommend` compared, and which to use.

    Attributes
    ----------
    choice : str
        "always show", "never show" or "alternate".
    fallback : str
        The classic queue to use if not alternating. It is "always show", unless never
        showing serves over 0.1% more on average.
    doubt : str
        Why not to alternate, or "". It is "none" if no alternation beats both classic
        queues, "small" if it gains under 2% on average, "fragile" if it loses in over a
        quarter of the versions, and "swing" if it gains under 2% over a day on which
        the demand swings by a third to either side.
    models : dict[str, Model]
        The queue under each policy. "alternate" is left out if the doubt is "none".
    versions : list[dict[str, float]]
        The values of `lam` and `R` in each of 100 versions of the queue.
    served : dict[str, list[float]]
        Each policy's throughput in each version.
    gain : float
        By what share the alternation serves more than the fallback, over all versions.
    swinging_gain : float
        The same over the day that swings.
    """

    choice: str
    fallback: str
    doubt: str
    models: dict[str, Model]
    versions: list[dict[str, float]]
    served: dict[str, list[float]]
    gain: float
    swinging_gain: float


def recommend(
    m: Model, min_cycle: float = 0, lam_error: float = 0.1, R_error: float = 0.1
) -> Recommendation:
    """Recommend a policy for throughput, and alternation only if its gain is robust.

    The alternation is the best one for `m`. It is then tried unchanged, beside the two
    classic queues, in versions of `m` that are spread evenly over what `lam` and `R`
    might really be. In each version all customers are alike, and in equilibrium.

    Parameters
    ----------
    m : Model
        The best guess at the queue. Its own switching is ignored.
    min_cycle : float, default 0
        The shortest mean cycle that the operator can use.
    lam_error : float, default 0.1
        By what share `lam` may be too high or too low, from 0 to 1.
    R_error : float, default 0.1
        The same for `R`. Its range is cut off where condition (2.1) would fail.

    Returns
    -------
    Recommendation
        The choice, and the numbers behind it.

    Raises
    ------
    ParameterError
        If `min_cycle` is negative or infinite, or an error is not from 0 to 1.

    Examples
    --------
    >>> from altq import robustness
    >>> from altq.experiments import DESK
    >>> found = robustness.recommend(DESK.replace(lam=12), min_cycle=1 / 6)
    >>> found.choice, found.doubt
    ('always show', 'small')
    """
    check_model(m)
    lam_error = check_range("lam_error", lam_error, 0, 1)
    R_error = check_range("R_error", R_error, 0, 1)
    low, high = max(m.R * (1 - R_error), m.f_e + m.f_s + m.C / m.mu), m.R * (1 + R_error)
    versions = [  # steps of irrational length keep R off the jumps
        {
            "lam": m.lam * (1 + lam_error * ((2 * i + 1) / VERSIONS - 1)),
            "R": low + (high - low) * ((i + 0.5) * GOLDEN % 1),
        }
        for i in range(VERSIONS)
    ]
    shown, hidden = (m.replace(**limit) for limit in CLASSIC.values())
    models = {"always show": shown, "never show": hidden}
    if (policy := best(m, "throughput", min_cycle=min_cycle)).kind == "alternate":
        models["alternate"] = policy.model

    def throughputs(changes: list[dict[str, float]]) -> dict[str, list[float]]:
        return {
            name: [x.replace(**change).equilibrium().throughput for change in changes]
            for name, x in models.items()
        }

    served = throughputs(versions)
    hide = fmean(served["never show"]) > fmean(served["always show"]) * (1 + NEGLIGIBLE)
    fallback = "never show" if hide else "always show"
    day = throughputs([x | {"lam": x["lam"] * shift} for x in versions[2::5] for shift in SHIFTS])
    ours = served.get("alternate", served[fallback])
    gain = fmean(ours) / fmean(served[fallback]) - 1
    swinging_gain = fmean(day.get("alternate", day[fallback])) / fmean(day[fallback]) - 1
    losses = sum(a < b * (1 - NEGLIGIBLE) for a, b in zip(ours, served[fallback], strict=True))
    doubts = {
        "none": "alternate" not in models,
        "small": gain < WORTHWHILE,
        "fragile": losses > VERSIONS / 4,
        "swing": swinging_gain < WORTHWHILE,
    }
    doubt = next((name for name in doubts if doubts[name]), "")
    choice = fallback if doubt else "alternate"
    return Recommendation(choice, fallback, doubt, models, versions, served, gain, swinging_gain)
