"""The checker must be able to fail a claim, and its counterexamples must rerun."""

import math
import pickle
import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from support import models

from altq import Model, claims, classic, design, related, signals
from altq.claims import deadline, findings, introduction, literature, table_2
from altq.experiments import DESK, FIGURES
from altq.experiments.curves import Point
from altq_book.outputs import markdown_tables

COARSE = {n: FIGURES[f"figure-{n}"].replace(points=41) for n in range(3, 9)}


@pytest.fixture(scope="module")
def report():
    return claims.check(points=101)


@pytest.mark.parametrize(
    ("ys", "symbol"),
    [
        ([1, 1, 2, 3], "↑"),
        ([3, 3 + 1e-12, 1], "↓"),
        ([1, 3, 3, 2], "∧"),
        ([3, 1, 2], "×"),
        ([1, 2, 1, 2], "×"),
        ([1, 1 + 1e-12], "constant"),
        ([1, *(2 - 4e-10 * i for i in range(9))], "∧"),  # small steps add up
    ],
)
def test_shapes(ys, symbol):
    assert findings.shape(ys) == symbol


@pytest.mark.parametrize(
    ("row", "measure", "symbol", "verdict"),
    [
        (0, "throughput", "↓", "fails"),
        (0, "throughput", "↑", "holds in part"),
        (0, "welfare", "×", "fails"),
        (5, "throughput", "↓", "holds in part"),
        (7, "throughput", "↓", "fails"),
        (7, "throughput", "×", "fails"),
        (2, "throughput", "×", "holds in part"),  # the order of the curves changes, with one peak
    ],
)
def test_a_false_claim_does_not_hold(row, measure, symbol, verdict):
    finding = table_2.check_cell(COARSE, table_2.PRINTED[row], measure, symbol).finding
    assert finding.verdict == verdict and not finding.counterexample.passed


@pytest.mark.parametrize(
    ("ys", "passed"),
    [
        ([0, 5, 4.8, 10], True),
        ([10, 0, 0.1], True),
        ([0, 5, 4.95, 10], False),  # too shallow to see
        ([10, 0, 0.05], False),
        ([0, 10, 3], False),
        ([10, 3, 0], False),
    ],
)
def test_only_a_visible_valley_bears_out_a_cross(ys, passed):
    out = DESK.equilibrium()
    points = [Point(x, DESK, replace(out, welfare=y)) for x, y in enumerate(ys)]
    assert table_2._has_valley({"A curve": points}, "welfare", [10]).passed == passed


def test_a_false_proposition_would_be_caught(monkeypatch):
    monkeypatch.setattr(Model, "conditional_benefit", lambda m, n: abs(n - 3))
    assert [f.verdict for f in claims.propositions.propositions(claims.sample()[::9])] == [
        "holds",
        "fails",
        "holds",
    ]


def test_the_gain_from_a_deadline_in_an_unobservable_queue():
    """Her wait is exponential, so whatever the deadline, the rest of it costs C/(mu - lam)."""
    m = Model(lam=0.5, mu=1, R=5, C=1, f_e=1, r=0.5, theta=0, zeta=1)
    assert claims.deadline_gain(m, 3) == pytest.approx(math.exp(-0.5 * 3) * (0.5 - (5 - 2)))


@pytest.mark.parametrize(
    ("changes", "deadline", "gain"),
    [
        *[({"r": -math.inf}, t, -math.inf) for t in (0, 1, 1e6)],
        ({"r": -math.inf, "theta": math.inf}, 0, -math.inf),
        ({"r": -math.inf, "theta": math.inf}, 1, 0),
        ({"theta": math.inf}, 1, 0),
        # She finds 0 or 1 others, in the odds 2 to 1, and gives up 0.5 or -0.5 for r = -1.
        ({"theta": math.inf, "zeta": 0.0, "r": -1}, 0, -1 - 0.5 / 3),
    ],
)
def test_the_gain_from_a_deadline_at_infinite_values(changes, deadline, gain):
    m = Model(lam=0.5, mu=1, R=1.5, C=1, theta=1, zeta=1).replace(**changes)
    assert claims.deadline_gain(m, deadline) == pytest.approx(gain)


def test_a_gain_from_leaving_would_be_caught_at_any_theta(monkeypatch):
    """If all join although it does not pay, then leaving at once does."""
    real = Model.equilibrium
    monkeypatch.setattr(Model, "equilibrium", lambda m: m.outcome(1))
    cases = [(case.passed, *case._models) for case in deadline.waiting().cases]
    too_many = [passed for passed, m in cases if 0 < real(m).q < 1 and m.r == m.f_e]
    assert len(too_many) >= 8 and not any(too_many)


@given(models(span=1))
def test_each_step_of_the_proof_that_nobody_leaves_while_hidden(m):
    q = m.equilibrium().q
    p = m.stationary(q)
    n = np.arange(m.n_s + 10 + int(40 / (1 - p.tail_ratio)))
    worth = np.array([m.conditional_benefit(k) + m.f_e - m.r for k in n.tolist()])
    hidden, shown = (np.array([p(k, i) for k in range(n.size + 12)]) for i in (0, 1))
    d = [hidden[n + k] @ worth for k in range(12)]
    for k in range(1, 11):
        fed = m.zeta * shown[n + k] @ worth
        inflow = m.lam * q * d[k - 1] + m.mu * d[k + 1] + fed
        assert (m.lam * q + m.mu + m.theta) * d[k] == pytest.approx(inflow, abs=1e-9)
        assert fed >= 0 and d[k] >= -1e-9
    assert q == 0 or d[0] >= -1e-9


@pytest.mark.parametrize(
    ("passes", "typical", "verdict"),
    [
        (3, True, "holds"),
        (3, False, "holds in part"),
        (2, True, "holds in part"),
        (1, True, "fails"),
        (1, False, "holds in part"),
        (0, True, "fails"),
    ],
)
def test_a_claim_about_typical_systems_needs_a_majority(passes, typical, verdict):
    cases = [claims.Case(i < passes, "", [], "") for i in range(4)]
    assert claims.Finding("", "", "", cases, typical).verdict == verdict


def test_the_sample_is_spread_between_the_jumps():
    sample = claims.sample()
    for places in ([m.R - m.f_e for m in sample], [m.R - m.r for m in sample]):
        assert np.histogram(np.mod(places, 1), 4)[0].min() > 75
        assert abs(np.round(places) - places).min() > 1e-5
    assert sample == claims.sample(1) != claims.sample(2)


@pytest.mark.parametrize("step", [41, pytest.param(1, marks=pytest.mark.exhaustive)])
def test_the_verdicts_on_the_sample_agree_with_the_full_search(report, step):
    """The quick search may miss a gain of about 0.01%, so one system in a hundred may differ."""
    differing, sample = set(), claims.sample()
    for i in range(0, len(sample), step):
        contests = [design.contest(sample[i], goal) for goal in ("throughput", "welfare")]
        expected = [c.policy.kind == "alternate" for c in contests] + [
            any(c.policy.value > 1.0001 * getattr(c, rival) for c in contests)
            for rival in ("announcements", "hu_li_wang", "rival")
        ]
        if [f.cases[i].passed for f in report.abstract[1:3] + report.neighbours] != expected:
            differing.add(i)
    assert len(differing) <= len(sample) // step // 100


@pytest.mark.parametrize(
    ("m", "measure", "expected"),
    [
        (FIGURES["figure-7"].model(10, 1), "welfare", [0.9351, 7.083, 0.9216, 5.982, 0.8, 4]),
        (
            Model(lam=0.8, mu=1, R=10, C=1, f_e=7.5, gamma=0.4, B=0.1),
            "surplus",
            [0.6699, 5.251, 0.5902, 5.049, 0.6, 4.5],
        ),
    ],
)
def test_two_systems_that_win_on_both(m, measure, expected):
    outcomes = m.equilibrium(), classic.naor(m), classic.edelson_hildebrand(m)
    found = [getattr(out, name) for out in outcomes for name in ("throughput", measure)]
    assert found == pytest.approx(expected, rel=2e-4)


@given(models(limits=True))
def test_no_policy_wins_on_both_unless_fees_turn_away_more_than_a_planner(m):
    if m.n_e >= classic.social_threshold(m):
        ours, shown = m.equilibrium(), classic.naor(m)
        assert min(ours.throughput - shown.throughput, ours.surplus - shown.surplus) < 1e-9


def test_the_remarks_that_do_not_simply_hold(report):
    welfare, low, high, joining, dips = (f for f in report.remarks if f.verdict != "holds")
    assert "welfare is typically highest" in welfare.claim
    # Only Figure 6's two curves with long shown periods dip in q_e.
    dipping = [case.evidence.partition(":")[0] for case in joining.cases if not case.passed]
    assert dipping == ["Figure 6, ζ = 1", "Figure 6, ζ = 10"]
    assert "R = 7 and R = 15" in dips.claim
    # Both halves hold in Figure 3 with free reneging. Long cycles favour one, penalties the other.
    for f, settings in [(low, ["B = 100 "]), (high, ["B = 0.1 "])]:
        for setting in [*settings, "B = 0.1 and r = 0"]:
            assert {case.passed for case in f.cases if setting in case.evidence} == {True}


def test_a_table_of_findings_is_followed_by_the_first_exception_to_each():
    cases = [claims.Case(i == 0, f"Case {i}.", [DESK], "m.n_e") for i in range(3)]
    found = [
        claims.Finding("Often.", "Here", "3 cases", cases),
        claims.Finding("", "", "", cases[:1]),
    ]
    table, paragraph = (x.replace("\xa0", " ") for x in markdown_tables.verdicts(found))
    assert "| Often. *Here.* | 3 cases | holds in part | 1 of 3 |" in table
    assert "*Often.* Case 1." in paragraph and cases[1].code in paragraph


def test_showing_short_queues_turns_only_at_the_last_step_and_below_load_1(report):
    turning, _ = (f for f in report.review if f.verdict != "holds")
    assert "monotone in D" in turning.claim
    assert all(case._models[0].lam < 1 for case in turning.cases if not case.passed)


def test_a_fixed_threshold_for_showing_long_queues_can_lose_narrowly(report):
    _, fixed = (f for f in report.review if f.verdict != "holds")
    (lost,) = (case for case in fixed.cases if not case.passed)
    long, both = map(float, re.findall(r"0\.9\d+", lost.evidence))
    assert fixed.where == "Kim and Kim" and 0 < both - long < 1e-4


def test_the_exceptions_to_the_rest_of_the_review(report):
    gap, overloaded, announced, priority = (f for f in report.related if f.verdict != "holds")

    def exceptions(finding):
        return [case._models[0] for case in finding.cases if not case.passed]

    assert (gap.where, gap.verdict) == ("Chen and Frank", "fails")
    for case in gap.cases:  # it is lowest where customers begin to balk at the hidden queue
        assert case._models[1].lam == 1 - 1 / case._models[1].R
    assert {m.n_e for m in exceptions(overloaded)} == {1}  # then the shown queue is the planner's
    assert all(classic.edelson_hildebrand(m).q == 1 for m in exceptions(announced))
    assert [m.R for m in exceptions(priority)] == [1.5, 2.5, 4]


def test_false_reports_of_the_related_systems_would_be_caught(monkeypatch):
    monkeypatch.setattr(related, "equal_throughput", lambda m: [0] * int(9 - 9 * m.lam))
    monkeypatch.setattr(related, "best_priority_revenue", lambda m, shown: 1.0 + shown)
    monkeypatch.setattr(classic, "edelson_hildebrand", classic.naor)
    monkeypatch.setattr(classic, "naor", lambda m: m.replace(lam=1 / m.lam).equilibrium())
    held = {f.where for f in claims.review_related() if f.verdict == "holds"}
    assert held == {"Hu, Li and Wang"}


def test_the_claims_on_the_model_itself_hold_and_false_ones_would_be_caught(report, monkeypatch):
    assert [f.verdict for f in report.introduction] == ["holds"] * 5
    out = DESK.equilibrium()
    monkeypatch.setattr(Model, "outcome", lambda m, q: replace(out, benefit=q - 0.4))
    monkeypatch.setattr(Model, "equilibrium", lambda m: out)
    assert {f.verdict for f in introduction.introduction(claims.sample()[::9])} == {"fails"}


def test_a_hidden_set_without_holes_is_a_block():
    for lam, end in product((0.8, 2.3), (4, 6, 9)):
        m = Model(lam=lam, mu=1, R=4, C=1, theta=0, zeta=1)
        for shown, starts in [((), [0, end]), ((0, 1), [0, 1, 2, end])]:
            expected = signals.blocks(m, starts).throughput
            assert literature._hiding(m, shown, end) == pytest.approx(expected)


def test_false_reports_of_earlier_work_would_be_caught(monkeypatch):
    real = signals.blocks

    def spoilt(m, starts):
        """A model in which a queue of two blocks loses most of its customers."""
        found, factor = real(m, starts), 0.3 if len(starts) == 2 else 1
        return replace(found, throughput=factor * found.throughput, surplus=factor * found.surplus)

    monkeypatch.setattr(signals, "blocks", spoilt)
    monkeypatch.setattr(signals, "monopoly", lambda m, shown: real(m, [0]))
    monkeypatch.setattr(signals, "mixed_costs", lambda m, sees: real(m, [0]))
    held = [f.where for f in claims.review() if f.verdict == "holds"]
    assert held[::2] == ["Economou and Kanta", "Kim and Kim, in our reading"] and len(held) == 3


def test_the_cells_of_table_2_that_differ(report):
    differing = [(c.variable, c.measure) for c in report.table if c.finding.verdict != "holds"]
    assert differing == [
        ("B", "throughput"),
        *(("ζ", measure) for measure in ("q", "throughput", "welfare")),
        ("r/f_e", "welfare"),
        ("f_s/f_e", "welfare"),
    ]
    assert sum(cell.measure != "surplus" for cell in report.table) == 27


def test_every_counterexample_reruns_to_the_numbers_that_it_quotes(report):
    cases = [f.counterexample for f in report.findings if f.counterexample]
    assert cases
    for case in cases:
        printed = []
        exec(case.code, {"print": lambda *x, p=printed: p.extend(x)})
        quoted = [
            float(x) for x in re.findall(r"-?\d+\.?\d*(?:e-\d+)?", case.evidence.replace("−", "-"))
        ]
        assert printed and all(
            any(x == pytest.approx(y, rel=1e-3) for y in quoted) for x in printed
        )


def test_a_report_can_be_pickled(report):
    assert pickle.loads(pickle.dumps(report)) == report
