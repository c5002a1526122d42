"""The checker must be able to fail a claim, and its counterexamples must rerun."""

import math
import re

import pytest

from altq import Model, claims, classic
from altq.claims import _checker, _table
from altq.experiments import FIGURES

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
    assert _checker.shape(ys) == symbol


@pytest.mark.parametrize(
    ("row", "measure", "symbol", "verdict"),
    [
        (0, "throughput", "↓", "fails"),
        (0, "throughput", "↑", "holds in part"),
        (0, "welfare", "×", "fails"),
        (5, "throughput", "↓", "holds in part"),
        (7, "throughput", "↓", "fails"),
        (7, "throughput", "×", "fails"),
    ],
)
def test_a_false_claim_does_not_hold(row, measure, symbol, verdict):
    finding = _table.check_cell(COARSE, _table.PRINTED[row], measure, symbol).finding
    assert finding.verdict == verdict and not finding.counterexample.passed


def test_a_false_proposition_would_be_caught(monkeypatch):
    monkeypatch.setattr(Model, "conditional_benefit", lambda m, n: abs(n - 3))
    assert [f.verdict for f in claims._general.propositions(1)] == ["holds", "fails", "holds"]


def test_the_gain_from_a_deadline_in_an_unobservable_queue():
    """Her wait is exponential, so whatever the deadline, the rest of it costs C/(mu - lam)."""
    m = Model(lam=0.5, mu=1, R=5, C=1, f_e=1, r=0.5, theta=0, zeta=1)
    assert claims.deadline_gain(m, 3) == pytest.approx(math.exp(-0.5 * 3) * (0.5 - (5 - 2)))


def test_table_2_differs_only_where_the_reference_values_say(report):
    differing = [(c.variable, c.measure) for c in report.table if c.finding.verdict != "holds"]
    assert differing == [("ζ", "throughput"), ("r/f_e", "welfare"), ("f_s/f_e", "welfare")]
    assert sum(cell.measure != "surplus" for cell in report.table) == 27


def test_every_counterexample_reruns_to_the_numbers_that_it_quotes(report):
    cases = [f.counterexample for f in report.findings if f.verdict != "holds"]
    assert cases
    for case in cases:
        printed = []
        exec(
            case.code,
            {
                "Model": Model,
                "claims": claims,
                "classic": classic,
                "inf": math.inf,
                "print": lambda *x, p=printed: p.extend(x),
            },
        )
        quoted = [
            float(x) for x in re.findall(r"\d+\.?\d*(?:e-\d+)?", case.evidence.replace("−", "-"))
        ]
        assert printed and all(
            any(x == pytest.approx(y, rel=1e-3) for y in quoted) for x in printed
        )
