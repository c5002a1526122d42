"""The paper's appendix: the distribution from five partial generating functions.

The method evaluates z^n at the roots of three polynomials, and divides by differences between
those roots. In double precision the powers overflow and the differences vanish, so this module
works in decimal arithmetic with 120 digits or more, and doubles them until two runs agree.

The formulas need finite rates, q > 0 and distinct roots. Each degenerate case is replaced by one
a relative 1e-40 away, which moves no digit that a float can hold, except in a number that should be
zero or infinite. `solve_with_limits` finds those.
"""

import decimal
import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from .outcome import Outcome, make_outcome
from .parameters import System
from .validation import ParameterError, check_choice, check_number

DIGITS = (120, 240, 480, 960, 1920)
NEARLY = Decimal("1e-40")
ASIDE = Decimal("0.7390851332")  # q moves by this many NEARLY: a round multiple could cancel
STEP = Decimal("1e-25")  # values and slopes come from z + STEP and z - STEP, as z = 1 gives 0/0
PARTS = ("0a", "0b", "0c", "1a", "1b")
BOUNDARY = (
    *("p(0, 0)", "p(0, 1)", "p(n_e - 1, 0)", "p(n_e - 1, 1)", "p(n_e, 0)", "p(n_e, 1)"),
    *("p(n_s - 1, 0)", "p(n_s, 0)", "p(n_s, 1)"),
)

Row = list[Decimal]  # the coefficients of the nine boundary probabilities, in the order above


@dataclass(frozen=True)
class GeneratingFunctions:
    """The stationary distribution as the five power series of the appendix.

    `Model.generating_functions` returns one. A generating function packs a run
    of probabilities into the coefficients of a power series in z. The paper
    cuts the queue lengths into three runs, and gives each run a series for the
    hidden mode (i = 0) and for the shown mode (i = 1), in (3.24) and (3.25)::

        P_ia(z) = sum of p(n, i) z^n
                  over 0 <= n < n_e
        P_ib(z) = sum of p(n, i) z^(n - n_e)
                  over n_e <= n < n_s
        P_0c(z) = sum of p(n, 0) z^(n - n_s)
                  over n >= n_s

    The one state left over is (n_s, 1). Call the object as ``P("0a", z)``.

    Attributes
    ----------
    roots : dict[str, list[float]]
        The roots of the denominators D_a, D_b and D_c, in rising order, under
        the keys "a", "b" and "c". At q = 0 each polynomial loses a root, which
        is listed as its limit, ``inf``. An infinite rate sends roots to 0 and
        to ``inf`` in the same way.
    boundary : dict[str, float]
        The nine probabilities at the ends of the runs, under names such as
        "p(0, 0)" and "p(n_e - 1, 1)".
    outcome : Outcome
        The performance at this q, with the benefit from Theorem 3.2.

    Examples
    --------
    At z = 1 a series is the sum of its probabilities. The three hidden ones
    add up to 1 - gamma, which is 2/3 at the book's repair desk:

    >>> from altq.experiments import DESK
    >>> P = DESK.generating_functions(0.5)
    >>> round(P("0a", 1) + P("0b", 1) + P("0c", 1), 6)
    0.666667
    """

    roots: dict[str, list[float]]
    boundary: dict[str, float]
    outcome: Outcome[float]
    _exact: "_Solution" = field(repr=False)

    def __call__(self, part: str, z: float) -> float:
        """Return the value of one of the five generating functions at z.

        Parameters
        ----------
        part : {"0a", "0b", "0c", "1a", "1b"}
            The function: its mode (0 hidden, 1 shown) and its run of lengths.
        z : float
            Where to evaluate it, from -1 to 1.

        Returns
        -------
        float
            The value. If n_e = n_s the middle run is empty, so "0b" and "1b" are 0.

        Raises
        ------
        ParameterError
            If the part is unknown, or `z` lies outside its range.
        """
        check_choice(part, PARTS, "part")
        if not abs(z := check_number("z", z)) <= 1:
            raise ParameterError(f"z = {z} must lie between -1 and 1")
        with _arithmetic(self._exact.digits):
            return float(self._exact.at(part, Decimal(z))[0])


def solve_with_limits(s: System, q: float) -> GeneratingFunctions:
    """As `solve`, but a root or a probability whose limit is 0 or infinite is given as that.

    In a degenerate case such a number comes out as, say, 1e-40, and so does a probability that
    really is that small. To tell them apart, we solve a case that is 1,000 times nearer still:
    only the first kind moves.
    """
    near = solve(s, q)
    if q > 0 and all(0 < x < math.inf for x in (s.theta, s.zeta)):
        return near
    nearer = solve(s, q, NEARLY / 1000)

    def limit(x: float, closer: float) -> float:
        return 0.0 if closer < x / 2 else math.inf if closer > 2 * x > 1 else x

    roots = {k: list(map(limit, zs, nearer.roots[k])) for k, zs in near.roots.items()}
    boundary = {k: limit(x, nearer.boundary[k]) for k, x in near.boundary.items()}
    return replace(near, roots=roots, boundary=boundary)


def solve(s: System, q: float, nearly: Decimal = NEARLY) -> GeneratingFunctions:
    """Run the appendix's method at a stable q, doubling the digits until two runs agree."""
    if s.n_s == math.inf:
        raise ParameterError(
            "r = -inf makes n_s infinite, which method 'gf' cannot solve: use 'qbd'"
        )
    scales = (s.R, 0, min(s.lam, s.mu), 0)
    before: list[float] = []
    for digits in DIGITS:
        with _arithmetic(digits), suppress(ArithmeticError):  # too few digits to part two roots
            exact = _Solution(s, q, digits, nearly)
            now = exact.measures()
            pairs = zip(now, before, scales, strict=False)
            if before and all(
                abs(a - b) <= 1e-13 * (abs(a) + 1e-6 * c) + 1e-60 for a, b, c in pairs
            ):
                return GeneratingFunctions(
                    {block: sorted(map(float, zs)) for block, zs in exact.roots.items()},
                    {name: max(float(x), 0.0) for name, x in zip(BOUNDARY, exact.p, strict=True)},
                    make_outcome(s, q, now[0], *(max(x, 0.0) for x in now[1:])),
                    exact,
                )
            before = now
    raise ParameterError(f"method 'gf' is not accurate here, even with {digits} digits: use 'qbd'")


def _arithmetic(digits: int) -> Any:
    return decimal.localcontext(
        decimal.Context(digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    )


class _Solution:
    """One run of the appendix at a fixed precision. `a` is lam q."""

    def __init__(self, s: System, q: float, digits: int, nearly: Decimal) -> None:
        self.s, self.digits = s, digits
        self.lam, self.mu = lam, mu = Decimal(s.lam), Decimal(s.mu)
        least_q = nearly * min(Decimal(1), mu / lam)
        self.a = a = lam * max(Decimal(q) * (1 - ASIDE * nearly), least_q)
        self.theta, self.zeta = theta, zeta = _finite_rates(s, nearly)
        self.middle = int(s.n_s) - s.n_e

        cubic = (
            -lam * a,
            lam * (mu + theta) + a * (lam + mu + zeta),
            -mu * (a + mu + theta + zeta + lam),
            mu * mu,
        )
        leading = a * (mu + zeta)
        self.roots: dict[str, list[Decimal]] = {
            "a": [Decimal(1), *_cubic_roots(*cubic)],
            "b": [Decimal(1), *_pair(mu * (a + mu + theta + zeta) / leading, mu * mu / leading)],
            "c": _pair((a + mu + theta) / a, mu / a),  # (A.13)
        }
        self.rho = a * self.roots["c"][0] / mu

        # A polynomial has no poles, so each numerator vanishes at the roots: (A.19) and (A.20).
        rows = [self.cramer("0a", z)[0] for z in self.roots["a"]]
        top = _row({7: theta / (1 - self.rho), 8: -mu - zeta})  # (A.18)
        if self.middle:
            rows += [self.cramer("0b", z)[0] for z in self.roots["b"]]
        else:  # three of the nine coincide with others, and informed arrivals reach (n_s, 1)
            rows += [_row({i: 1, j: -1}) for i, j in ((2, 6), (4, 7), (5, 8))]
            top[3] = lam
        self.p = _null_vector([*rows, top])
        total = sum(self.at(part, Decimal(1))[0] for part in PARTS) + self.p[8]
        self.p = [x / total for x in self.p]

    def cramer(self, part: str, z: Decimal) -> tuple[Row, Decimal]:
        """The numerator and the denominator of a generating function: (A.16) and (A.17)."""
        lam, mu, a, theta, zeta = self.lam, self.mu, self.a, self.theta, self.zeta
        hidden = (a + mu + theta) * z - a * z * z - mu
        shown = (mu + zeta) * z - mu
        if part[1] == "a":
            power, shown = z**self.s.n_e, shown + lam * z * (1 - z)
            first = _row({1: mu * (z - 1), 3: -lam * power * z, 5: mu * power})  # (A.4)
            second = _row({0: mu * (z - 1), 2: -a * power * z, 4: mu * power})  # (A.5)
        else:
            power = z**self.middle
            first = _row({3: lam * z, 5: -mu, 8: mu * power})  # (A.9)
            second = _row({2: a * z, 4: -mu, 6: -a * power * z, 7: mu * power})  # (A.10)
        u, v = (zeta * z, shown) if part[0] == "0" else (hidden, theta * z)
        numerator = [-u * x - v * y for x, y in zip(first, second, strict=True)]
        return numerator, theta * zeta * z * z - shown * hidden

    def at(self, part: str, z: Decimal) -> tuple[Decimal, Decimal]:
        """A generating function's value and slope."""
        if part == "0c":  # (A.15)
            value = self.p[7] / (1 - self.rho * z)
            return value, value * self.rho / (1 - self.rho * z)
        if part[1] == "b" and not self.middle:
            return Decimal(0), Decimal(0)
        up, down = (
            sum(x * p for x, p in zip(row, self.p, strict=True)) / determinant
            for row, determinant in (self.cramer(part, z + STEP), self.cramer(part, z - STEP))
        )
        return (up + down) / 2, (up - down) / (2 * STEP)

    def measures(self) -> list[float]:
        """The benefit as Theorem 3.2 prints it, the throughput, the reneging rate and E[N]."""
        s, mu, theta, n_s = self.s, self.mu, self.theta, int(self.s.n_s)
        P, slope = ({part: self.at(part, Decimal(1))[i] for part in PARTS} for i in (0, 1))
        C, loss = Decimal(s.C), Decimal(s.refund) - Decimal(s.f_e)
        net = (s.n_e + Decimal(s.slack)) * C / mu  # R - f_e - f_s, with a decimal tie made exact
        w = mu / (mu + theta)
        benefit = (
            (net - C / mu) * (P["0a"] + P["0b"])
            - C / mu * (s.n_e * P["0b"] + slope["0a"] + slope["0b"])
            + (loss - C / theta) * P["0c"]
            + (net - loss - C * n_s / mu + C / theta) * w * self.at("0c", w)[0]
        ) * ((self.zeta + theta) / self.zeta)
        mean = sum(slope.values()) + s.n_e * (P["0b"] + P["1b"]) + n_s * (P["0c"] + self.p[8])
        return [
            float(x) for x in (benefit, mu * (1 - self.p[0] - self.p[1]), theta * slope["0c"], mean)
        ]


def _finite_rates(s: System, nearly: Decimal) -> tuple[Decimal, Decimal]:
    rates = [Decimal(x) for x in (s.lam, s.mu, s.theta, s.zeta) if 0 < x < math.inf]
    slow, fast = min(rates) * nearly, max(rates) / nearly
    if s.theta == s.zeta == math.inf:
        return fast / max(Decimal(s.hidden), nearly), fast / max(Decimal(s.gamma), nearly)
    return min(max(Decimal(s.theta), slow), fast), min(max(Decimal(s.zeta), slow), fast)


def _row(entries: dict[int, Decimal | int]) -> Row:
    return [Decimal(entries.get(i, 0)) for i in range(len(BOUNDARY))]


def _pair(total: Decimal, product: Decimal) -> list[Decimal]:
    """The two positive numbers with this sum and product, the smaller first."""
    large = (total + (total * total - 4 * product).sqrt()) / 2
    return [product / large, large]


def _cubic_roots(c3: Decimal, c2: Decimal, c1: Decimal, c0: Decimal) -> list[Decimal]:
    """Three positive roots. Newton's method climbs from 0 to the first without overshooting."""
    z = Decimal(0)
    while (after := z - (((c3 * z + c2) * z + c1) * z + c0) / ((3 * c3 * z + 2 * c2) * z + c1)) > z:
        z = after
    return [z, *_pair(-c2 / c3 - z, -c0 / c3 / z)]


def _null_vector(rows: list[Row]) -> Row:
    """The solution of rows x = 0 whose entries sum to 1, by Gauss-Jordan elimination."""
    system = [
        [x / size for x in (*row, Decimal(0))] for row in rows for size in [max(map(abs, row))]
    ]
    system.append([Decimal(1)] * (len(BOUNDARY) + 1))
    for k in range(len(system)):
        pivot = max(system[k:], key=lambda row: abs(row[k]))
        system.remove(pivot)
        pivot = [x / pivot[k] for x in pivot]
        system = [
            [x - row[k] * y for x, y in zip(row, pivot, strict=True)] if row[k] else row
            for row in system
        ]
        system.insert(k, pivot)
    return [row[-1] for row in system]
