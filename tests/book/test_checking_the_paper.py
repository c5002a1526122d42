"""What the chapter on the paper's claims and the two appendices rest on, and the chapter's file.

These checks are too slow for a cell with `verify`, or are calculations of their own.
"""

import base64
import csv
import io
import re
from statistics import fmean

import numpy as np
import pytest
from in_page import ask

from altq import claims, design, notebook, simulate
from altq.design.grid_search import best_policies
from altq.experiments import DESK, against_gamma
from altq_book.outputs import EXPORT, jupyter_outputs

SAMPLE = claims.sample()
PARTS = {
    "all": lambda m: True,
    "quiet": lambda m: m.lam < 0.8,
    "middling": lambda m: 0.8 <= m.lam <= 2.5,
    "swamped": lambda m: m.lam > 2.5,
    "free": lambda m: m.f_e == 0,
    "charging": lambda m: m.f_e > 0,
}


@pytest.fixture(scope="module")
def report():
    return claims.check()


def shares(finding):
    """The share of each part of the sample that passes a claim."""
    pairs = list(zip(SAMPLE, finding.cases, strict=True))
    return {part: fmean(c.passed for m, c in pairs if within(m)) for part, within in PARTS.items()}


def downloaded(findings, monkeypatch):
    """The bytes that the link holds."""
    shown = []
    monkeypatch.setattr(jupyter_outputs, "display", lambda data, **_: shown.append(data))
    notebook.verdicts(findings, as_file=True)
    (output,) = shown
    link = r'<p class="online"><a href="data:text/csv;[^,]*base64,(.*?)" download="verdicts.csv">'
    return base64.b64decode(re.match(link, output["text/html"])[1])


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_the_file_of_verdicts_is_linked_and_saved_for_a_spreadsheet(tmp_path, monkeypatch):
    cases = [claims.Case(i == 0, f'At θ = {i}, "−1".', [DESK], "m") for i in range(1200)]
    findings = [
        claims.Finding("It rises with γ, at first.", "Section 5.1", "to 1e-9", cases),
        claims.Finding("=1+1", "Table 2", "once", cases[:1]),
    ]
    monkeypatch.setenv(EXPORT, str(tmp_path))
    content = downloaded(findings, monkeypatch)
    assert content == (tmp_path / "verdicts.csv").read_bytes()
    assert content.decode().split("\r\n") == [
        "\ufeffwhere,claim,verdict,passed,tried,method,counterexample",
        'Section 5.1,"It rises with γ, at first.",holds in part,1,1200,to 1e-9,"At θ = 1, ""−1""."',
        "Table 2,'=1+1,holds,1,1,once,",
        "",
    ]


def test_a_rerun_in_the_browser_says_that_the_file_does_not_follow():
    code = "from altq.notebook import verdicts\nverdicts([], as_file=True)"
    ((result, parts),) = ask([{"job": "cell", "place": 0, "code": code, "declares": False}])
    assert result == "ran" and "does not follow" in str(parts) and "href" not in str(parts)


@pytest.mark.slow
def test_the_file_has_every_claim_of_the_paper(report, monkeypatch):
    rows = rows_of(downloaded(report.findings, monkeypatch))
    assert [(x["claim"], x["verdict"]) for x in rows] == [
        (f.claim, f.verdict) for f in report.findings
    ]
    for row in rows:
        assert row["where"] and row["method"]
        assert bool(row["counterexample"]) == (int(row["passed"]) < int(row["tried"]))
    (delay,) = (x for x in rows if x["claim"].startswith("The welfare is typically highest"))
    assert delay["tried"] == "400" and "between the extremes is θ = " in delay["counterexample"]


@pytest.mark.slow
def test_the_theory_holds_and_so_does_surplus_in_place_of_welfare(report):
    theory = [*report.propositions, report.waiting, *report.introduction]
    assert all(case.passed for f in theory for case in f.cases)
    assert {f.verdict for f in report.findings if "surplus read for" in f.where} == {"holds"}
    for group in ([cell.finding for cell in report.table], report.remarks):
        assert fmean(f.verdict == "holds" for f in group) > 0.75


@pytest.mark.slow
def test_three_crosses_of_table_2_change_direction_but_have_no_valley(report):
    crosses = {
        (cell.variable, cell.measure): [case.passed for case in cell.finding.cases]
        for cell in report.table
        if cell.printed == "×" and cell.finding.verdict == "holds in part"
    }
    expected = [("B", "throughput"), ("ζ", "q"), ("ζ", "welfare")]
    assert crosses == {cell: [True, False] for cell in expected}


@pytest.mark.slow
def test_where_the_abstract_holds(report):
    either, served, welfare, both = map(shares, report.abstract)
    assert either["all"] > 0.75
    assert served["middling"] > 0.8 > served["all"] > 0.55 > served["quiet"]
    assert welfare["all"] < 0.5 < welfare["charging"] < 0.6 < welfare["swamped"]
    assert both["free"] == 0 < both["all"] and max(both.values()) < 0.5


@pytest.mark.slow
def test_throughput_gains_over_one_per_cent_in_a_third_of_the_sample():
    best = best_policies(SAMPLE, "throughput")
    gains = fmean(p.kind == "alternate" and p.lead > 0.01 * (p.value - p.lead) for p in best)
    assert gains == pytest.approx(1 / 3, abs=0.04)


@pytest.mark.slow
def test_where_some_delay_is_best(report):
    _, served, welfare = (shares(f) for f in report.remarks if f.typical)
    assert served["all"] > 0.55 and welfare["swamped"] > 0.5
    assert welfare["all"] == pytest.approx(1 / 3, abs=0.05)


@pytest.mark.slow
def test_where_the_neighbours_are_beaten(report):
    *each, both = map(shares, report.neighbours)
    assert min(x["all"] for x in each) > 0.5 and both["all"] == pytest.approx(0.2, abs=0.04)
    assert both["middling"] > max(both["quiet"], both["swamped"])


@pytest.mark.exhaustive
def test_the_kindest_reading_of_beating_both_neighbours():
    def beats_each(m):
        pair = [design.contest(m, goal) for goal in ("throughput", "welfare")]
        rivals = "announcements", "hu_li_wang"
        return all(any(c.policy.value > getattr(c, k) * (1 + 1e-8) for c in pair) for k in rivals)

    assert fmean(map(beats_each, SAMPLE)) == pytest.approx(0.5, abs=0.05)


@pytest.mark.exhaustive
def test_no_verdict_depends_on_the_seed():
    reports = [claims.check(points=101, seed=seed) for seed in range(1, 7)]
    assert len({tuple(f.verdict for f in report.findings) for report in reports}) == 1


def test_the_appendixs_small_case_is_that_of_the_whole_chain():
    Q = np.zeros((60, 2, 60, 2))
    for n in range(60):
        Q[n, 0, min(n + 1, 59), 0] += 5
        Q[n, 0, min(n, 3), 1], Q[n, 1, n, 0] = 2, 4
        Q[n, :, max(n - 1, 0), :] += 6 * np.eye(2)
    Q[0, 1, 1, 1] = 8
    Q = Q.reshape(120, 120)
    Q -= np.diag(Q.sum(axis=1))
    Q[:, 0] = 1
    p = np.linalg.solve(Q.T, np.eye(120)[0]).reshape(60, 2)
    small = DESK.replace(R=16)
    ours = small.stationary(5 / 8)
    assert p[:9] == pytest.approx(np.array([[ours(n, 0), ours(n, 1)] for n in range(9)]))
    U = [2 - 4 * n if n < 3 else -19 + 13 * 0.75 ** (n - 2) for n in range(60)]
    assert p[:, 0] @ U / p[:, 0].sum() == pytest.approx(small.outcome(5 / 8).benefit)

    p /= p[3, 0]
    for z in (0.2, 0.7, 3):
        hidden = 5 * p[0, 0] * z - 6 * p[1, 0] + 6 * z**2 - 5 * p[2, 0] * z**3
        shown = 8 * p[0, 1] * z - 6 * p[1, 1] + 2.4 * z**2
        fraction = -(4 * z * shown + (10 * z - 6) * hidden) / np.polyval([50, -152, 138, -36], z)
        assert fraction == pytest.approx(p[1, 0] + p[2, 0] * z)


def test_the_simulation_confirms_two_digits_and_promises_no_third():
    run = simulate(DESK, DESK.equilibrium().q, customers=400_000, seed=1)
    found = [run.throughput, run.reneging_rate, run.mean_number, run.surplus]
    assert all(0.001 < e.high / e.mean - 1 < 0.05 for e in found)


@pytest.mark.slow
def test_no_three_simulated_points_in_a_row_miss_a_curve_on_one_side():
    models = [against_gamma(DESK).curves[0].model_at(i / 10) for i in range(11)]
    exact = [m.equilibrium() for m in models]
    runs = [simulate(m, exact[i].q, customers=400_000, seed=2 + i) for i, m in enumerate(models)]
    for name in ("throughput", "mean_number", "surplus"):
        pairs = [(getattr(x, name), getattr(y, name)) for x, y in zip(runs, exact, strict=True)]
        sides = "".join("+" if e.low > y else "-" if e.high < y else " " for e, y in pairs)
        assert "+++" not in sides and "---" not in sides
