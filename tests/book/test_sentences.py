"""What the chapters' prose says of a curve's shape. Each test is named for a page."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from altq import Model, classic, control, design, periods, signals, simulate
from altq.claims._checker import shape, turning_points
from altq.experiments import DESK, FIGURES, Experiment


def curves(number):
    return FIGURES[f"figure-{number}"].curves


def at(curve, x):
    return curve.model_at(x).equilibrium()


def moves(curve, measure):
    """A + for each run up, and a - for each run down."""
    ys = curve.values(measure)
    return "".join("-+"[step > 0] for step in np.diff([ys[i] for i in turning_points(ys)]).tolist())


def kink(curve):
    ((x, _),) = curve.kinks
    return x


def test_figure_3():
    low, middle, high = curves(3)
    assert [moves(c, "q") for c in curves(3)] == ["+", "+", "-"]
    assert moves(high, "throughput") == "+" and moves(high, "welfare") == "+-"
    assert high.peak("welfare")[0] == pytest.approx(kink(high))
    for c in (low, middle):
        assert c.peak("throughput")[0] == pytest.approx(kink(c)) and moves(c, "welfare") == "+"
        before, on, after = (at(c, kink(c) + step).welfare for step in (-0.01, 0, 0.01))
        assert after - on > on - before
    assert all(abs(at(c, 0).welfare) < 1e-9 for c in curves(3))


def test_figure_4():
    def bend(c):
        ys = np.array(c.values("throughput"))
        return abs(ys - np.interp(c.x, [0, 1], ys[[0, -1]])).max()

    assert shape([bend(c) for c in curves(4)]) == "↓"
    places, tops = zip(*(c.peak("throughput") for c in curves(4)), strict=True)
    assert (shape(places), shape(tops)) == ("↑", "↓")
    assert places == pytest.approx([kink(c) for c in curves(4)])
    for share in (0.3, 0.5):
        assert shape([at(c, share).welfare for c in curves(4)]) == "↑"
        assert shape([at(c, share).q for c in curves(4)]) == "↓"
    assert all(c.peak("welfare")[0] == 1 for c in curves(4))
    # A gain over both classic queues, with nobody informed on arrival.
    m = curves(5)[0].model_at(0.5).replace(zeta=math.inf)
    rivals = classic.naor(m).throughput, classic.edelson_hildebrand(m).throughput
    assert m.gamma == 0 and m.equilibrium().throughput > max(rivals)


def test_figure_5():
    *lighter, heavy = curves(5)
    top = max(lighter[0].values("welfare"))
    for c in lighter:
        assert moves(c, "throughput") == "+-" and c.peak("throughput")[0] == pytest.approx(kink(c))
        assert at(c, kink(c)).welfare < 0.02 * top and moves(c, "welfare") == "+"
    assert all(moves(c, "q") == "+" for c in curves(5))
    assert not heavy.kinks and max(heavy.values("welfare")) < 0.05 * top


def test_figure_6():
    assert [moves(c, "q") for c in curves(6)] == ["+-+", "+-+", "+"]
    start = FIGURES["figure-6"].replace(zeta=1, theta_max=10).curves[0]
    assert start.values("q")[0] == pytest.approx((8 - 10 / 5) / 40)
    assert start.peak("q") == pytest.approx((1.8, 0.162), rel=0.02)
    assert shape([at(c, 5).throughput for c in curves(6)]) == "↓"
    assert shape([at(c, 180).throughput for c in curves(6)]) == "↑"
    for c in curves(6):
        assert moves(c, "welfare") == "+-+"
        assert c.x[turning_points(c.values("welfare"))[2]] == pytest.approx(kink(c))


def test_figure_7():
    assert [moves(c, "throughput") for c in curves(7)] == ["+", "+-", "+-"]
    assert any("-" in moves(c, "surplus") for c in curves(7))
    for c in curves(7):
        assert [c.x[i] for i, _ in c.jumps] == pytest.approx([0, 0.2, 0.4, 0.6, 0.8])
        assert moves(c, "welfare") == moves(c, "q") == "+"
        ys = c.values("surplus")
        assert all(ys[max(jump)] > ys[min(jump)] for jump in c.jumps)


def test_figure_8():
    for name in ("q", "throughput", "surplus"):
        assert shape([getattr(at(c, 1), name) for c in curves(8)]) == "constant"
        assert shape([getattr(at(c, 0.5), name) for c in curves(8)]) == "↓"
    assert shape([at(c, 1).welfare for c in curves(8)]) == "↑"


def test_section_5():
    values = {k: getattr(DESK, k) for k in ("lam", "mu", "C", "f_e", "f_s", "r", "gamma", "B")}
    (curve,) = Experiment("R", (32, 38), "lam", values).curves
    assert curve.kinks and curve.jumps
    for c in (*curves(3), *curves(4)):
        assert c.values("welfare") == pytest.approx(c.values("surplus"), abs=1e-3)


def test_simulation():
    """Two digits are right, and a third is not promised."""
    run = simulate(DESK, DESK.equilibrium().q, customers=400_000, seed=1)
    found = [run.throughput, run.reneging_rate, run.mean_number, run.surplus]
    assert all(1e-3 < e.high / e.mean - 1 < 0.05 for e in found)


def test_periods():
    for c in curves(5)[:2]:
        timed = [periods.equilibrium(c.model_at(x * kink(c))).throughput for x in (0.7, 1)]
        assert timed[0] > timed[1]  # the peak has already passed
    for B in (10, 100):
        m = FIGURES["figure-4"].model(B, 0.5)
        slow, timed, quick = (
            m.equilibrium(),
            periods.equilibrium(m),
            m.replace(B=B / 100).equilibrium(),
        )
        assert slow.q < timed.q < quick.q


def test_control():
    crowded = Model(lam=3, mu=1, R=3.5, C=1, theta=1, zeta=1)
    rule = {"theta": [0] * 9 + [10], "zeta": [1, 0]}
    qs = np.linspace(0.25, 1, 50).tolist()
    assert shape([-control.outcome(crowded, q, **rule).benefit for q in qs]) == "∧"
    # At once, showing a queue of n_s + 1 is telling all their place just after they join.
    (fast,) = control.equilibria(DESK, **control.show_when("long", 7, 8, 1e9))
    gains, paid = [18, 14, 10, 6, 2, -2, -6, -7], [10] * 7 + [7]
    load = brentq(lambda x: np.polyval(gains[::-1], x), 1, 8 / 6)
    takings = 6 * load * np.average(paid, weights=load ** np.arange(8))
    assert fast.revenue == pytest.approx(takings)
    assert design.best(DESK, "revenue").value == pytest.approx(fast.revenue)
    (fast,) = control.equilibria(DESK, **control.show_when("long", 6, 7, 1e9))
    assert fast.throughput == pytest.approx(signals.blocks(DESK, [0, 7]).throughput)


def test_design():
    def best(goal, load, value):
        return design.best(DESK.replace(lam=6 * load, R=4 * value), goal)

    assert [best("throughput", x, 8).kind for x in (0.6, 1, 4)] == [
        "never show",
        "alternate",
        "always show",
    ]
    for load, value, serves_more in [(4, 7.6, False), (0.5, 4.4, True)]:
        policy = best("surplus", load, value)
        served = policy.model.equilibrium().throughput
        assert policy.kind == "alternate"
        assert (served > classic.naor(policy.model).throughput) == serves_more
