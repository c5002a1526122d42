"""The results that open and close the book, against closed forms and a wider search."""

import numpy as np
import pytest
from rerunning import rerun

from altq import claims, classic, design
from altq.experiments import DESK


def threshold_queue(lam, n):
    """The throughput and the surplus of M/M/1/n at the desk."""
    p = (lam / 6) ** np.arange(n + 1)
    p /= p.sum()
    return 6 * (1 - p[0]), 32 * 6 * (1 - p[0]) - 24 * p @ np.arange(n + 1)


@pytest.fixture(scope="module")
def conclusion():
    return rerun("conclusion").names


def test_the_best_policy_on_a_balanced_day_is_the_best_rate_of_announcements():
    day = DESK.replace(lam=6)
    flashes = (classic.announcements(day.replace(theta=x / 500)) for x in range(450, 600))
    most = max(x.throughput for x in flashes)
    assert design.best(day, min_cycle=1 / 6).value == pytest.approx(most, abs=1e-3)


def test_the_ways_side_by_side(conclusion):
    ways = {name: (x.throughput, x.surplus) for name, x in conclusion["ways"].items()}
    assert ways["always shown"] == pytest.approx(threshold_queue(8, 5))
    assert ways["short or long"] == pytest.approx(threshold_queue(8, 7))
    assert ways["never shown"] == pytest.approx((6 - 24 / 22, 10 * (6 - 24 / 22)))
    rivals = design.rivals(DESK)  # which searches, where the page tries a grid
    found = ways["some informed"][0], ways["announcements"][0]
    assert found == pytest.approx((rivals["Hu-Li-Wang"], rivals["announcements"]), abs=2e-3)
    assert conclusion["rows"][-1] == "the best advice" and len(ways) == 10


@pytest.mark.exhaustive
def test_a_sign_does_at_least_as_well_in_nine_of_ten_queues_of_another_sample(conclusion):
    policies = [design.best(m) for m in claims.sample(seed=2)]
    wins = [x for x in policies if x.kind == "alternate"]
    assert np.mean([conclusion["best_sign"](x.model).throughput >= x.value for x in wins]) > 0.9
