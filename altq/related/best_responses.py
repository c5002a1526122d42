"""The search for an equilibrium of `travel`, which has a probability for each length seen."""

from collections.abc import Callable

from ..core.numerical_tools import FLOATS, root

Strategy = tuple[float, ...]  # for each length seen, the probability of setting out
Gains = Callable[[Strategy], tuple[float, ...]]  # for each length seen, the gain from doing so

# If nobody went to an empty queue, no other length would occur, and its gain would be undefined.
LEAST_AT_ZERO = 1e-30


def equilibrium(gains: Gains, go: Strategy, tolerance: float) -> Strategy:
    """Return a strategy from which nobody gains more than `tolerance` by deviating.

    Starting from `go`, each length in turn gets its own equilibrium while the others stay as they
    are. That is slow once several lengths are mixed, so then Newton's method is tried first.
    """

    def regret(go: Strategy, n: int) -> float:
        gain = gains(go)[n]
        return 0.0 if go[n] == (gain >= 0) else abs(gain)

    def worst(go: Strategy) -> float:
        return max(regret(go, n) for n in range(len(go)))

    for _ in range(500):
        if worst(go) <= tolerance:
            return go
        if sum(0 < x < 1 for x in go) > 1:
            step = _newton_step(gains, go, [n for n, x in enumerate(go) if x % 1 or regret(go, n)])
            if worst(step) < worst(go) / 2:
                go = step
                continue
        for n in range(len(go)):
            if regret(go, n) > tolerance:
                go = _solve_one_length(gains, go, n)
    raise ArithmeticError("the search for an equilibrium of the travellers did not converge")


def _solve_one_length(gains: Gains, go: Strategy, n: int) -> Strategy:
    """Move go[n] the way that pays, until its gain is 0 or it can move no further."""

    def gain(x: float) -> float:
        return gains(_changed(go, n, x))[n]

    end = 1.0 if gain(go[n]) > 0 else _least(n)
    if (gain(end) > 0) != (gain(go[n]) > 0):
        end = root(gain, go[n], end, gain(go[n]), gain(end), FLOATS)
    return _changed(go, n, end)


def _newton_step(gains: Gains, go: Strategy, lengths: list[int]) -> Strategy:
    """Return the equilibrium at these lengths if the gains were linear, which is cheap to find."""
    now, slopes = list(gains(go)), {}
    for n in lengths:
        step = -1e-6 * go[n] if go[n] else 1e-6 * max(go)
        moved = gains(_changed(go, n, go[n] + step))
        if moved[n] != now[n]:
            slopes[n] = [(new - old) / step for new, old in zip(moved, now, strict=True)]
    for _ in range(300):
        for n, slope in slopes.items():
            x = min(max(go[n] - now[n] / slope[n], _least(n)), 1.0)
            now = [gain + rise * (x - go[n]) for gain, rise in zip(now, slope, strict=True)]
            go = _changed(go, n, x)
    return go


def _changed(go: Strategy, n: int, x: float) -> Strategy:
    return (*go[:n], x, *go[n + 1 :])


def _least(n: int) -> float:
    return 0.0 if n else LEAST_AT_ZERO
