"""The chapters off the main path: their worked examples, and what they say of their pictures.

The expected numbers are worked by hand, or come from chains that are solved here by brute force.
"""

import csv
from functools import cache
from itertools import product

import numpy as np
import pytest
from rerunning import rerun
from scipy.linalg import expm
from test_sentences import quoting

from altq import Model, claims, classic, control, design, periods, signals
from altq.claims.findings import shape
from altq.experiments import DESK, FIGURES
from altq_book.outputs import EXPORT

slow = pytest.mark.slow


@cache
def page(name):
    return rerun(name, "points=1001" if name == "reproduction" else "")


def stationary(Q):
    Q = Q - np.diag(Q.sum(axis=1))
    Q[:, 0] = 1
    return np.linalg.solve(Q.T, np.eye(len(Q))[0])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("neighbours", "This distribution has the mean 4.5."),  # 22 / 4 - 1
        ("neighbours", "sells 4.54 repairs an hour, for €109"),  # 6 * 28 / 37, times 24
        ("prices", "3.88 customers an hour at €20.69"),  # 6 - sqrt(4.5), and 32 - sqrt(128)
        ("prices", "That is 33/48, or 69%"),
        ("appendix", "$p(2,0)$ = 1.68"),  # the cut: 5 p(2, 0) = 6 * (1 + 0.4)
        ("appendix", "9.75 × 1.6 = 15.6"),
        *[
            pytest.param(*case, marks=slow)
            for case in [
                ("signals", "Their weighted mean is 4.08."),  # 57900 / 14197
                ("signals", "gives $x$ = **4.43**"),  # 4 + 3 / 7
                ("simulation", "these three have lost €5."),  # (6 - 6 - 15) / 3
                ("periods", "has risen to 22 minutes"),  # (5 * 25 + 5) / 6
                ("control", "€24)/14 = **€8.29**"),  # 116 / 14
                ("control", "€24)/14 = **€9.02**"),  # (8 * 116 / 14 + 60) / 14
            ]
        ],
    ],
)
def test_a_number_that_can_be_worked_by_hand(name, words):
    assert words in page(name).said


def test_the_appendixs_small_case_is_that_of_the_whole_chain():
    Q = np.zeros((60, 2, 60, 2))
    for n in range(60):
        Q[n, 0, min(n + 1, 59), 0] += 5
        Q[n, 0, min(n, 3), 1], Q[n, 1, n, 0] = 2, 4
        Q[n, :, max(n - 1, 0), :] += 6 * np.eye(2)
    Q[0, 1, 1, 1] = 8
    p = stationary(Q.reshape(120, 120)).reshape(60, 2)
    p /= p[3, 0]
    U = [2 - 4 * n if n < 3 else -19 + 13 * 0.75 ** (n - 2) for n in range(60)]
    said, says = page("appendix").said, quoting("appendix")
    assert f"$u$ = {p[0, 0]:.3f} and $v$ = {p[0, 1]:.3f}" in said
    assert f"**loses €{-p[:, 0] @ U / p[:, 0].sum():.3f}**" in said
    assert says("and $p(3,1)={}$.") == pytest.approx(p[3, 1])

    says(r"&=5uz-6\,p(1,0)+6z^2-5\,p(2,0)\,z^3.")
    says(r"&=8vz-6\,p(1,1)+2.4\,z^2.")
    says(r"-\frac{4z\,N_{0b}+(10z-6)\,N_{1b}}{50z^3-152z^2+138z-36}.")
    for z in (0.2, 0.7, 3):
        hidden = 5 * p[0, 0] * z - 6 * p[1, 0] + 6 * z**2 - 5 * p[2, 0] * z**3
        shown = 8 * p[0, 1] * z - 6 * p[1, 1] + 2.4 * z**2
        fraction = -(4 * z * shown + (10 * z - 6) * hidden) / np.polyval([50, -152, 138, -36], z)
        assert fraction == pytest.approx(p[1, 0] + p[2, 0] * z)


def test_neighbours():
    says, names = quoting("neighbours"), page("neighbours").names
    says("each time that $x$ becomes a hundred times smaller, so does the difference")
    for own, near in names["limits"].values():
        far, close = (near(x).equilibrium().throughput - own.throughput for x in (1e-2, 1e-4))
        assert far / close == pytest.approx(100, rel=0.1)

    says("the equilibrium hardly changes, because nobody gets the news")
    low, high = (DESK.replace(theta=1e-4, r=r).equilibrium().q for r in (1, 8))
    assert abs(high - low) < 1e-3
    says("the same refund makes everybody join.")
    assert (
        DESK.replace(zeta=1000).equilibrium().q < DESK.replace(zeta=1000, r=8).equilibrium().q == 1
    )

    says("Its mean over this distribution is zero,")
    ratios = [names["joins"] / 6 if n < 7 else names["tail"] for n in range(200)]
    U = [18 - 4 * n if n < 7 else -19 + 13 * 0.75 ** (n - 6) for n in range(201)]
    assert np.average(U, weights=np.cumprod([1, *ratios])) == pytest.approx(0, abs=1e-9)


def test_prices():
    says = quoting("prices")
    says("on a day like this one the surplus itself is then much larger,")
    says("Showing it would lose her the customers who come at a bad moment,")
    for lam, winner in [(2, False), (8, True)]:
        found = {x: signals.monopoly(DESK.replace(lam=lam), x) for x in (True, False)}
        for measure in ("surplus", "revenue", "throughput"):
            assert getattr(found[winner], measure) > getattr(found[not winner], measure)

    says("telling customers nothing serves most on a quiet day,")
    says("On a busy day, each further level of information serves more.")
    for lam, order in [(3, "↓"), (8, "↑")]:
        m, levels = DESK.replace(lam=lam), ("nothing", "length", "wait")
        assert shape([signals.mixed_costs(m, x).throughput for x in levels]) == order


@slow
def test_signals():
    says, names = quoting("signals"), page("signals").names
    says("Both curves fall in any queue,")
    assert shape(names["joins"]) == shape(names["defies"]) == "↓"

    size = says('The best for surplus is a different one, "show below {}".')
    signs = [[0, *(n for n in range(1, 9) if bits[n - 1])] for bits in product((0, 1), repeat=8)]
    most = max(signals.blocks(DESK, x).surplus for x in signs)
    assert signals.blocks(DESK, range(size + 1)).surplus == pytest.approx(most)

    says("For throughput none can, because everybody already joins")
    quiet = [signals.blocks(DESK.replace(lam=4), x) for x in signs]
    assert max(x.throughput for x in quiet) == pytest.approx(quiet[0].throughput) == 4
    assert max(x.surplus for x in quiet) > quiet[0].surplus

    says("some family of signs does at least as well as alternation at every load.")
    for found in names["results"]["throughput"] + names["results"]["surplus"]:
        assert max(found[x] for x in names["names"][1:4]) >= found["alternation"] - 1e-9

    says(r"V\mu_e+(\rho-1)\,C\,E[N]\ge\lambda V-\rho\,C.")
    for lam, share, cycle in product((4, 8, 20), (0, 0.5, 1), (0.01, 10)):
        e, load = DESK.replace(lam=lam, gamma=share, B=cycle).equilibrium(), lam / 6
        assert 22 * e.throughput + (load - 1) * 24 * e.mean_number >= 22 * lam - 24 * load - 1e-9


@slow
def test_simulation():
    says, names = quoting("simulation"), rerun("simulation", "customers=400000").names
    says("The estimates scatter on both sides of the line, and about one interval in twenty misses")
    truth, tries = names["truth"].mean_number, names["tries"]
    assert 1 <= sum(not e.low <= truth <= e.high for e in tries) <= 4
    assert 12 <= sum(e.mean > truth for e in tries) <= 28
    says("The same intervals now miss again and again, and all on the same side.")
    assert sum(e.low > names["wrong"] for e in tries) >= 35

    says("At the desk there is no such stretch.")
    for name in ("throughput", "mean_number", "surplus"):
        pairs = [
            (getattr(x, name), getattr(y, name))
            for x, y in zip(names["runs"], names["exact"], strict=True)
        ]
        sides = "".join("+" if e.low > y else "-" if e.high < y else " " for e, y in pairs)
        assert "+++" not in sides and "---" not in sides


@slow
def test_design():
    says = quoting("design")
    says("More customers need more persuading, so it is larger.")
    usual, busy = (design.best(DESK.replace(lam=x), min_cycle=1 / 6) for x in (8, 12))
    assert busy.gamma > usual.gamma and busy.lead < usual.lead / 5
    says("under half a per cent over a display that is always on.")
    assert 1 < busy.value / (6 * (1 - 1 / 63)) < 1.005  # shown, at load 2 and threshold 5

    names = page("design").names
    says("In a wedge, the last position that the informed take gains them almost nothing,")
    says("That happens in much the same wedges, where nobody joins in the dark.")
    for R, wedge in [(30.2, True), (33.5, False)]:  # position 5 gains 0.2 and 3.5
        m = DESK.replace(lam=22, R=R)
        assert (design.best(m, "throughput").kind == "always show") == wedge
        assert (design.best(m, "surplus").kind == "alternate") == wedge
        assert (m.replace(gamma=0.9, B=0).equilibrium().q == 0) == wedge

    says("alternation serves clearly more than both neighbours only if leaving has a moderate")
    leads = {r: c.policy.value - c.rival for r, c in names["contested"].items()}
    assert leads[8] == pytest.approx(0, abs=1e-9) and leads[-14] < leads[0] / 5

    says("because their best policies let customers in at the same rate.")
    crowded = [design.best(FIGURES["figure-3"].model(x, 1), "surplus").model for x in (2.3, 5)]
    assert np.ptp([m.lam * m.gamma for m in crowded]) < 1e-6


@slow
def test_periods():
    says, names = quoting("periods"), page("periods").names
    says("The cycle ends where it began.")
    means = names["means"]
    assert means[-1] == pytest.approx(means[0]) and shape(means) == "∧"
    reneging = periods.equilibrium(DESK).reneging_rate
    assert (means[30] - means[31]) / DESK.B == pytest.approx(reneging, rel=1e-4)

    says("the more regular the periods are, the more of the uninformed join.")
    for name in ("q", "throughput", "reneging_rate"):
        assert shape([getattr(e, name) for e in names["bridge"].values()]) == "↑"

    odd = Model(lam=5, mu=1, R=1.05, C=1, theta=0.125, zeta=10)
    says("The gain is tiny, about a thousandth of the value of a service.")
    gains = [periods.deadline_gain(odd, t) / odd.R for t in (0.5, 1, 2, 4)]
    assert max(gains) == gains[1] == pytest.approx(1e-3, rel=0.2)
    assert all(claims.deadline_gain(odd, t) < 0 for t in (0.5, 1, 2, 4))

    says("so the cause is not earlier news.")
    long = FIGURES["figure-4"].model(10, 0.5)
    timed, never_leave = periods.equilibrium(long), periods.equilibrium(long.replace(r=-1000))
    assert (
        timed.q == pytest.approx(never_leave.q, abs=1e-5) and timed.q > long.equilibrium().q + 0.1
    )


@slow
def test_who_is_second_after_an_hour_on_the_timetable():
    """The example's round numbers, against the chain itself at every moment of the period."""
    q = periods.equilibrium(Model(lam=5, mu=1, R=1.05, C=1, theta=0.125, zeta=10)).q
    hidden = np.diag([5 * q] * 5, 1) + np.diag([1.0] * 5, -1)
    hidden -= np.diag(hidden.sum(axis=1))
    start = np.eye(6)[0]
    for _ in range(5):  # the display trims the queue to one, and is on for a tenth of an hour
        idle = (start @ expm(8 * hidden))[0]
        start = np.pad([idle, 1 - idle] @ expm(0.1 * np.array([[-5, 5], [1, -1]])), (0, 4))
    found = np.array([start @ expm(u * hidden) for u in np.arange(0.025, 8, 0.05)])
    services = expm(np.diag([1.0] * 5, -1) - np.eye(6))  # in an hour, without her own
    for words, arrivals in [("fallen to {:.1%}", found), ("risen to **{:.1%}**", found[:140])]:
        ahead = arrivals.sum(axis=0) @ services
        assert words.format(1 - ahead[0] / ahead.sum()) in page("periods").said


@slow
def test_control():
    says, said = quoting("control"), page("control").said
    for low, words in [(6, "it comes on {:.1f} times"), (4, "it comes on only {:.1f} times")]:
        states = [*((n, 0) for n in range(7)), *((n, 1) for n in range(low + 1, 8))]
        Q = np.zeros((len(states), len(states)))
        for k, (n, shown) in enumerate(states):
            if not shown:
                Q[k, states.index((n + 1, int(n == 6)))] = 8
            if n:
                Q[k, states.index((n - 1, int(shown and n - 1 > low)))] = 6
        assert words.format(8 * stationary(Q)[6]) in said

    says("and the two equilibria move towards each other.")
    fast, lazy = (
        [
            control.equilibria(DESK, **control.show_when(x, 2, 3, rate))[0].q
            for x in ("short", "long")
        ]
        for rate in (60, 0.3)
    )
    assert fast[0] < 0.5 < lazy[0] < lazy[1] < fast[1] == 1

    says("where the rule comes very close to the bound on all information.")
    (short,) = control.equilibria(DESK, **control.show_when("short", 3, 5, 6e6))
    assert short.surplus == pytest.approx(signals.best(DESK, "surplus").surplus, rel=1e-3)


@slow
def test_reproduction():
    says, report = quoting("reproduction"), page("reproduction").names["report"]
    sample = claims.sample()

    def share(finding, within=lambda m: True):
        return np.mean([c.passed for m, c in zip(sample, finding.cases, strict=True) if within(m)])

    def quiet(m):
        return m.lam < 0.8

    def swamped(m):
        return m.lam > 2.5

    def middling(m):
        return not (quiet(m) or swamped(m))

    either, served, welfare, both = report.abstract
    says("in most of our sample of queues, but on both at once only in some with fees.")
    assert share(either) > 0.75 and share(both) > share(both, lambda m: m.f_e == 0) == 0
    says("right about throughput, above all at loads from 0.8 to 2.5.")
    assert share(served, middling) > 0.8 > share(served) > 0.55 > share(served, quiet)
    says("On welfare the claim fails in the sample as a whole, but holds among the")
    assert share(welfare) < 0.5 < min(share(welfare, swamped), share(welfare, lambda m: m.f_e))
    says("On both at once it fails in every part of the sample.")
    assert all(share(both, x) < 0.5 for x in (quiet, middling, swamped, lambda m: m.f_e))
    says(
        "A delay in the news helps throughput in most of that sample, and welfare in about a third"
    )
    _, served, welfare = (f for f in report.remarks if f.typical)
    assert share(served) > 0.55 and share(welfare) == pytest.approx(1 / 3, abs=0.05)
    assert share(welfare, swamped) > 0.5
    says("in most of the sample, and both at once in about a fifth")
    *each, both = report.neighbours
    assert min(map(share, each)) > 0.5 and share(both) == pytest.approx(0.2, abs=0.04)
    says("which is largest at middling loads.")
    assert share(both, middling) > max(share(both, quiet), share(both, swamped))
    says("The paper's theory passes every test,")
    theory = [*report.propositions, report.waiting, *report.introduction]
    assert all(case.passed for f in theory for case in f.cases)

    count = says("{} of the six curves are of the first kind,")
    peaks = []
    for c in FIGURES["figure-5"].curves + FIGURES["figure-6"].curves:
        ys = [c.model_at(x).equilibrium().welfare for x in np.geomspace(0.1, 1e5, 121)]
        peaks.append(max(ys) > classic.naor(c.model_at(1)).welfare + 1e-6)
    assert peaks == [False, False, False, True, True, False] and peaks.count(False) == count

    says("the two nearly cancel, and both claims just pass.")
    for lam, sign in [(0.8, 1), (2.3, -1)]:
        models = [FIGURES["figure-3"].model(lam, x).replace(r=0) for x in (0.25, 0.75)]
        few, many = (
            m.equilibrium().reneging_rate / (m.equilibrium().q * (1 - m.gamma)) for m in models
        )
        assert 0 < sign * (many / few - 1) < 0.02


@pytest.mark.parametrize(
    ("name", "measure", "pictures"),
    [
        ("neighbours", "throughput", "figure"),
        ("appendix", "P", "figure"),
        *[
            pytest.param(*case, marks=pytest.mark.exhaustive)
            for case in [
                ("simulation", "number", "figure figure-2"),
                ("control", "benefit", "figure switching-rules"),
                ("design", "throughput", "map-revenue map-surplus map-throughput recommendation"),
                ("periods", "q", " ".join(f"figure-{n}-with-constant-periods" for n in (3, 4, 5))),
                (
                    "signals",
                    "throughput",
                    "all-the-ways-to-inform-a-queue block-signals shares-of-the-possible-gain",
                ),
            ]
        ],
    ],
)
def test_a_run_saves_results_and_no_illustration(name, measure, pictures, tmp_path, monkeypatch):
    """Researchers' scripts read these files, so data.csv must stay the same figure's."""
    monkeypatch.setenv(EXPORT, str(tmp_path))
    rerun(name)
    assert sorted(path.stem for path in tmp_path.glob("*.png")) == pictures.split()
    rows = csv.DictReader((tmp_path / "data.csv").read_text("utf-8").splitlines())
    assert next(rows)["measure"] == measure
