"""The results of other authors that Section 1.2 reports, tested as the paper words them."""

from collections.abc import Callable, Iterator
from itertools import combinations, groupby, product

from .. import classic, signals
from ..core.equilibrium import equilibrium_share
from ..core.formatting import short
from ..core.model import Model
from ..core.optimize import maximize
from .findings import TOLERANCE, Case, Finding, at_least, case_with_numbers, shape, turning_points

LOADS, VALUES = (0.3, 0.8, 1.1, 2.3, 3.5, 5), (2.5, 4, 5.5)
GRID = f"{len(LOADS) * len(VALUES)} systems"
SCAN = [10 ** (k / 50) for k in range(-100, 101)]  # the loads at which two queues are compared
SWEEP = f"{len(SCAN)} loads from 0.01 to 100"


def review() -> list[Finding]:
    """Test the results of other authors that Section 1.2 of the paper reports.

    The tests use the models of `altq.signals` and `altq.classic`. A verdict is
    about our reading of the paper's summary, and not about the theorems in the
    original articles. `check` includes these findings in its report.

    Returns
    -------
    list of Finding
        Six findings on blocks of queue lengths, and then those on prices and on
        waiting costs that differ.
    """
    systems = [queue(lam, R) for lam, R in product(LOADS, VALUES)]
    return [*_blocks(systems), *_prices(), _levels(systems)]


def _blocks(systems: list[Model]) -> Iterator[Finding]:
    yield Finding(
        "The best size for equal blocks can lie strictly between 1 and ∞.",
        "Economou and Kanta",
        f"{GRID}, with loads from 0.3 to 5 and Rμ/C from 2.5 to 5.5: one is enough, for "
        "throughput and for surplus",
        [at_least(1, [_inner_size(m, k) for m in systems]) for k in ("throughput", "surplus")],
    )
    simhon = "Simhon, Hayel, Starobinski and Zhu"
    yield Finding(
        "If only lengths up to D are shown, throughput is monotone in D.",
        simhon,
        f"{GRID}, from never to always shown",
        [_monotone(m, m.n_e) for m in systems],
    )
    yield Finding(
        "It is monotone as long as a hidden length is still worth joining.",
        f"{simhon}, in our reading",
        f"{GRID}, from never shown to D = n_e − 2",
        [_monotone(m, m.n_e - 1) for m in systems],
    )
    yield Finding(
        "No such D serves more than the better classic queue.",
        simhon,
        GRID,
        [_extreme_is_best(m) for m in systems],
    )
    fixed, tossed = zip(*map(_long_is_best, systems), strict=True)
    yield Finding(
        "Of all sets of lengths to show, the best for throughput is all those above a threshold.",
        "Kim and Kim",
        f"{GRID}: every hidden set that ends by n_e + 12, or goes on to 60",
        list(fixed),
    )
    yield Finding(
        "It is the best if the threshold may be random at one length.",
        "Kim and Kim, in our reading",
        "the same sets",
        list(tossed),
    )


def _prices() -> Iterator[Finding]:
    yield Finding(
        "An idle-or-busy signal, with a price for each, earns at least half the planner's surplus.",
        "Hassin and Koshman",
        "six loads from 0.3 to 5, with Rμ/C = 2.5, 10, 100 and 1,000",
        [_half(queue(lam, R)) for lam, R in product(LOADS, (2.5, 10, 100, 1000))],
    )
    for goal in ("revenue", "surplus"):
        yield Finding(
            f"If Rμ ≤ 2C, a monopolist's {goal} is higher in the shown queue at every λ.",
            "Hassin",
            f"{SWEEP}, with Rμ/C = 1.1, 1.5 and 2",
            [_monopoly(R, goal, ["shown"]) for R in (1.1, 1.5, 2)],
        )
        yield Finding(
            f"If Rμ > 2C, the {goal} is higher in the hidden queue up to one λ, and then lower.",
            "Hassin",
            f"{SWEEP}, with six values of Rμ/C from 2.1 to 100",
            [_monopoly(R, goal, ["hidden", "shown"]) for R in (2.1, 3, 5.5, 10, 30, 100)],
        )


def _levels(systems: list[Model]) -> Finding:
    best = {}
    for m in systems:
        served = {sees: signals.mixed_costs(m, sees).throughput for sees in signals.LEVELS}
        best[max(served, key=served.__getitem__)] = m
    names = "; ".join(f"seeing {sees} at λ = {short(m.lam)}" for sees, m in best.items())
    code = f"[signals.mixed_costs(m, sees).throughput for sees in {signals.LEVELS}]"
    return Finding(
        "When waiting costs differ, the level of information that serves most depends on the "
        "parameters.",
        "Guo and Zipkin",
        f"{GRID}: two different winners are enough",
        [Case(len(best) > 1, f"The winners include {names}.", list(best.values()), code)],
    )


def queue(lam: float, R: float) -> Model:
    """Return a queue with mu = C = 1 and no fees, so that lam is its load."""
    return Model(lam=lam, mu=1, R=R, C=1, theta=0, zeta=1)


def _comparing(passed: bool, m: Model, lead: str, designs: list[list[int]], goal: str) -> Case:
    return case_with_numbers(
        passed,
        f"At λ = {short(m.lam)} and R = {short(m.R)}, {lead}",
        [getattr(signals.blocks(m, starts), goal) for starts in designs],
        [m],
        f"*(signals.blocks(m, starts).{goal} for starts in {designs})",
    )


def _inner_size(m: Model, goal: str) -> Case:
    designs = [list(range(0, m.n_e + size, size)) for size in range(1, 3 * m.n_e)] + [[0]]
    ys = [getattr(signals.blocks(m, starts), goal) for starts in designs]
    chosen = [designs[0], designs[ys.index(max(ys))], [0]]
    lead = f"size 1, the best size and no blocks give {goal}"
    return _comparing(max(ys) > max(ys[0], ys[-1]) + TOLERANCE, m, lead, chosen, goal)


def _showing_short(m: Model, most: int) -> tuple[list[list[int]], list[float]]:
    designs = [list(range(count + 1)) for count in range(most + 1)]
    return designs, [signals.blocks(m, starts).throughput for starts in designs]


def _monotone(m: Model, most: int) -> Case:
    designs, ys = _showing_short(m, most)
    chosen = [designs[i] for i in turning_points(ys)]
    passed = shape(ys) in ("↑", "↓", "constant")
    return _comparing(passed, m, "showing more and more gives throughput", chosen, "throughput")


def _extreme_is_best(m: Model) -> Case:
    designs, ys = _showing_short(m, m.n_e)
    chosen = [designs[0], designs[ys.index(max(ys))], designs[-1]]
    lead = "never showing, the best D and always showing give throughput"
    return _comparing(max(ys) <= max(ys[0], ys[-1]) + TOLERANCE, m, lead, chosen, "throughput")


def _long_is_best(m: Model) -> tuple[Case, Case]:
    """The case for a fixed threshold, and that for a random one, which is the best advice."""
    # A shown length of n_e or more ends the queue, so only lower ones can be left out at will.
    ends = [*range(m.n_e, m.n_e + 13), 60]
    lows = [low for count in range(m.n_e + 1) for low in combinations(range(m.n_e), count)]
    most = max(_hiding(m, low, end) for low in lows for end in ends) - TOLERANCE

    def served(starts: list[int]) -> float:
        return signals.blocks(m, starts).throughput

    long = max(([0, end] for end in ends), key=served)
    both = max(([*range(k), end] for k in range(2, m.n_e + 1) for end in ends), key=served)
    lead = "showing only long queues, and showing the shortest too, give throughput"
    advice = signals.best(m, "throughput")
    passed = advice.throughput >= most and advice.threshold >= m.n_e  # so those who see it balk
    code = "signals.best(m, 'throughput').throughput"
    return (
        _comparing(served(long) >= most, m, lead, [long, both], "throughput"),
        case_with_numbers(
            passed, "It and the best set serve", [advice.throughput, most], [m], code
        ),
    )


def _hiding(m: Model, shown: tuple[int, ...], end: int) -> float:
    """The throughput if the lengths below `end` are hidden, but for some that are below n_e."""

    def weights(q: float) -> list[float]:
        found = [1.0]
        for n in range(end):
            found.append(found[-1] * m.lam / m.mu * (1 if n in shown else q))
        return found

    def gain(q: float) -> float:
        hidden = [(n, w) for n, w in enumerate(weights(q)[:-1]) if n not in shown] or [(0, 1.0)]
        position = sum((n + 1) * w for n, w in hidden) / sum(w for _, w in hidden)
        return m.R - m.C * position / m.mu

    return m.mu * (1 - 1 / sum(weights(equilibrium_share(gain))))


def _half(m: Model) -> Case:
    """The price when busy sets who joins. Then the two prices take the whole surplus."""

    def earned(fee: float) -> float:
        return signals.blocks(m.replace(f_e=fee), [0, 1]).surplus

    fee, most = maximize(earned, [(m.R - 2) * i / 20 for i in range(21)], 1e-9)
    planner = classic.naor(m, classic.social_threshold(m)).surplus
    return case_with_numbers(
        most >= planner / 2,
        f"At λ = {short(m.lam)} and R = {short(m.R)}, the two prices and the planner get",
        [most, planner],
        [m.replace(f_e=fee)],
        "signals.blocks(m, [0, 1]).surplus, classic.naor(m, classic.social_threshold(m)).surplus",
    )


def _monopoly(R: float, goal: str, claimed: list[str]) -> Case:
    def measure(m: Model, shown: bool) -> float:
        return getattr(signals.monopoly(m, shown), goal)

    code = f"*(signals.monopoly(m, shown).{goal} for shown in (True, False))"
    return winners([queue(x, R) for x in SCAN], measure, claimed, code)


def winners(
    models: list[Model], measure: Callable[[Model, bool], float], claimed: list[str], code: str
) -> Case:
    """Whether the shown and the hidden queue win in the claimed order, as the load rises."""

    def winner(m: Model) -> str:
        return "shown" if measure(m, True) > measure(m, False) else "hidden"

    runs = {next(run): name for name, run in groupby(models, winner)}
    story = ", then ".join(f"{name} from λ = {short(m.lam)}" for m, name in runs.items())
    return case_with_numbers(
        list(runs.values()) == claimed,
        f"At R = {short(models[0].R)} the winner is {story}. At each of those rates in turn, the "
        "shown and the hidden queue give",
        [measure(m, shown) for m in runs for shown in (True, False)],
        list(runs),
        code,
    )
