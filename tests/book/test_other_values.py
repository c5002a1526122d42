"""Every page is true at awkward values: the limits, extreme loads, n_e = n_s and no reneging."""

import math
import re
from functools import cache

import pytest
from rerunning import NOTEBOOKS, awkward_cases, rerun

#: These search or simulate, and take seconds for each case.
SLOW = ("conclusion", "control", "design", "periods", "robustness", "signals", "simulation")
#: Not a number, Python's own spellings, a stand-in for infinity, and a margin of nothing.
NONSENSE = r"\bnan\b|None|(?<![=\-\w])inf\b(?!\n)|\de[3-9]\d|−∞ (and|to) ∞|\b0(\.0%)? (more|less)"


@cache
def said(name, case):
    return rerun(name, case).said.replace("\xa0", " ")


def row(text, label):
    """The other entries of the table row that starts with this label."""
    (line,) = [x for x in text.splitlines() if x.startswith(f"| {label} |")]
    return line.strip("| ").split(" | ")[1:]


def every_case():
    """All cases of all pages. CI has a page's last few, each of which mixes several values."""
    for name in NOTEBOOKS:
        cases = awkward_cases(name)
        for case in cases:
            if case not in cases[-1 if name in SLOW else -3 :]:
                marks = [pytest.mark.exhaustive]
            else:
                marks = [pytest.mark.slow] if name in SLOW else []
            yield pytest.param(name, case, marks=marks, id=f"{name} {case}")


@pytest.mark.parametrize(("name", "case"), list(every_case()))
def test_a_page_runs_and_says_no_nonsense(name, case):
    page = rerun(name, case, draw=True)
    text, m = page.said.replace("\xa0", " "), page.names.get("m")
    assert text and not re.search(NONSENSE, text), text
    if m and math.isinf(m.B) and re.search(r"B\$? = 0.1667", text):  # 1 / mu stands in for B
        assert re.search(r"instead|in place of", text), text


# A page, values, and what it must say. It must not say that at its own values.
CAVEATS = [
    ("welcome", "theta=0", "a cycle of one mean service time instead, $B$ = 0.1667"),
    ("welcome", "r=-inf", "nobody gives up"),
    ("play", "theta=0", "use the desk's values, and not yours"),
    ("play", "r=-inf", "may not give up"),
    ("primer", "R=15", "who joins loses 7 on average"),  # 15 - 10 - 24 / (6 - 4)
    ("section-2", "zeta=0", "only the first decision is made"),
    ("section-3", "r=-inf", "This table is for the desk"),
    ("section-3", "zeta=0", "hidden probabilities are all 0"),
    ("section-4", "theta=0", "own model, `altq` finds $q_e$ = 0.6136363636"),  # (6 - 24/22) / 8
    ("section-5", "theta=0", "the curves do not jump"),
    ("section-5", "lam=2 mu=1.5 C=6", "per unit of time and the surplus"),
    ("primer", "lam=2 mu=1.5 C=6", "stays for a time of 3.667, and each gains 0."),  # 22 / 6
    ("section-6", "theta=0", "one mean service time instead, $B$ = 0.1667"),
    ("section-6", "lam=0.001", "| 0 to 1 |"),
    ("laboratory", "zeta=0", "one mean service time instead"),
    ("problem-set", "theta=0", "in place of the desk's infinite cycle"),
    ("problem-set", "r=-inf", "sure to be served, because reneging is forbidden"),
    ("appendix", "r=8", "run $b$ is empty"),
    ("appendix", "r=-inf", "this section replaces"),
    ("neighbours", "theta=0", "$B$ = 0.1667 instead"),
    ("neighbours", "theta=1e6 zeta=1e6", 'far from the limit "Edelson-Hildebrand'),
    ("simulation", "theta=1e6 zeta=1e6", "uses $B=0$ instead"),
    ("simulation", "theta=0.001", "**Warning:** Each replication sees fewer than five cycles"),
    ("simulation", "zeta=0", "Nobody in this run was uninformed"),
    ("simulation", "theta=200 zeta=400", "too many to tell apart"),
    ("figure-3", "lam=0.001 r=-inf R=30", "| 0.001 from 0 to 1 |"),  # all are served
    ("figure-5", "R=30 zeta=inf r=-inf", "| 0 from 0 to 10 |"),  # all compete the welfare away
    ("figure-7", "theta=0", "| R = 7 | no kink | 0.5 from 0 to 1 |"),  # 1 - 1 / (7 - 5)
    *[
        pytest.param(*caveat, marks=pytest.mark.exhaustive)
        for caveat in [
            ("periods", "theta=1e6 zeta=1e6", "too often to be simulated"),
            ("periods", "lam=0.001", "a simulation of 37,500 arrivals"),  # 50 B lam of a million
            ("simulation", "lam=0.001", "counts 2,000 arrivals instead of 10,000"),
            ("periods", "zeta=0", "so the rows agree"),
            ("control", "lam=0.001", "too fast to be simulated"),
            ("control", "R=130", "cuts the search short"),
            ("design", "f_e=0 f_s=0 r=0", "For revenue there is nothing to gain"),
            ("related", "lam=6000", "starts at the desk instead"),
            ("robustness", "servers=3", "start from one of your 3 servers"),
            ("design", "cost=50", "The comparisons below leave it out"),
        ]
    ],
]


@pytest.mark.parametrize(("name", "case", "words"), CAVEATS)
def test_a_page_says_what_is_different(name, case, words):
    assert words in said(name, case) and words not in said(name, "")
    assert not re.search(NONSENSE, said(name, case) + said(name, ""))


@pytest.mark.slow
def test_verdicts_from_too_few_points_come_with_a_warning():
    assert "With only 11 points" in said("reproduction", "points=11")


def test_a_series_that_has_not_converged_is_not_shown_as_a_number():
    text = said("section-3", "theta=0.001 lam=60")
    assert re.search(r"\| −20577\.7\d* \| not converged \| −20577\.7\d* \|", text), text


def test_a_root_that_is_infinite_is_shown_as_that():
    text = said("appendix", "q=0")  # then D_c is (mu + theta) z - mu
    assert row(text, "$D_c$") == ["0.75, ∞"] and "the numbers here are limits" in text


def test_a_probability_that_is_zero_is_shown_as_that():
    assert row(said("appendix", "theta=0"), "$p(0, 1)$") == ["0", "0"]


def test_a_kink_near_the_end_of_an_axis_is_not_rounded_to_it():
    kink, *_ = row(said("figure-3", "B=1e4"), "λ = 1.1")
    assert 0.999 < float(kink.rpartition(" = ")[2]) < 1
