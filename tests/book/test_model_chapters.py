"""The desk's numbers in the primer and Sections 1 to 4, by hand and from a brute-force chain.

The pages check their text against `altq`. Here `altq` meets calculations that do not use it.
"""

import nbformat
import numpy as np
import pytest
from scipy.linalg import expm
from support import ROOT

from altq import classic
from altq.experiments import DESK

SIZE = 80  # levels of the brute-force chain
U = np.array([18 - 4 * n if n < 7 else -19 + 13 * 0.75 ** (n - 6) for n in range(SIZE)])


def found(q):
    """The chance that an uninformed arrival at the desk finds each number of others."""
    Q = np.zeros((SIZE, 2, SIZE, 2))
    for n in range(SIZE):
        Q[n, 0, min(n + 1, SIZE - 1), 0] += 8 * q
        Q[n, 1, min(n + 1, SIZE - 1), 1] += 8 * (n < 5)
        Q[n, 0, min(n, 7), 1], Q[n, 1, n, 0] = 2, 4
        Q[n, :, max(n - 1, 0), :] += 6 * np.eye(2)
    Q = Q.reshape(2 * SIZE, -1)
    Q -= np.diag(Q.sum(axis=1))
    Q[:, 0] = 1
    return np.linalg.solve(Q.T, np.eye(2 * SIZE)[0])[::2] * 3 / 2


def test_the_classic_queues_have_the_values_worked_by_hand():
    off, quiet = DESK.replace(theta=0), DESK.replace(lam=4)
    assert off.stationary(1 / 2)(0, 0) == pytest.approx(1 / 3)
    assert off.outcome(5 / 8).benefit == pytest.approx(22 - 24 / (6 - 5))
    assert classic.edelson_hildebrand(DESK).throughput == pytest.approx(6 - 24 / 22)
    assert classic.edelson_hildebrand(quiet).benefit == pytest.approx(22 - 24 / (6 - 4))
    assert classic.naor(DESK).throughput == pytest.approx(6 * (1 - 243 / 3367))
    assert classic.naor(quiet).throughput == pytest.approx(4 * (1 - 32 / 665))


def test_the_benefit_behind_n_others_is_a_line_and_then_nears_the_floor():
    assert [DESK.conditional_benefit(n) for n in range(SIZE)] == pytest.approx(U)


@pytest.mark.parametrize("q", [0, 0.5, 5 / 8, 0.75, 0.875, 0.9, 0.9375, 1])
def test_what_an_uninformed_customer_finds_and_gains(q):
    chances, seen = found(q), DESK.stationary(q).seen_hidden
    assert [seen(n) for n in range(SIZE)] == pytest.approx(chances, abs=1e-9)
    assert DESK.outcome(q).benefit == pytest.approx(chances @ U, abs=1e-8)


@pytest.mark.parametrize("minutes", [0, 30, 180])
def test_section_4s_sum_over_services_agrees_with_a_matrix_exponential(minutes):
    cells = nbformat.read(ROOT / "notebooks/section-4.ipynb", 4).cells
    names = {"np": np, "DESK": DESK}
    exec(next(cell.source for cell in cells if cell.id == "holding-on"), names)
    chances, H = names["holding_on"](minutes)

    services = 6 * (np.eye(SIZE, k=-1) - np.eye(SIZE))  # from 0 ahead, she leaves served
    ahead = found(DESK.equilibrium().q) @ expm(services * minutes / 60)
    ahead /= ahead.sum()
    assert chances == pytest.approx(ahead[: len(chances)], abs=1e-8)
    assert chances @ H == pytest.approx(ahead @ (U + 7))
