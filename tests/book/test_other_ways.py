"""Independent calculations behind the four chapters on other ways to inform a queue."""

import math
from itertools import product

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from altq import classic, related, signals
from altq.experiments import DESK


def test_the_values_that_can_be_worked_by_hand():
    assert classic.hu_li_wang(DESK).mean_number == pytest.approx(22 / 4 - 1)
    assert signals.monopoly(DESK, shown=True).revenue == pytest.approx(24 * 6 * 28 / 37)
    hidden = signals.monopoly(DESK, shown=False)
    assert (hidden.throughput, hidden.fee) == pytest.approx((6 - 4.5**0.5, 32 - 128**0.5))
    assert signals.best(DESK, "surplus").threshold == pytest.approx(4 + 3 / 7)
    sign = signals.blocks(DESK, [0, 7])
    assert sign.surplus / sign.throughput == pytest.approx(32 - 4 * (57900 / 14197 + 1))


def test_with_announcements_a_customer_at_the_desk_gains_nothing():
    joins = DESK.lam * classic.announcements(DESK).q
    tail = min(np.roots([6, -(joins + 6 + 2), joins]))
    ratios = [joins / 6 if n < 7 else tail for n in range(200)]
    gains = [18 - 4 * n if n < 7 else -19 + 13 * 0.75 ** (n - 6) for n in range(201)]
    assert np.average(gains, weights=np.cumprod([1, *ratios])) == pytest.approx(0, abs=1e-9)


def test_no_sign_of_any_family_gives_the_desk_more_surplus_than_showing_below_four():
    signs = [[0, *(n for n in range(1, 9) if cut[n - 1])] for cut in product((0, 1), repeat=8)]
    most = max(signals.blocks(DESK, starts).surplus for starts in signs)
    assert signals.blocks(DESK, range(5)).surplus == pytest.approx(most)


@pytest.mark.parametrize("lam", [4, 6, 8, 20])
@pytest.mark.parametrize("r", [-math.inf, 1, 8])
def test_alternation_keeps_within_the_three_borders_of_the_proof(lam, r):
    m = DESK.replace(lam=lam, r=r)
    rules = [classic.naor(m, n) for n in range(1, 60)]
    curve = [0, *(x.throughput for x in rules)], [0, *(x.mean_number for x in rules)]
    for share, cycle in product((0, 0.5, 1), (0.01, 10)):
        e = m.replace(gamma=share, B=cycle).equilibrium()
        assert e.mean_number >= np.interp(e.throughput, *curve) - 1e-7
        gain = 22 * e.throughput - 24 * e.mean_number
        assert gain >= max(0, lam * (22 - 4 * (e.mean_number + 1))) - 1e-9


def test_advice_that_knows_the_work_in_the_queue_passes_the_bound():
    """So the bound must assume that nobody knows how long a service will take.

    The advice is to join if the wait, in mean services, is at most some limit. By level crossing
    its density up to there is rho exp((rho - 1) w) times the idle share.
    """
    rho = DESK.lam / DESK.mu

    def over_joiners(value, limit):
        return value(0) + quad(lambda w: value(w) * rho * math.exp((rho - 1) * w), 0, limit)[0]

    limit = brentq(lambda x: over_joiners(lambda w: 22 - 4 * (w + 1), x), 4.5, 20)
    busy_to_idle = rho * over_joiners(lambda w: 1, limit)
    served = DESK.mu * busy_to_idle / (1 + busy_to_idle)
    assert served > signals.best(DESK, "throughput").throughput + 0.01


def test_the_app_costs_the_desk_repairs_if_customers_travel():
    def lengths(rate):
        """Without the app, the door sees Poisson arrivals and has room for five."""
        weights = (rate / 6) ** np.arange(6)
        return weights / weights.sum()

    no_app = lengths(brentq(lambda x: lengths(x) @ [18, 14, 10, 6, 2, 0] - 6, 1, DESK.lam))
    assert related.travel(DESK, 4, 6).throughput < 6 * (1 - no_app[0])
