"""The plots of the systems of `altq.related`. Their public names are in `altq.views`."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from .. import classic, related
from ..core.formatting import listed, short
from ..core.model import Model, check_one_server
from ..core.validation import check_nonnegative, check_positive
from ..plot import Panel, Plot, Series
from ..related.travel_from_home import check_size
from .one_model import curves

NEAR = 1 - 1e-9


def equal_throughput(m: Model) -> Plot:
    """Plot the throughput of the two classic queues against the value of service.

    The value is ``v = (R - f_e - f_s) mu / C``. The shown queue's throughput rises
    in steps, and the hidden queue's smoothly. Markers show the values of
    `altq.related.equal_throughput`, at which the two are equal.

    Parameters
    ----------
    m : Model
        The parameters. Only lam and mu matter.

    Returns
    -------
    Plot
        Two panels against v: "throughput", and "gap", which is the throughput
        shown less the throughput hidden. The axis ends at 30 at the latest, and a
        NaN separates one step from the next.
    """
    equal = related.equal_throughput(m)
    last = min(max(6, len(equal) + 3), 30)
    xs, shown = [], []
    for n in range(1, last):  # each step ends in a NaN, which breaks the line
        xs += [*(n + i / 10 for i in range(11)), n + 1]
        shown += [classic.naor(m, n).throughput] * 11 + [math.nan]

    def hidden(v: float) -> float:
        return min(m.lam, m.mu - m.mu / v)

    dots = [v for v in equal if v < last]
    both = [
        Series("always shown", xs, shown, 0),
        Series("never shown", xs, list(map(hidden, xs)), 1),
        Series("tie", dots, list(map(hidden, dots)), 2, "dots"),
    ]
    gaps = [y - hidden(v) for v, y in zip(xs, shown, strict=True)]
    gap = [
        Series("gap", xs, gaps, 3),
        Series("no gap", [1, last], [0, 0], 0, "guide"),
        Series("tie", dots, [0] * len(dots), 2, "dots"),
    ]
    found = f"they are equal at v = {listed([short(v) for v in equal])}"
    if len(equal) > 6:
        found = f"they are equal at {len(equal):,} values, the last being v = {short(equal[-1])}"
    ties = [(v, hidden(v), "tie") for v in dots[:6]]
    return Plot(
        "v",
        "value of service v, in services waited for",
        [
            Panel("throughput", "throughput", both, annotations=ties),
            Panel("gap", "shown less hidden", gap),
        ],
        "The throughput of the shown and the hidden queue against the value of service v. "
        f"At load {short(m.lam / m.mu)} {found if equal else 'showing serves more at every v'}.",
    )


def two_classes(m: Model, R_uninformed: float, C_uninformed: float) -> Plot:
    """Plot the queue of `altq.related.two_classes` against the share who are informed.

    A second curve has uninformed customers who are just like the informed ones,
    which is the queue of `altq.classic.hu_li_wang`.

    Parameters
    ----------
    m : Model
        The queue and the informed customers. A vertical line marks its `gamma`.
    R_uninformed : float
        The value of service to an uninformed customer, before fees.
    C_uninformed : float
        Her cost of a unit of time in the system.

    Returns
    -------
    Plot
        Three panels: "q", "throughput" and "informed_rate".

    Raises
    ------
    ParameterError
        If the uninformed customers' R or C is not positive and finite.
    """
    check_one_server(m)
    own = check_positive("R_uninformed", R_uninformed), check_positive("C_uninformed", C_uninformed)
    shares = sorted({m.gamma, *(i / 100 for i in range(101))})
    results = {
        name: [related.two_classes(m.replace(gamma=x, B=0), *values) for x in shares]
        for name, values in [("the classes differ", own), ("the classes are alike", (m.R, m.C))]
    }
    titles = {
        "q": "uninformed who join, q",
        "throughput": "throughput",
        "informed_rate": "informed served",
    }
    panels = [Panel(x, titles[x], curves(shares, results, x), [(m.gamma, "γ")]) for x in titles]
    differ, alike = (found[shares.index(m.gamma)] for found in results.values())
    return Plot(
        "gamma",
        "share informed γ",
        panels,
        "The joining probability of the uninformed, the throughput, and the rate at which informed "
        f"customers are served. With a share of {short(m.gamma)} informed, the throughput is "
        f"{short(differ.throughput)} if the classes differ, and {short(alike.throughput)} if they "
        "are alike.",
    )


def travel(m: Model, trip_rate: float, trip_cost: float) -> Plot:
    """Plot what setting out gains, and who does so, in the queue of `altq.related.travel`.

    For comparison, the first panel also has what she would gain if the queue stood
    still while she travelled.

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored.
    trip_rate : float
        The rate at which a trip ends, so that it takes 1/trip_rate on average.
    trip_cost : float
        What a trip costs.

    Returns
    -------
    Plot
        Two panels against the length seen from home, "gain" and "go".

    Raises
    ------
    ParameterError
        If the rate is not positive, or the cost is negative. So that a slider is
        answered soon, n_e may be at most 15 here, and lam/trip_rate at most 30.
    """
    check_one_server(m)
    rate, cost = check_positive("trip_rate", trip_rate), check_nonnegative("trip_cost", trip_cost)
    check_size(m, rate, 15, 30, "this plot")
    out, lengths = related.travel(m, rate, cost), [float(n) for n in range(m.n_e + 1)]
    still = [max(0, m.R - m.f_e - m.f_s - m.C * (n + 1) / m.mu) - cost for n in lengths]
    gains = [
        Series("what she expects", lengths, list(out.gain), 0, "dots"),
        Series("if the queue stood still", lengths, still, 1, "guide"),
    ]
    go = Series("who sets out", lengths, list(out.go), 2, "stems")
    return Plot(
        "n",
        "length seen from home n",
        [Panel("gain", "gain from setting out", gains), Panel("go", "share who set out", [go])],
        "The gain from setting out, and the share who do so, by the length seen from home. "
        f"Trips start at rate {short(out.travel_rate)}, and the throughput is "
        f"{short(out.throughput)}, against {short(classic.naor(m).throughput)} without a trip.",
        "whole",
    )


def priority(m: Model, priority_price: float) -> Plot:
    """Plot the queue of `altq.related.priority` against the price, shown and hidden.

    Parameters
    ----------
    m : Model
        The parameters. Its switching and its refund are ignored.
    priority_price : float
        The price that a vertical line marks, and that the description is about.

    Returns
    -------
    Plot
        Two panels, "revenue" and "throughput". A curve has a gap, with the value
        NaN, where customers change their behaviour abruptly.

    Raises
    ------
    ParameterError
        If the price is negative or infinite.
    """
    check_one_server(m)
    price, value = check_nonnegative("priority_price", priority_price), m.R - m.f_e - m.f_s
    marks = [(price, "price")] if price <= value else []
    panels = [Panel(x, x, [], list(marks)) for x in ("revenue", "throughput")]
    sentences = ["The revenue from priority, and the throughput, against its price."]
    for style, (name, shown) in enumerate([("always shown", True), ("never shown", False)]):
        points = _price_curve(m, shown, [value * i / 150 for i in range(151)])
        for panel in panels:
            ys = [getattr(out, panel.name, math.nan) for _, out in points]
            panel.series.append(Series(name, [x for x, _ in points], ys, style))
        sentences.append(
            f"If the queue is {name}, a price of {short(price)} earns "
            f"{short(related.priority(m, price, shown).revenue)}, and no price earns more than "
            f"{short(related.best_priority_revenue(m, shown))}."
        )
    panels[0] = replace(panels[0], annotations=[_peak(s) for s in panels[0].series])
    return Plot("price", "price of priority", panels, " ".join(sentences))


def _peak(series: Series) -> tuple[float, float, str]:
    """Label the first point at which a series is highest, but for rounding."""
    top = max(y for y in series.y if not math.isnan(y))
    return next((x, y, "peak") for x, y in zip(series.x, series.y, strict=True) if y >= top * NEAR)


def _price_curve(
    m: Model, shown: bool, prices: list[float]
) -> list[tuple[float, related.Priority | None]]:
    """Return the equilibrium at each price and on both sides of each jump, with None between."""

    def behaviour(price: float) -> object:
        """Shown, any change is a jump. Hidden, the only jump is where paying stops."""
        out = related.priority(m, price, shown)
        return (out.paying_rate, out.throughput) if shown else out.paying_rate > 0

    xs: list[tuple[float, bool]] = [(prices[0], True)]
    for low, high in pairwise(prices):
        if behaviour(low) != behaviour(high):
            below, above = _bisect(behaviour, low, high)
            xs += [(below, True), (below, False), (above, True)]
        xs.append((high, True))
    return [(x, related.priority(m, x, shown) if drawn else None) for x, drawn in xs]


def _bisect(f: Callable[[float], object], low: float, high: float) -> tuple[float, float]:
    """Narrow a range a thousandfold, around the first place at which f changes its value."""
    first = f(low)
    for _ in range(10):
        middle = (low + high) / 2
        low, high = (middle, high) if f(middle) == first else (low, middle)
    return low, high
