"""The maximum of a function of one number that may have kinks and several peaks."""

from collections.abc import Callable, Iterable, Sequence

GOLDEN = (3 - 5**0.5) / 2
BESIDE = 1e-5  # how far to look on each side of a kink, as a share of the range searched


def maximize(
    f: Callable[[float], float],
    grid: Sequence[float],
    tolerance: float,
    noise: float = 0.0,
    kinks: Callable[[float, float], Iterable[float]] = lambda low, high: (),
) -> tuple[float, float]:
    """The best x and f(x), from a golden-section search around every peak of f on the grid.

    Golden section needs no derivative, so a peak on a kink is found like any other. A point must
    gain more than `noise` to displace an end of the grid, so a maximum at an end is exactly there.

    `kinks` may list those between two points. If one of them is a peak, it spares the search.
    """
    ys = [f(x) for x in grid]
    last = len(grid) - 1
    end = 0 if ys[0] >= ys[last] - noise else last
    found = [(ys[end] + noise, grid[end], ys[end]), max(zip(ys, grid, ys, strict=True))]
    for i, y in enumerate(ys):
        left, right = max(i - 1, 0), min(i + 1, last)
        if y < max(ys[left], ys[right]) or y <= min(ys[left], ys[right]) + noise:
            continue
        low, x, high = grid[left], grid[i], grid[right]
        if i in (0, last):  # look inside only if the function rises that way
            x += (1 if i == 0 else -1) * (high - low) * 1e-3
            if (y := f(x)) <= ys[i]:
                continue
        for kink in kinks(low, high):
            step = BESIDE * (high - low)
            if (top := f(kink)) >= max(y, f(max(kink - step, low)), f(min(kink + step, high))):
                low, x, high, y = kink, kink, kink, top
                break
        while high - low > tolerance:
            new = x + GOLDEN * (high - x if high - x > x - low else low - x)
            if (value := f(new)) > y:
                x, new, y = new, x, value
            low, high = (low, new) if new > x else (new, high)
        found.append((y, x, y))
    return max(found)[1:]
