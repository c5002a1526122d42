"""Homework problems: a different model for each student, and the answers for it.

The book's problem sets ask the same questions about any repair desk. `variant`
draws a student's own desk, at which alternation pays, and `answers` solves the first set.
"""

import hashlib
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import count

from . import classic, design
from .core.model import Model, check_model, given_values
from .core.parameters import on_a_jump
from .core.validation import ParameterError, check_integer, check_type
from .experiments import against_gamma

__all__ = ["answers", "variant"]


def variant(student: str, seed: str = "", taken: Collection[Model] = (), week: int = 1) -> Model:
    """Draw a student's own model for a problem set.

    The model comes from a hash of the two texts, so it is the same on every
    computer. It depends on nothing else, unless that model is in `taken`.

    It is chosen to make a good exercise. Its numbers are round. Its thresholds
    are small and distinct, with n_e < n_s < 9, and at neither is a customer
    exactly indifferent. Its equilibrium is mixed, and the best share of time
    shown beats both classic queues on throughput by 1% or more.

    The second week has other models. With two servers too, no customer is exactly
    indifferent. And if a cycle must last ten minutes or more, the policy that
    serves most has just that cycle, and a share shown between 0.1 and 0.9.

    Parameters
    ----------
    student : str
        The student's name or number. Capitals and extra spaces do not matter.
    seed : str, default ""
        Any text, such as the course and the year. Another seed gives the class
        other models.
    taken : collection of Model, optional
        Models that other students already have, and that are to be passed over.
    week : {1, 2}, default 1
        Which of the book's two problem sets the model is for.

    Returns
    -------
    Model
        The student's repair desk, with time in hours and money in euros.

    Raises
    ------
    ParameterError
        If an argument is of the wrong type, or there is no such week.

    Examples
    --------
    >>> from altq import problems
    >>> m = problems.variant("Student A", seed="spring")
    >>> m == problems.variant("student  a", seed="spring")
    True
    >>> m == problems.variant("Student A", seed="spring", taken=[m])
    False
    """
    check_type("student", student, str)
    check_type("seed", seed, str, int)
    if not (isinstance(taken, Collection) and all(isinstance(m, Model) for m in taken)):
        raise ParameterError(f"taken = {taken!r:.60} must be a collection of models")
    key = " ".join(unicodedata.normalize("NFC", student).casefold().split())
    tries = count(1_000_000 * (check_integer("week", week, 1, 2) - 1))
    drawn = (_draw(hashlib.sha256(f"{seed}\n{key}\n{n}".encode()).digest()) for n in tries)
    free = (m for m in drawn if m not in taken and _is_suitable(m))
    return next(m for m in free if week == 1 or _suits_second_week(m))


def answers(m: Model) -> dict[str, float]:
    """Compute the numerical answers to the first problem set, for any model.

    Parameters
    ----------
    m : Model
        The model, usually a student's from `variant`.

    Returns
    -------
    dict of str to float
        The answers, under these keys:

        - `n_e` and `n_s`: the two thresholds, (2.3) and (2.4).
        - `throughput_shown` and `throughput_hidden`: the throughput if the queue
          is always shown, and if it is never shown.
        - `U_9`: the benefit of joining nine others while hidden (Theorem 3.1).
        - `q_e` and `throughput`: those of the equilibrium (Theorem 4.1).
        - `best_gamma` and `best_throughput`: the share of time shown that serves
          most at the model's own cycle length, and the throughput there. A model
          that never switches gets a cycle of one mean service time, 1/mu.

    Raises
    ------
    ParameterError
        If the model has n_e above 2,000.

    Examples
    --------
    At the book's repair desk, U(9) is -19 + 13 (3/4)^3:

    >>> from altq import problems
    >>> from altq.experiments import DESK
    >>> found = problems.answers(DESK)
    >>> found["n_e"], found["n_s"], round(found["U_9"], 6)
    (5, 7, -13.515625)
    """
    check_model(m)
    eq = m.equilibrium()
    share, most = _best_share(m)
    behind_nine = m.conditional_benefit(9)
    return {
        "n_e": m.n_e,
        "n_s": m.n_s,
        "throughput_shown": classic.naor(m).throughput,
        "throughput_hidden": classic.edelson_hildebrand(m).throughput,
        "U_9": behind_nine if abs(behind_nine) > 1e-14 * m.R else 0.0,  # less is rounding error
        "q_e": eq.q,
        "throughput": eq.throughput,
        "best_gamma": share,
        "best_throughput": most,
    }


@lru_cache(maxsize=1)  # `variant` has just searched for it when a caller asks for the answers
def _best_share(m: Model) -> tuple[float, float]:
    return against_gamma(m).curves[0].peak("throughput")


def _draw(digest: bytes) -> Model:
    """A model from the bytes of a hash, which unlike `random` is the same in every Python."""
    numbers = iter(digest)

    def pick(options: Sequence[float]) -> float:
        return options[next(numbers) % len(options)]

    mu, wait = pick(range(4, 13)), pick(range(3, 7))  # `wait` is the cost of one service time
    f_e, f_s = pick(range(5, 11)), pick(range(5))
    return Model(
        lam=mu + pick(range(-1, 5)),
        mu=mu,
        R=f_e + f_s + wait * pick(range(2, 6)) + pick([1, 2]),
        C=wait * mu,
        f_e=f_e,
        f_s=f_s,
        r=pick(range(4)),
        theta=pick(range(1, 5)),
        zeta=pick(range(2, 9)),
    )


def _is_suitable(m: Model) -> bool:
    if on_a_jump(given_values(m)) or not (m.n_e < m.n_s < 9 and 0.1 < m.equilibrium().q < 0.95):
        return False
    a = answers(m)
    better = a["best_throughput"] > 1.01 * max(a["throughput_shown"], a["throughput_hidden"])
    return better and 0.1 < a["best_gamma"] < 0.9


def _suits_second_week(m: Model) -> bool:
    if on_a_jump(given_values(m.replace(servers=2))):
        return False
    best = design.best(m, min_cycle=1 / 6)
    return 0.1 < best.gamma < 0.9 and best.B < 1 / 6 + 1e-9
