"""Choose the points of an experiment's curves that get a label: kinks, peaks, dips and jumps."""

from collections.abc import Iterator, Sequence

from .curves import Curve

VISIBLE = 0.004  # a turn or a jump smaller than this share of its panel's height gets no label


def annotations(curves: Sequence[Curve], measure: str) -> list[tuple[float, float, str]]:
    """Return the labelled points of one panel, each as (x, y, text)."""
    values = [curve.values(measure) for curve in curves]
    heights = [y for ys in values for y in ys]
    least = max(VISIBLE * (max(heights) - min(heights)), 1e-6 * max(map(abs, heights)), 1e-9)
    found, jumps = [], []
    for curve, ys in zip(curves, values, strict=True):
        xs = curve.x
        if measure == "q":
            found += [(x, q, "kink") for x, q in curve.kinks]
        jumps += [(ys[max(pair)] - ys[min(pair)], xs[pair[0]], ys[pair[0]]) for pair in curve.jumps]
        # A curve that jumps is a saw, and the turns of its teeth are not worth a label each.
        if len({(point.model.n_e, point.model.n_s) for point in curve.points}) == 1:
            sign, text = (-1, "dip") if measure == "q" else (1, "peak")
            found += [(xs[i], ys[i], text) for i in _peaks([sign * y for y in ys], least)]
    for sign, text in ((1, "jump up"), (-1, "jump down")):
        most = max((sign * rise for rise, _, _ in jumps), default=0)
        if most > least:  # of jumps that differ only by rounding, take the first
            found.append(next((x, y, text) for rise, x, y in jumps if sign * rise > 0.999 * most))
    return found


def _peaks(ys: Sequence[float], least: float) -> Iterator[int]:
    """Yield the index of each top that the values rise to, and fall from, by more than `least`."""
    low, top = ys[0], None
    for i, y in enumerate(ys):
        if top is None:
            low, top = min(low, y), (i if y > low + least else None)
        elif y > ys[top] + 1e-6 * least:
            top = i
        elif y < ys[top] - least:
            yield top
            low, top = y, None
