"""The policy that serves most, under any of the assumptions."""

from dataclasses import replace
from functools import lru_cache, partial

from ..core.model import Model, check_model
from ..core.optimize import maximize
from ..core.parameters import CLASSIC
from ..core.validation import ParameterError, check_number
from ..design.policy import NOISE, Policy, Solver
from ..design.search import SHARES, best_time, winner
from .patience import waiting_costs
from .service import service_times


def best_policy(m: Model, scv: float | None = None, spread: float | None = None) -> Policy:
    """Search for the policy that serves most, with uneven service or customers who differ.

    Alternation is compared with always and never showing the queue under the same
    assumption. With neither `scv` nor `spread`, the model is solved as it stands.

    This is a quicker search than `altq.design.best`. It tries only the fastest
    switching, B = 0, and announcements, gamma = 0, and finds the throughput to about
    four digits. For throughput we have found no system in which a policy between
    these two edges does better, but that is not a proof.

    Parameters
    ----------
    m : Model
        The queue. Its own switching is ignored.
    scv : float, optional
        The variability of a service, as for `service_times`.
    spread : float, optional
        The spread of the waiting costs, as for `waiting_costs`.

    Returns
    -------
    Policy
        The best policy found. Its `model` knows nothing of `scv` or `spread`, so pass
        it to `service_times` or `waiting_costs` for the other measures.

    Raises
    ------
    ParameterError
        If both `scv` and `spread` are given, or the function for one refuses it.

    Examples
    --------
    >>> from altq import robustness
    >>> from altq.experiments import DESK
    >>> robustness.best_policy(DESK, spread=0.5).kind
    'always show'
    """
    check_model(m)
    if scv is not None and spread is not None:
        raise ParameterError("scv and spread cannot both be given: relax one assumption at a time")
    named = (("scv", scv), ("spread", spread))
    return _search(m, *(x if x is None else check_number(name, x) for name, x in named))


@lru_cache(maxsize=1024)
def _search(m: Model, scv: float | None, spread: float | None) -> Policy:
    solve: Solver = Model.equilibrium
    if scv is not None:
        solve = partial(service_times, scv=scv)
    if spread is not None:
        solve = partial(waiting_costs, spread=spread)

    def served(gamma: float, B: float) -> float:
        return solve(m.replace(gamma=gamma, B=B)).throughput

    shown, hidden = (solve(m.replace(**limit)).throughput for limit in CLASSIC.values())
    gamma = cycle = top = 0.0
    if hidden < m.lam * (1 - NOISE):  # or else hiding serves everybody
        gamma, top = maximize(partial(served, B=0), SHARES, 2e-4, NOISE * shown)
        if spread is None:  # or else nobody reneges, and an announcement changes nothing
            B, most = best_time(m, partial(served, 0), NOISE * shown, 2e-3)
            gamma, cycle, top = (0, B, most) if most > top else (gamma, 0, top)
    return replace(winner("throughput", m, gamma, cycle, top, shown, hidden), _solve=solve)
