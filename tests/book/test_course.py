"""The second problem set, the projects and the exam questions."""

import re
from math import floor

import brute_force
import pytest
from rerunning import rerun
from support import ROOT, altq, first_in_ci, read_csv

from altq import Model, classic, design, problems
from altq.core.model import given_values

PAGE = (ROOT / "book/projects.md").read_text("utf-8")


def marked_answers(m):
    """What the set's solutions mark, in their order, and all that they say."""
    said = rerun("problem-set-2", " ".join(f"{k}={x}" for k, x in given_values(m).items())).said
    return [float(x) for x in re.findall(r"\*Marked:\* .* = \*\*(.*)\*\*", said)], said


@pytest.mark.parametrize("student", first_in_ci(*(f"Student {i}" for i in range(40))))
def test_the_second_sets_key_agrees_with_brute_force(student):
    m = problems.variant(student, week=2)
    found, said = marked_answers(m)
    new = design.best(m, min_cycle=1 / 6).model
    shown, two = m.replace(theta=1e7, zeta=1e-7), new.replace(servers=2)

    def felt(x):
        return brute_force.experience(x, x.equilibrium().q)

    def customers(x):
        measures = brute_force.outcome(x, x.equilibrium().q, scv=1)
        served, left = measures["throughput"], measures["reneging_rate"]
        return served * (m.R - m.f_e - m.f_s) + left * (m.r - m.f_e) - m.C * measures["mean_number"]

    assert found.pop(1) == pytest.approx(new.gamma, abs=0.005)
    assert found.pop(4) == pytest.approx(felt(new).reneged, rel=0.05)
    expected = [m.lam * felt(x).served for x in (m, new)]
    expected += [60 * felt(x).mean_wait for x in (shown, new)] + [customers(shown), customers(new)]
    expected += [floor(2 * m.mu * (m.R - m.f_s - x) / m.C) for x in (m.f_e, m.r)]
    expected += [m.lam * felt(x).served for x in (shown.replace(servers=2), two)]
    paid = [
        m.lam * ((m.f_e + m.f_s) * x.served + (m.f_e - m.r) * x.reneged)
        for x in map(felt, (new, two))
    ]
    assert found.pop() == pytest.approx(paid[1] - paid[0], rel=0.05) and paid[1] - paid[0] > 1
    assert found == pytest.approx(expected, rel=0.005)
    assert "more customers balk" in said and "only the informed gain" in said
    less, more = (new.replace(gamma=new.gamma + step) for step in (-0.05, 0.05))
    assert less.equilibrium().q < 1 and felt(more).balked > felt(new).balked
    lengths = [brute_force.distribution(x, x.equilibrium().q)[:, 0, 1] for x in (shown, new)]
    assert lengths[0] @ range(301) / sum(lengths[0]) < lengths[1] @ range(301) / sum(lengths[1])


@pytest.mark.parametrize("student", first_in_ci(*(f"Student {i}" for i in range(40, 140))))
def test_a_desk_of_the_second_week_has_one_best_policy_and_is_on_no_jump(student):
    m = problems.variant(student, week=2)
    assert m != problems.variant(student)
    for x in (m, m.replace(servers=2)):
        lower, higher = (x.replace(R=m.R + step) for step in (-0.4, 0.4))
        assert (lower.n_e, lower.n_s) == (higher.n_e, higher.n_s)
    best = design.best(m, min_cycle=1 / 6)
    assert best.lead > 0.01 * classic.naor(m).throughput
    for gamma in (i / 50 for i in range(51)):
        for cycle in (1 / 6, 0.2, 0.3, 0.5, 1, 3):
            served = m.replace(gamma=gamma, B=cycle).equilibrium().throughput
            near = cycle == 1 / 6 and abs(gamma - best.gamma) < 0.02
            assert served <= best.value * (1 + 1e-9 if near else 1 - 1e-5)


@pytest.mark.slow
def test_the_second_set_is_handed_out_and_marked(folder):
    (folder / "class.csv").write_text("name\nStudent A\n")
    altq("problems", "class.csv", "--notebook", "problem-set-2", "--out", "week-2")
    (row,) = read_csv(folder / "week-2/key/answers.csv")
    m = problems.variant("Student A", week=2)
    assert {k: float(row[k]) for k in given_values(m)} == given_values(m) and "U_9" not in row
    handout = (folder / "week-2/students/set-student-a.ipynb").read_text("utf-8")
    assert "Problem 5" in handout and "Free choice" not in handout and "marked(" not in handout
    code = re.search(r"handout = (\w+)", handout)[1]
    right = f"throughput_today = {m.equilibrium().throughput:.3g}"
    (folder / "in").mkdir()
    (folder / "in/answers.txt").write_text(f"handout = {code}\nn_e_two = {2 * m.n_e + 9}\n{right}")
    altq("mark", "week-2", "in")
    (mark,) = read_csv(folder / "week-2/key/marks.csv")
    assert (mark["throughput_today mark"], mark["total"], mark["out of"]) == ("1", "1", "13")


def test_each_project_can_be_started(capsys):
    printed = []
    for code in re.findall(r"(?s)```python\n(.*?)```", PAGE):
        exec(code, {})
        printed.append([float(x) for x in re.findall(r"-?\d+\.?\d*", capsys.readouterr().out)])
    game, _, promise, rule, clock, linger = printed
    assert game == pytest.approx([22 - 24 / (6 - 8 * q) for q in (0.4, 0.6, 0.7)])
    assert promise[2] > 1 > promise[-1]  # the promise rules out the best policy, but can be kept
    assert max(rule[:-1]) < rule[-1]
    assert clock[0] > 0.01 and 0.9 < sum(linger) < 1


def test_the_answers_to_the_exam_questions():
    given = {k.strip("\\"): float(x) for k, x in re.findall(r"\$([\\\w]+)=(\d+)\$", PAGE)[:6]}
    quiet, busy = (Model(lam=lam, **given, theta=5, zeta=1) for lam in (2.5, 5))
    low, high = map(classic.edelson_hildebrand, (quiet, busy))
    shown = [classic.naor(x).throughput for x in (quiet, busy)]
    for text in (
        f"$n_e={busy.n_e}$ and $n_s={busy.n_s}$",
        f"all join, {low.throughput:g} are served, and each gains €{low.benefit:g}",
        f"$q_e={high.q:g}$, {high.throughput:g} are served",
        f"are {shown[0]:.2f} and {shown[1]:.2f}",
        f"a loss of €{-busy.conditional_benefit(4):.2f}",
        f"it is then {classic.naor(busy, 4).mean_number:g}.",
    ):
        assert text in PAGE
    assert classic.naor(busy, 4).throughput == pytest.approx(4)
    before, after = busy.equilibrium(), busy.replace(f_e=7, r=3, f_s=0).equilibrium()
    assert vars(after) == pytest.approx(
        vars(before) | {"welfare": before.welfare + before.reneging_rate}
    )
