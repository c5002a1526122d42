"""What the chapters' prose says of a curve's shape. Each test is named for a page.

Each check follows the words that it supports, as `says("the words")`. A `{}` in the quotation
stands for one word or number, which is taken from the page and compared with the computation.
After rewording a sentence, paste it here and see that the check below still says the same.
"""

import ast
import difflib
import re

import nbformat
import numpy as np
import pytest
from scipy.optimize import brentq
from support import ROOT

from altq import Model, classic, control, design, periods, related, signals, simulate
from altq.claims.findings import shape, turning_points
from altq.experiments import DESK, FIGURES, Experiment

UP = ("rises", "climbs", "grows", "up", "higher", "larger", "longer", "more", "right")
DOWN = ("falls", "dips", "shrinks", "down", "lower", "smaller", "shorter", "fewer", "left")
SIGNS = dict.fromkeys(UP, "+") | dict.fromkeys(DOWN, "-")
NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
BLANK = r"(-?\d+(?:\.\d+)?|[^\W\d]+)"


def plain(text):
    """Without emphasis, the targets of links, or line wrapping."""
    return " ".join(re.sub(r"\[([^\[\]]*)\]\([^)]*\)", r"\1", text).replace("*", "").split())


def wording(node):
    """The text in an expression, with … for each value that it computes."""
    if isinstance(node, ast.FormattedValue):
        return "…"
    if isinstance(node, ast.Constant):
        return node.value if isinstance(node.value, str) else ""
    return "".join(map(wording, ast.iter_child_nodes(node)))


def prose(cells):
    """The Markdown, less its comments, and the text of each say(...)."""
    for cell in cells:
        if cell.cell_type == "markdown":
            yield re.sub(r"(?s:<!--.*?-->)|(?m:^%.*)", "", cell.source)
        elif cell.cell_type == "code":
            for node in ast.walk(ast.parse(cell.source)):
                if isinstance(node, ast.Call) and ast.unparse(node.func) == "say":
                    yield wording(node)


def quoting(page):
    """The `says` of a page. It gives what fills the blanks: one value, or a tuple of several."""
    text = plain(" ".join(prose(nbformat.read(ROOT / f"notebooks/{page}.ipynb", 4).cells)))

    def says(quotation):
        __tracebackhide__ = True
        pattern = BLANK.join(map(re.escape, plain(quotation).split("{}")))
        if not (found := re.search(rf"(?<!\w){pattern}(?!\w|\.\d)", text)):
            (nearest,) = difflib.get_close_matches(quotation, re.split(r"(?<=[.?]) ", text), 1, 0)
            pytest.fail(
                f"notebooks/{page}.ipynb no longer says:\n  {quotation}\n"
                f"Its nearest sentence is:\n  {nearest}\n"
                "If only the wording changed, quote the new words here. If the claim changed or "
                "went, change or remove the check that follows the quotation too."
            )
        values = tuple(map(number_or_word, found.groups()))
        return values[0] if len(values) == 1 else values

    return says


def number_or_word(text):
    if (word := text.lower()) in NUMBERS:
        return NUMBERS.index(word)
    return word if word.isalpha() else ast.literal_eval(word)


def signs(*words):
    """Words such as "rises" and "falls", as `moves` writes them."""
    assert set(words) <= set(SIGNS), "if such a word names a direction, add it to UP or DOWN"
    return "".join(SIGNS[word] for word in words)


def arrow(word):
    """A word such as "higher", as `shape` writes it."""
    return {"+": "↑", "-": "↓"}[signs(word)]


def curves(number):
    return FIGURES[f"figure-{number}"].curves


def at(curve, x):
    return curve.model_at(x).equilibrium()


def moves(curve, measure):
    """A + for each run up, and a - for each run down."""
    ys = curve.values(measure)
    return "".join("-+"[step > 0] for step in np.diff([ys[i] for i in turning_points(ys)]).tolist())


def kink(curve, q=1):
    """Where q_e reaches q, which must be the curve's only kink."""
    ((x, reached),) = curve.kinks
    assert reached == q
    return x


def test_figure_3():
    says = quoting("figure-3")
    low, middle, high = curves(3)
    way, end = says(
        "At the two lower arrival rates they leave the queue short enough to attract the "
        "uninformed, and $q_e$ {} to {}."
    )
    says("At the highest they keep it nearly full, and push the uninformed out.")
    assert [moves(c, "q") for c in curves(3)] == [signs(way), signs(way), "-"]
    assert low.values("q")[-1] == middle.values("q")[-1] == end

    q, way = says(
        "At the highest arrival rate $q_e$ never reaches {}, and throughput {} throughout."
    )
    assert q not in high.values("q") and moves(high, "throughput") == signs(way)

    q = says("Where $q_e$ has reached {}, welfare falls. That happens at the highest arrival rate.")
    assert moves(high, "welfare") == "+-"
    assert high.peak("welfare")[0] == pytest.approx(kink(high, q))

    q = says("Throughput peaks where $q_e$ reaches {}.")
    for c in (low, middle):
        assert c.peak("throughput")[0] == pytest.approx(kink(c, q))

    q = says("Where $q_e$ has reached {}, welfare goes on rising.")
    way = says("welfare {} even though throughput falls. It rises steeply just after the kink,")
    for c in (low, middle):
        assert moves(c, "welfare") == signs(way)
        before, on, after = (at(c, kink(c, q) + step).welfare for step in (-0.01, 0, 0.01))
        assert after - on > on - before

    start = says("Welfare starts at {},")
    assert all(abs(at(c, 0).welfare - start) < 1e-9 for c in curves(3))

    mean = says(
        r"as long as the equilibrium is mixed, the mean length is {}, whatever $\gamma$ is."
    )
    mixed = [p.outcome for c in curves(3) for p in c.points if 0 < p.outcome.q < 1]
    assert [e.mean_number for e in mixed] == pytest.approx([mean] * len(mixed), abs=0.02)

    cost = says("so the waiting costs €{} an hour throughout, while more and more are served.")
    expected = [4 * e.throughput - cost for e in mixed]
    assert [e.welfare for e in mixed] == pytest.approx(expected, abs=0.02)

    last = says("someone who has joined stays up to position {}.")
    assert last == low.model_at(0).n_s == 4 + 30
    says(r"flashes that the display still gives at $\gamma=0$ make no difference here.")
    assert [at(c, 0).throughput for c in curves(3)] == pytest.approx([1 - 1 / 4] * 3, abs=1e-3)

    says("So a short queue is now fed faster than before, and a long one more slowly.")
    for c in curves(3):
        inside = [(p.model, p.outcome.q) for p in c.points if 0 < p.outcome.q < 1]
        long = [m.lam * (1 - m.gamma) * q for m, q in inside]
        short = [m.lam * ((1 - m.gamma) * q + m.gamma) for m, q in inside]
        assert (shape(short), shape(long)) == ("↑", "↓")

    says("Lengths near 4 become more common, and very long queues become rarer.")
    says("So the queue is empty less often,")
    for c in curves(3):
        before, after = (c.model_at(x).stationary(at(c, x).q) for x in (0, 0.1))
        change = [after(n, 0) + after(n, 1) - before(n, 0) - before(n, 1) for n in (0, 4, 20)]
        assert list(np.sign(change)) == [-1, 1, -1]

    says("After the peak nobody is left to drop out, and the queue gets longer.")
    assert shape([at(high, x).mean_number for x in np.linspace(kink(high, 0), 1, 10)]) == "↑"

    says(r"Everybody then joins even at $\gamma=0$, so hiding is best.")
    side = says("with more demand on the second curve, its peak moves to the {}.")
    quiet, busy = FIGURES["figure-3"].replace(lam=[0.6, 1.5]).curves
    assert at(quiet, 0).q == 1 and quiet.peak("throughput")[0] == 0
    assert shape([c.peak("throughput")[0] for c in (middle, busy)]) == arrow(side)


def test_figure_4():
    def bend(c):
        ys = np.array(c.values("throughput"))
        return abs(ys - np.interp(c.x, [0, 1], ys[[0, -1]])).max()

    says = quoting("figure-4")
    says("The throughput and welfare curves straighten as $B$ grows.")
    assert shape([bend(c) for c in curves(4)]) == "↓"
    says("Its curve is then almost a straight line.")
    assert bend(FIGURES["figure-4"].replace(B=1000).curves[0]) < bend(curves(4)[0]) / 20

    size, side = says("The peak in throughput {} and moves {} with its kink.")
    places, tops = zip(*(c.peak("throughput") for c in curves(4)), strict=True)
    assert (shape(places), shape(tops)) == (arrow(side), arrow(size))
    assert places == pytest.approx([kink(c) for c in curves(4)])

    welfare = says(r"For middle values of $\gamma$, welfare is {} with slow switching.")
    q = says("less willing to join. Their curve lies {}, and reaches 1 later.")
    for share in (0.3, 0.5):
        assert shape([at(c, share).welfare for c in curves(4)]) == arrow(welfare)
        assert shape([at(c, share).q for c in curves(4)]) == arrow(q)

    count, share = says(r"All {} curves reach their highest welfare at $\gamma={}$,")
    assert [c.peak("welfare")[0] for c in curves(4)] == [share] * count

    longest = says("The time that the queue no longer spends beyond {} goes to the lengths")
    says("and so each of the three good ones comes up more often.")
    chains = [c.model_at(0.5).stationary(at(c, 0.5).q) for c in curves(4)]
    assert all(shape([p(n, 1) for p in chains]) == "↑" for n in range(longest + 1))
    assert shape([p(longest + 1, 1) for p in chains]) == "↓"
    ratio = says("each of those lengths is about {} times as common as the one before.")
    steps = [p(n + 1, 1) / p(n, 1) for p in (chains[0], chains[-1]) for n in range(longest)]
    assert steps == pytest.approx([ratio] * 8, abs=0.02)

    mean = says("only the uninformed still find {} on average, and the informed find fewer.")
    hidden, shown = (sum(2 * n * chains[-1](n, i) for n in range(200)) for i in (0, 1))
    assert hidden == pytest.approx(mean, abs=0.01) and shown < mean - 0.5

    says("so all of the welfare belongs to the informed.")
    for c, p in zip(curves(4), chains, strict=True):
        informed = 1.1 * (3 * p(0, 1) + 2 * p(1, 1) + p(2, 1))
        assert at(c, 0.5).welfare == pytest.approx(informed)

    says("Its uninformed customers then begin to gain too, and it takes the lead.")
    says("There the short cycle also leads, very slightly.")
    for share in (0.1, 0.8):
        fast, *slower = (at(c, share).welfare for c in curves(4))
        assert fast > max(slower)
    says("they come together, in one shown period, and take the good positions from each other.")
    lone = sum((3 - n) * 0.25 * 0.75**n for n in range(3))  # in the queue that is never shown
    gains = [at(c, 0.01).welfare / (0.01 * c.model_at(0).lam) for c in curves(4)]
    assert gains[0] == pytest.approx(lone, rel=0.02) and shape(gains) == "↓"

    says("Six minutes is already short beside a service, so there is little more to gain.")
    (fastest,) = FIGURES["figure-4"].replace(B=0.01).curves
    assert 0 < fastest.peak("throughput")[1] - tops[0] < 0.001

    figure = says("So the slower one can serve more. That is the case of Figure {}.")
    m = curves(figure)[1].model_at(1)
    assert (
        design.best(m, "throughput").value
        > 1.04 * m.replace(B=0, gamma=0.5).equilibrium().throughput
    )


def test_figure_5():
    says = quoting("figure-5")
    *lighter, heavy = curves(5)
    first = says(r"On every curve, $q_e$ {} with $\theta$.")
    assert all(moves(c, "q") == signs(first) for c in curves(5))

    q = says("Once $q_e={}$, faster announcements attract nobody new.")
    then = says("Throughput rises with $q_e$, and {} once $q_e=1$. Its peak is on the kink.")
    for c in lighter:
        assert moves(c, "throughput") == signs(first, then)
        assert c.peak("throughput")[0] == pytest.approx(kink(c, q))

    says("Welfare stays near zero until the kink,")
    way = says("After the kink welfare {}, as long queues are trimmed sooner,")
    top = max(lighter[0].values("welfare"))
    for c in lighter:
        assert at(c, kink(c)).welfare < 0.02 * top and moves(c, "welfare") == signs(way)
    assert max(heavy.values("welfare")) < 0.05 * top

    lam, q = says(
        r"For $\lambda={}$, $q_e$ stays below {} in this range, and the peak lies off the page."
    )
    assert heavy.model_at(1).lam == lam and not heavy.kinks
    assert max(heavy.values("q")) < q == 1 and moves(heavy, "throughput") == "+"

    says("The three throughput curves lie on top of each other until each reaches its kink.")
    assert np.ptp([at(c, 0.5).throughput for c in curves(5)]) < 0.01

    says("It needs more, because there are more customers to persuade.")
    assert kink(lighter[1]) < kink(*FIGURES["figure-5"].replace(lam=12).curves)


def test_figure_6():
    says = quoting("figure-6")
    says(r"A larger $\theta$ shortens the wait for news, which encourages joining.")
    way = says(
        "The first force wins at the start. With long shown periods the second then takes over, "
        r"and $q_e$ {}. In the end the first wins for every $\zeta$,"
    )
    assert [moves(c, "q") for c in curves(6)] == [f"+{signs(way)}+"] * 2 + ["+"]

    says("In both cases it disappears.")
    others = [FIGURES["figure-6"].replace(**change) for change in ({"lam": 12}, {"zeta": 300})]
    assert all(moves(c, "q") == "+" for e in others for c in e.curves)

    says(
        "the point with most welfare has shown and hidden periods that both last about as long "
        "as one service."
    )
    best = max(curves(6), key=lambda c: c.peak("welfare")[1])
    m = best.model_at(best.peak("welfare")[0])
    assert [m.theta, m.zeta] == pytest.approx([m.mu] * 2, rel=0.4)

    zeta, *ways = says("For ζ = {}, $q_e$ {} from … to … at θ = …, and {} to … near θ = ….")
    start = FIGURES["figure-6"].replace(zeta=zeta, theta_max=10).curves[0]
    assert moves(start, "q") == signs(*ways)
    assert start.values("q")[0] == pytest.approx((8 - 10 / 5) / 40)
    assert start.peak("q") == pytest.approx((1.8, 0.162), rel=0.02)

    says(r"Throughput soon comes close to $\mu$, and sooner with long shown periods.")
    assert shape([at(c, 5).throughput for c in curves(6)]) == "↓"

    says(r"At large $\theta$ the three curves cannot be told apart by eye.")
    height = np.ptp([y for c in curves(6) for y in c.values("throughput")])
    assert np.ptp([at(c, 180).throughput for c in curves(6)]) < height / 500

    ways = says("Welfare {}, {} and {} again.")
    says("After the kink the uninformed gain as well.")
    for c in curves(6):
        assert moves(c, "welfare") == signs(*ways)
        assert c.x[turning_points(c.values("welfare"))[2]] == pytest.approx(kink(c))


def test_figure_7():
    says = quoting("figure-7")
    first = says("It makes joining safer, so $q_e$ {}, and throughput with it.")
    assert all(moves(c, "q") == signs(first) for c in curves(7))

    then, count = says("So throughput {} at the right for the {} higher values of service.")
    expected = [signs(first)] * (3 - count) + [signs(first, then)] * count
    assert [moves(c, "throughput") for c in curves(7)] == expected

    says("and throughput jumps up too, as long as $q_e$ stays below 1.")
    for c in curves(7):
        q, ys = c.values("q"), c.values("throughput")
        assert all(ys[max(jump)] > ys[min(jump)] for jump in c.jumps if q[max(jump)] < 1)

    says(r"The curves jump each time the refund grows by $C/\mu$,")
    r = says("The first jump is at $r={}$ itself.")
    for c in curves(7):
        assert [c.x[i] for i, _ in c.jumps] == pytest.approx([0, 0.2, 0.4, 0.6, 0.8])
        refunds, m = [c.points[i].model.r for i, _ in c.jumps], c.model_at(0)
        assert refunds == pytest.approx([r + k * m.C / m.mu for k in range(5)])

    way = says("The paper's welfare counts refunds as gains, and {} along every curve.")
    assert all(moves(c, "welfare") == signs(way) for c in curves(7))

    says("surplus can fall between jumps, as more customers join and wait.")
    says("the newcomers bring back some of the waiting, but on these curves never all of it.")
    way = says("So the surplus jumps {} when $n_s$ drops.")
    assert any("-" in moves(c, "surplus") for c in curves(7))
    for c in curves(7):
        ys, waiting = c.values("surplus"), c.values("mean_number")
        assert all(shape([ys[i] for i in sorted(jump)]) == arrow(way) for jump in c.jumps)
        assert all(waiting[max(jump)] < waiting[min(jump)] for jump in c.jumps)
    says("so further customers do more good than harm, and the surplus only rises.")
    assert moves(curves(7)[0], "surplus") == "+"

    says("a full refund is best, or joint best, on all three curves.")
    assert all(at(c, 1).surplus == pytest.approx(c.peak("surplus")[1]) for c in curves(7))

    says("They become nearly flat.")
    for rare, usual in zip(FIGURES["figure-7"].replace(theta=0.01).curves, curves(7), strict=True):
        assert np.ptp(rare.values("q")) < np.ptp(usual.values("q")) / 10


def test_figure_8():
    def by_fee(measure, share):
        return [getattr(at(c, share), measure) for c in curves(8)]

    says = quoting("figure-8")
    says("the three curves are one curve, stretched by different amounts. They meet at $r=f_e$,")
    for name in ("q", "throughput", "surplus"):
        assert shape(by_fee(name, 1)) == "constant"

    joining, throughput = says(
        "At the same $r/f_e$, a smaller entrance fee puts less at risk. {} customers join, and "
        "throughput is {},"
    )
    surplus = says(
        "The paper reports that welfare {} as the price moves to the service fee. That fits the "
        "surplus better"
    )
    for name, way in {"q": joining, "throughput": throughput, "surplus": surplus}.items():
        assert shape(by_fee(name, 0.5)[::-1]) == arrow(way), name

    says("The paper's welfare does not meet at $r=f_e$.")
    way = says("a larger fee makes a {} refund, and the formula counts it as a gain.")
    assert shape(by_fee("welfare", 1)) == arrow(way)


def test_section_5():
    says = quoting("section-5")
    says("a curve has a kink where $q_e$ reaches 0 or 1.")
    says("A curve jumps where a threshold changes,")
    says("Raising the value of service can produce both features.")
    values = {k: getattr(DESK, k) for k in ("lam", "mu", "C", "f_e", "f_s", "r", "gamma", "B")}
    (curve,) = Experiment("R", (32, 38), "lam", values).curves
    assert curve.kinks and curve.jumps

    for figure in says("and nearly agree when reneging is rare, as in Figures {} and {}."):
        for c in curves(figure):
            assert c.values("welfare") == pytest.approx(c.values("surplus"), abs=1e-3)
            assert c.model_at(0.5).r != 0  # or they would agree however many renege


def test_simulation():
    """That many digits are right, and one more is not promised."""
    digits = quoting("simulation")("so a few hundred thousand customers confirm about {} digits")
    run = simulate(DESK, DESK.equilibrium().q, customers=400_000, seed=1)
    found = [run.throughput, run.reneging_rate, run.mean_number, run.surplus]
    assert all(0.1 < (e.high / e.mean - 1) * 10**digits < 5 for e in found)


def test_periods():
    says = quoting("periods")
    figure, side = says(
        "In Figure {} regular announcements act like more frequent random ones: the peak in "
        r"throughput comes at a {} $\theta$."
    )
    for c in curves(figure)[:2]:
        timed = [periods.equilibrium(c.model_at(x * kink(c))).throughput for x in (0.7, 1)]
        assert shape(timed) == arrow(side)  # falling, if the peak has already passed

    figure = says("In Figure {} the longer cycles behave like shorter exponential ones.")
    for B in (10, 100):
        m = FIGURES[f"figure-{figure}"].model(B, 0.5)
        slow, timed, quick = (
            m.equilibrium(),
            periods.equilibrium(m),
            m.replace(B=B / 100).equilibrium(),
        )
        assert pytest.approx(B) == m.B and slow.q < timed.q < quick.q


def test_control():
    says = quoting("control")
    says("A larger $q$ can now help, because a crowd triggers the news that lets her leave.")
    crowd = says(
        "Take a queue that is shown only once {} are present, and hidden again only when it is "
        "empty."
    )
    crowded = Model(lam=3, mu=1, R=3.5, C=1, theta=1, zeta=1)
    rule = {"theta": [0] * 9 + [10], "zeta": [1, 0]}
    assert rule["theta"].index(10) == crowd
    qs = np.linspace(0.25, 1, 50).tolist()
    assert shape([-control.outcome(crowded, q, **rule).benefit for q in qs]) == "∧"

    says("With instant switching these rules are close to the signs that tell only a block.")
    (fast,) = control.equilibria(DESK, **control.show_when("long", 6, 7, 1e9))
    assert fast.throughput == pytest.approx(signals.blocks(DESK, [0, 7]).throughput)


def test_signals():
    loads = np.geomspace(0.5, 4, 16)

    def gains(m, goal):
        """Alternation's gain over the better classic queue, and the possible gain, at each load."""
        (found,) = design.best_on_grid(m, goal, R=[m.R], lam=loads * m.mu)
        gained = np.array([p.lead * (p.kind == "alternate") for p in found])
        return gained, gained + [
            getattr(signals.best(p.model, goal), goal) - p.value for p in found
        ]

    says, figure = quoting("signals"), FIGURES["figure-3"].model(1, 1)
    load = says("alternation does best near load {}, and that is also where most can be gained")
    gained, room = gains(DESK, "throughput")
    peaks = loads[[room.argmax(), (gained / (room + 1e-6)).argmax()]]
    assert peaks == pytest.approx(load, abs=0.15)
    says("nearly always busy there, and alternation adds next to nothing")
    assert gained[loads > 3].max() < 1e-4

    says("its penalty keeps customers from leaving a long queue once they see it")
    penalty, free = (np.sum(gains(x, "throughput"), axis=1) for x in (figure, figure.replace(r=0)))
    assert penalty[0] / penalty[1] < 0.5 < 0.7 < free[0] / free[1]

    says("alternation gains nothing until the queue is heavily overloaded, and its share grows")
    gained, room = gains(DESK, "surplus")
    assert not gained[loads < 2.5].any() and shape(gained / room) == "↑"
    says("The point itself comes earlier if the last position gains a customer nothing")
    for m in (DESK.replace(R=30), figure):
        assert m.conditional_benefit(m.n_e - 1) == 0
        assert gains(m, "surplus")[0][loads < 2.5].any()


def test_related():
    says = quoting("related")
    says("A slower trip flattens the dots.")
    assert shape([np.ptp(related.travel(DESK, rate, 6).gain) for rate in (40, 4, 1, 0.4)]) == "↓"

    first, second = says("The first refinement {} the throughput, and the second {} it.")
    served = [signals.blocks(DESK, starts).throughput for starts in ([0], [0, 7], range(8))]
    assert (first, second, shape(served)) == ("raises", "lowers", "∧")

    says("and some of them still balk")
    assert related.two_classes(DESK, R=30, C=12).q < 1

    says("Hurried customers who cannot see the queue mostly stay away. If enough others are")
    few, many = (related.two_classes(DESK.replace(gamma=x), 30, 48).q for x in (1 / 3, 0.9))
    assert 0 == many < few < 0.5

    def lengths(rate):
        """Without the app, the door sees Poisson arrivals and has room for five."""
        weights = (rate / 6) ** np.arange(6)
        return weights / weights.sum()

    says("So they set out until a trip gains them nothing on average.")
    no_app = lengths(brentq(lambda x: lengths(x) @ [18, 14, 10, 6, 2, 0] - 6, 1, DESK.lam))
    says("so the app costs the desk some business")
    says("When they travel, showing helps them and not the desk.")
    assert related.travel(DESK, 4, 6).throughput < 6 * (1 - no_app[0])
    says("they gain more the nearer they live")
    trips = [related.travel(DESK, rate, 6) for rate in (0.4, 1, 4, 40)]
    assert shape([0, *(x.surplus - 10 * x.throughput for x in trips)]) == "↑"

    says("On the quieter day, hiding earns more.")
    shown, hidden = (related.best_priority_revenue(DESK.replace(lam=4), x) for x in (True, False))
    assert hidden > shown

    says("Throughput at first falls with the price, as it would with any fee. It recovers once")
    for shown in (True, False):
        served = [-related.priority(DESK, price, shown).throughput for price in range(22)]
        assert shape(served) == "∧"

    says("a trip or an express pass works like a further fee, and costs the desk customers")
    assert related.travel(DESK, 4, 6).throughput < classic.naor(DESK).throughput
    for shown, free in [(True, classic.naor), (False, classic.edelson_hildebrand)]:
        assert related.priority(DESK, 8, shown).throughput < free(DESK).throughput

    says("When customers differ, showing helps.")
    says("which is too far back for the hurried ones")
    patient = 6 - 16 / 20  # the rate at which their wait costs all that a repair is worth to them
    assert patient < DESK.lam * (1 - DESK.gamma) and 24 / (6 - patient) > 22
    assert related.two_classes(DESK, 30, 16).throughput > patient

    says("When they can pay to go first, showing helps again.")
    says("and it sells more passes")
    shown, hidden = (related.priority(DESK, 8, x) for x in (True, False))
    assert shown.throughput > hidden.throughput and shown.paying_rate > hidden.paying_rate


def test_design():
    def best(goal, load, value):
        return design.best(DESK.replace(lam=6 * load, R=4 * value), goal)

    says = quoting("design")
    says(
        "At the desk's values, throughput calls for hiding at low loads. Alternation gains most "
        "just beyond that region, and gives way to showing in wedges that widen with the load."
    )
    assert [best("throughput", x, 8).kind for x in (0.6, 1, 4)] == [
        "never show",
        "alternate",
        "always show",
    ]

    says(
        "surplus mostly calls for showing, with two exceptions. At high loads, hiding the queue "
        "for part of the time keeps some customers out of a queue that is too long."
    )
    says("At low values, hiding it draws in some whom the fees had turned away.")
    for load, value, serves_more in [(4, 7.6, False), (0.5, 4.4, True)]:
        policy = best("surplus", load, value)
        served = policy.model.equilibrium().throughput
        assert policy.kind == "alternate"
        assert (served > classic.naor(policy.model).throughput) == serves_more


def test_showing_a_queue_of_n_s_plus_1_at_once_earns_what_the_best_static_policy_does():
    """No sentence says so. Either tells all their place just after they join."""
    (fast,) = control.equilibria(DESK, **control.show_when("long", 7, 8, 1e9))
    gains, paid = [18, 14, 10, 6, 2, -2, -6, -7], [10] * 7 + [7]
    load = brentq(lambda x: np.polyval(gains[::-1], x), 1, 8 / 6)
    takings = 6 * load * np.average(paid, weights=load ** np.arange(8))
    assert fast.revenue == pytest.approx(takings)
    assert design.best(DESK, "revenue").value == pytest.approx(fast.revenue)
