"""The page of advice, the rules of the chapter `design`, and the sample behind the verdicts."""

import random
import re
from statistics import fmean

import numpy as np
import pytest
from rerunning import rerun
from test_sentences import quoting

from altq import Model, ParameterError, claims, classic, design, robustness, sweep
from altq.design.grid_search import best_policies
from altq.experiments import DESK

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
    quoting("advice")("With that smaller number, we may recommend the worst of the three.")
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


@pytest.mark.exhaustive
def test_what_differences_in_patience_take_away():
    quoting("advice")("took away about nine tenths of the gain from alternating")
    average = rerun("robustness").names["average"]
    assert average["spread = 0.5"] / average["identical customers"] == pytest.approx(0.1, abs=0.03)


@pytest.mark.slow
def test_the_rules_in_the_sample():
    says, sample = quoting("design"), claims.sample()
    served, surplus, revenue = (best_policies(sample, goal) for goal in design.GOALS[:3])

    says("which won in about a quarter of these queues, all overloaded.")
    rest = [p for p in served if classic.edelson_hildebrand(p.model).q < 1]
    shown = [p.model.lam for p in rest if p.kind == "always show"]
    assert len(shown) / len(rest) == pytest.approx(0.25, abs=0.04) and min(shown) > 1
    says("In all the others this rule gave the best policy.")
    alternating = [p.model.equilibrium() for p in rest if p.kind != "always show"]
    assert all(e.q > 0.99 and e.benefit < 0.01 for e in alternating)

    says("if demand is below capacity and the fees leave $n_e$ at or above the planner's threshold")
    calm = [p for p in surplus if p.model.lam < 1]
    calm = [p for p in calm if p.model.n_e >= classic.social_threshold(p.model)]
    assert {p.kind for p in calm} == {"always show"}
    says("It also helped in about half of the queues with a load above 2.")
    helped = fmean(p.kind == "alternate" for p in surplus if p.model.lam > 2)
    assert helped == pytest.approx(0.5, abs=0.07)

    says("Some rate of announcements was best in nearly all the queues")
    cheap = [p for p in revenue if 0 < p.model.f_e - p.model.r < (p.model.R - p.model.f_e) / 2]
    cheap = [p for p in cheap if p.model.f_e and classic.edelson_hildebrand(p.model).q < 1]
    assert fmean(p.kind == "alternate" and p.gamma == 0 for p in cheap) > 0.9
    says("A cycle in between won in none of the sample")
    assert all(p.limit for p in served + revenue if p.kind == "alternate")

    quoting("reproduction")("the throughput gains over 1% in about a third of the sample.")
    gains = fmean(p.kind == "alternate" and p.lead > 0.01 * (p.value - p.lead) for p in served)
    assert gains == pytest.approx(1 / 3, abs=0.04)


@pytest.mark.parametrize("seed", range(20))
def test_two_fees_earn_the_planners_surplus(seed):
    draw = random.Random(seed)
    lam, R = 10 ** draw.uniform(-1, 1), 1 + 10 ** draw.uniform(-1, 1)
    by_threshold = []
    for n in range(1, 12):
        p = lam ** np.arange(n + 1.0) / (lam ** np.arange(n + 1.0)).sum()
        by_threshold.append((R * (1 - p[0]) - p @ np.arange(n + 1), 1 - p[0], n))
    most, served, n = max(by_threshold)
    f_s = max(0, R - n - 0.5)
    m = Model(lam=lam, mu=1, R=R, C=1, f_s=f_s, f_e=(most - f_s * served) / lam, gamma=0, B=0)
    assert m.equilibrium().revenue == pytest.approx(most)


def test_one_fee_and_two_at_the_desk():
    says = quoting("design")
    most = says("the desk's best is €{} an hour with the display always on")
    policies = {"gamma": np.linspace(0, 1, 11), "B": [0, 0.1, 1, 10]}
    grid = sweep(DESK.replace(f_s=0, r=0), f_e=np.arange(1, 28, 0.5), **policies).revenue
    assert grid.max() == pytest.approx(grid[:, -1].max()) and round(grid.max()) == most
    says("over a third of them pay for a ticket and get no repair")
    assert DESK.replace(f_s=18, f_e=3.32, r=0, gamma=0, B=0).experience().reneged > 1 / 3


@pytest.mark.exhaustive
def test_lingering_pays_a_little_at_ten_minutes_and_not_at_fifteen():
    quoting("design")("would still pay a little with a cycle of ten minutes, and not with one of")
    names, nets = rerun("robustness").names, []
    for cycle in (10 / 60, 15 / 60):
        names["share"] = design.best(DESK, min_cycle=cycle).gamma
        nets.append(np.subtract(*names["look"](cycle)))
    assert 1 > nets[0] > 0 > nets[1]


def test_where_announcements_do_not_earn_most():
    says = quoting("design")
    says("with fees above that value, always showing can earn more.")
    assert design.best(DESK.replace(lam=13, R=18.2, r=4.3), "revenue").kind == "always show"
    says("once everybody joins, earlier news only sends more away.")
    out = sweep(DESK.replace(lam=6, r=7, gamma=0), B=[2, 1, 0.5, 0])
    assert (out.q == 1).all() and (np.diff(out.revenue) < 0).all()


@pytest.mark.exhaustive
def test_the_kindest_reading_of_beating_both_neighbours():
    quoting("reproduction")("That comes to about half of the sample, too close to call.")

    def beats_each(m):
        pair = [design.contest(m, goal) for goal in ("throughput", "welfare")]
        rivals = "announcements", "hu_li_wang"
        return all(any(c.policy.value > getattr(c, k) * (1 + 1e-8) for c in pair) for k in rivals)

    assert fmean(map(beats_each, claims.sample())) == pytest.approx(0.5, abs=0.05)


@pytest.mark.exhaustive
def test_no_verdict_depends_on_the_seed():
    quoting("reproduction")("with five other seeds, no verdict on this page changes.")
    reports = [claims.check(points=101, seed=seed) for seed in range(1, 7)]
    assert len({tuple(f.verdict for f in report.findings) for report in reports}) == 1
