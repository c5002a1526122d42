"""The page of advice."""

import random
import re

import numpy as np
import pytest
from rerunning import rerun

from altq import Model, ParameterError, robustness, sweep

EXACT = "fewest_per_hour={0} most_per_hour={0} least_patience={1} most_patience={1}"


def column(page, title, name="Always show"):
    header, *rows = (
        [cell.strip() for cell in line.split("|")] for line in re.findall(r"(?m)^\|.*", page.said)
    )
    return float(next(row for row in rows if row[1].startswith(title))[header.index(name)])


def test_the_table_against_closed_forms():
    """Shown, it is M/M/1/4 at load 1. Hidden, they join until a visit takes all 45 minutes."""
    page = rerun("advice")
    titles = "Served", "Walk", "Join", "Mean wait", "What a customer gains"
    assert [column(page, x) for x in titles] == [80, 20, 0, 15, 0.8 * (45 - 25)]
    assert [column(page, x, "Never show") for x in titles] == [77.8, 22.2, 0, 35, 0]
    assert column(page, "9 in 10", "Never show") == round(45 * np.log(10 * 35 / 45), 1)
    assert page.said.startswith("**Alternating is worth a trial")
    assert not re.search(r"[λμγθζ$]|n_[es]", page.page)


@pytest.mark.parametrize(
    ("case", "first", "choice"),
    [
        (EXACT.format(2, 45), "gains nothing", "Never show"),
        (EXACT.format(11, 49), "is not worth the bother", "Always show"),
        ("servers=20 fewest_per_hour=110 most_per_hour=130", "is not worth the bother", "Always"),
        (EXACT.format(6, 75), "is too fragile", "Always show"),
    ],
)
def test_a_doubt_comes_first(case, first, choice):
    said = rerun("advice", case).said
    assert said.startswith(f"**Alternating {first}.**") and f"\n\n**{choice}" in said


def test_how_often_the_advice_loses_against_a_fine_grid_of_the_ranges():
    page = rerun("advice", "fewest_per_hour=3 most_per_hour=9")
    found = page.names["found"]
    axes = {"lam": np.linspace(3, 9, 120) / 60, "R": np.linspace(35.1, 54.9, 100)}
    served = {name: sweep(m, **axes).throughput for name, m in found.models.items()}
    told = re.findall(r"would serve more in \*\*(\w+)\*\*", page.said)
    expected = [
        100 * (x > 1.001 * served[found.choice]).mean()
        for name, x in served.items()
        if name != found.choice
    ]
    assert [int(x.replace("none", "0")) for x in told] == pytest.approx(expected, abs=4)
    assert min(expected) > 5
    gain = served["alternate"].mean() / served[found.fallback].mean() - 1
    assert found.gain == pytest.approx(gain, abs=0.002)


def test_a_policy_that_often_loses_is_too_fragile():
    m = Model(lam=0.9, mu=1, R=4.5, C=1, r=-2, gamma=1, B=1)
    assert robustness.recommend(m, 1, 0.3, 0.3).doubt == "fragile"


def test_counting_only_those_who_joined_can_give_the_worst_of_the_three():
    truth = Model(lam=12 / 60, mu=0.1, R=95, C=1, r=-100, theta=0, zeta=1)
    recorded = truth.replace(lam=truth.equilibrium().throughput)
    found = robustness.recommend(recorded, 10)
    served = {k: m.replace(lam=truth.lam).equilibrium().throughput for k, m in found.models.items()}
    assert found.choice == min(served, key=served.get) == "never show"


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ("fewest_per_hour=9", "fewest_per_hour = 9 cannot be above most_per_hour = 7"),
        ("least_patience=10", "least_patience = 10 must be above service_minutes = 10"),
        ("servers=1.5", "servers = 1.5 must be a whole number"),
        ("servers=500", "more than this page can compute"),
        ("cycle_minutes=0", "cycle_minutes = 0 must"),
        ("giving_up_minutes=-5", "giving_up_minutes = -5 must"),
    ],
)
def test_a_refusal_is_in_her_own_words(case, message):
    with pytest.raises(ParameterError, match=message):
        rerun("advice", case)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_the_page_runs_for_any_queue(seed):
    draw = random.Random(seed)
    service, servers = 10 ** draw.uniform(-1, 2), draw.choice([1, 2, 12])
    come, patience = (
        60 * servers / service * 10 ** draw.uniform(-1, 1),
        1 + 10 ** draw.uniform(-3, 1),
    )
    case = f"""fewest_per_hour={come} most_per_hour={come * draw.choice([1, 9])} servers={servers}
    service_minutes={service} least_patience={patience * service} giving_up_minutes={seed % 3 * 50}
    most_patience={patience * service * draw.choice([1, 3])} cycle_minutes={10 ** (seed % 4 - 1)}"""
    assert not re.search(r"\bnan\b|∞|−", rerun("advice", case).said)
