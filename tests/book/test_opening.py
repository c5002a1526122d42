"""What the welcome page and the tour say. The desk has mu = 6, and a repair is worth €22."""

import numpy as np
import pytest
from rerunning import rerun
from test_sentences import moves, quoting

from altq import classic, design
from altq.experiments import DESK, Experiment, against_gamma

HIDDEN = 6 - 24 / 22


def shown(lam, n_e=5):
    """Naor's throughput, and his surplus at R = 32."""
    p = (lam / 6) ** np.arange(n_e + 1)
    p /= p.sum()
    return 6 * (1 - p[0]), 32 * 6 * (1 - p[0]) - 24 * p @ np.arange(n_e + 1)


def served(**changes):
    return DESK.replace(**changes).equilibrium().throughput


def by_share(lam):
    return against_gamma(DESK.replace(lam=lam)).curves[0]


def test_the_welcome_answers_its_question():
    page = rerun("welcome").page
    flashes = [classic.announcements(DESK.replace(lam=6, theta=x / 500)) for x in range(450, 600)]
    mixture, cut = max((x.throughput, x.surplus) for x in flashes)
    for words in (
        f"only {shown(4)[0]:.2f} an hour",
        f"hiding serves {HIDDEN:.2f} and showing serves 5.00",
        f"serves {mixture:.2f}, which is {mixture / 5 - 1:.0%} more",
        f"serves {shown(24)[0] / HIDDEN - 1:.0%} more than hiding",
        f"cuts it from €{shown(6)[1]:.0f} an hour to €{cut:.0f}",
    ):
        assert words in page
    best = [design.best(DESK.replace(lam=lam), "throughput").kind for lam in (4, 6, 24)]
    assert best == ["never show", "alternate", "always show"]
    best = [design.best(DESK.replace(lam=lam), "surplus").kind for lam in (2, 3, 4, 6, 8, 16, 24)]
    assert best == ["always show"] * 6 + ["alternate"]


def test_the_welcome_explains_the_curves_left_end():
    assert f"from {HIDDEN:.2f} to 5.44 an hour" in rerun("welcome").page
    flashes = classic.announcements(DESK.replace(theta=1 / 0.75))
    assert round(flashes.throughput, 2) == 5.44 and flashes.q > HIDDEN / 8
    assert served(gamma=0, B=1000) == pytest.approx(HIDDEN, abs=0.005)


def test_the_tours_numbers():
    page = rerun("tour").page
    for words in (
        "Position 5 costs €20, and leaves her €2 better off",
        f"**{shown(8)[0]:.2f} repairs an hour**",
        f"{HIDDEN / 8:.0%} of them join, and it does only **{HIDDEN:.2f} repairs an hour**",
        "They cross at 5.8 customers",
        "staying is worth €29, which at €4 a position is enough up to position 7",
        f"surplus from €{shown(8)[1]:.0f} an hour",
    ):
        assert words in page
    assert shown(5.75)[0] < HIDDEN < shown(5.85)[0]


def test_what_the_tour_says_of_its_curves():
    says = quoting("tour")
    says("the two throughputs draw together")
    for lam in (4, 8, 12):  # at R = 45 a repair is worth €35, and n_e is 8
        gaps = shown(lam, 8)[0] - min(lam, 6 - 24 / 35), shown(lam)[0] - min(lam, HIDDEN)
        assert abs(gaps[0]) < abs(gaps[1])

    says("of the time they all do")
    assert moves(by_share(8), "throughput") == "+-" and moves(by_share(8), "q") == "+"
    assert by_share(8).kinks == [(pytest.approx(by_share(8).peak("throughput")[0]), 1)]

    says("On a quiet day the peak disappears, and so it does when the desk is swamped")
    assert [moves(by_share(lam), "throughput") for lam in (4, 24)] == ["-", "+"]

    says("with long ones the curve sinks below the queue that is always shown")
    values = {k: getattr(DESK, k) for k in ("lam", "mu", "R", "C", "f_e", "f_s", "r")}
    low, high = Experiment("B", (0, 6), "gamma", values | {"gamma": [0.33, 0.8]}).curves
    assert low.peak("throughput")[0] < 0.5 and low.values("throughput")[-1] < shown(8)[0]

    says("Slow switching does less harm if the display is on for most of the time")
    assert np.ptp(high.values("throughput")) < np.ptp(low.values("throughput")) / 2

    says("nobody dares to join in the dark, and a hidden period lets it drain")
    best = design.best(DESK.replace(lam=24), "surplus").model.equilibrium()
    assert best.q == 0 and best.throughput < shown(24)[0]
