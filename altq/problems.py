"""Variants of the problem set: for each student a repair desk at which alternation pays."""

import hashlib
import unicodedata
from collections.abc import Collection, Sequence
from itertools import count

from . import classic
from .core.model import Model, check_model
from .core.parameters import ParameterError, check_type
from .experiments import against_gamma

__all__ = ["answers", "variant"]


def variant(student: str, seed: str = "", taken: Collection[Model] = ()) -> Model:
    """A student's model. It depends only on the two texts, unless that model is in `taken`.

    Its numbers are round and its thresholds small, distinct and off any tie. Its equilibrium is
    mixed, and the best share of time shown beats both classic queues on throughput by 1% or more.
    """
    check_type("student", student, str)
    check_type("seed", seed, str, int)
    if not (isinstance(taken, Collection) and all(isinstance(m, Model) for m in taken)):
        raise ParameterError(f"taken = {taken!r:.60} must be a collection of models")
    key = " ".join(unicodedata.normalize("NFC", student).casefold().split())
    drawn = (_draw(hashlib.sha256(f"{seed}\n{key}\n{n}".encode()).digest()) for n in count())
    return next(m for m in drawn if m not in taken and _is_suitable(m))


def answers(m: Model) -> dict[str, float]:
    """The numerical answers to the problem set, for any model."""
    check_model(m)
    eq = m.equilibrium()
    share, most = against_gamma(m).curves[0].peak("throughput")
    return {
        "n_e": m.n_e,
        "n_s": m.n_s,
        "throughput_shown": classic.naor(m).throughput,
        "throughput_hidden": classic.edelson_hildebrand(m).throughput,
        "U_9": m.conditional_benefit(9),
        "q_e": eq.q,
        "throughput": eq.throughput,
        "best_gamma": share,
        "best_throughput": most,
    }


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
    tie = (m.R - m.r - m.f_s) % (m.C / m.mu) == 0
    if tie or not (m.n_e < m.n_s < 9 and 0.1 < m.equilibrium().q < 0.95):
        return False
    a = answers(m)
    better = a["best_throughput"] > 1.01 * max(a["throughput_shown"], a["throughput_hidden"])
    return better and 0.1 < a["best_gamma"] < 0.9
