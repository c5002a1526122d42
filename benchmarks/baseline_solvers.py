"""What altq is measured against: each is how one would write it without altq."""

import random
from collections import deque
from collections.abc import Generator
from typing import Any

import numpy as np
import simpy
from scipy.optimize import brentq

from altq import Model


def tail_ratio(m: Model, q: float) -> float:
    total = m.lam * q + m.mu + m.theta
    return 2 * m.lam * q / (total + (total**2 - 4 * m.lam * q * m.mu) ** 0.5)


def generator(m: Model, q: float) -> Any:
    """The censored chain of Figure 2 as a dense matrix, with state (n, i) at 2n + i."""
    size = 2 * int(m.n_s) + 2
    Q, states = np.zeros((size, size)), np.arange(size)
    hidden, shown = states[::2], states[1::2]
    Q[hidden, shown], Q[shown, hidden] = m.theta, m.zeta
    Q[-2, -1] = m.theta / (1 - tail_ratio(m, q))
    Q[hidden[:-1], hidden[1:]] = m.lam * q
    Q[shown[: m.n_e], shown[1 : m.n_e + 1]] = m.lam
    Q[states[2:], states[:-2]] = m.mu
    Q[states, states] = -Q.sum(axis=1)
    return Q


def dense(m: Model, q: float) -> Any:
    """p(n, 0) for n <= n_s, up to a factor, from one dense solve."""
    equations = generator(m, q).T
    equations[0] = 1
    right = np.zeros(len(equations))
    right[0] = 1
    return np.linalg.solve(equations, right)[::2]


def level_by_level(m: Model, q: float) -> Any:
    """The same from the usual elimination for a finite QBD, at a cost proportional to n_s."""
    a, show, hide, steps = m.lam * q, m.theta / (1 - tail_ratio(m, q)), m.zeta, []
    for n in reversed(range(int(m.n_s))):
        total, informed = m.mu + show + hide, m.lam * (n < m.n_e)
        steps.append((show / total, hide / total, informed))
        show, hide = m.theta + a * show / total, m.zeta + informed * hide / total
    x, y, hidden = hide, show, [hide]
    for shows, hides, informed in reversed(steps):
        blind, seeing = a * x / m.mu, informed * y / m.mu
        x, y = blind * (1 - shows) + seeing * hides, blind * shows + seeing * (1 - hides)
        hidden.append(x)
    return np.array(hidden)


def equilibrium(m: Model, solve: Any) -> float:
    """q_e from Theorems 3.2 and 4.1, with `solve` for the distribution."""
    gains = m.R - m.f_e - m.f_s - m.C * np.arange(1, m.n_s + 1) / m.mu
    K = m.R - m.r - m.f_s - m.C * m.n_s / m.mu + m.C / m.theta

    def benefit(q: float) -> float:
        p, rho = solve(m, q), tail_ratio(m, q)
        tail = (m.r - m.f_e - m.C / m.theta) / (1 - rho) + K * m.mu / (m.mu + m.theta - m.mu * rho)
        return (p[:-1] @ gains + p[-1] * tail) / (p[:-1].sum() + p[-1] / (1 - rho))

    ends = {0.0: benefit(0), 1.0: benefit(1)}
    if ends[0] <= 0 or ends[1] >= 0:
        return float(ends[0] > 0)
    return brentq(lambda q: ends[q] if q in ends else benefit(q), 0, 1, xtol=1e-12)


def in_simpy(m: Model, q: float, customers: int) -> tuple[float, float]:
    """Throughput and surplus, from three SimPy processes: arrivals, the server and the switch."""
    env, rng = simpy.Environment(), random.Random(1)
    queue: deque[float] = deque()
    hidden, served, waited, work = True, 0, 0.0, env.event()

    def arrivals() -> Generator[simpy.Event, Any, None]:
        for _ in range(customers):
            yield env.timeout(rng.expovariate(m.lam))
            if rng.random() < q if hidden else len(queue) < m.n_e:
                queue.append(env.now)
                if not work.triggered:
                    work.succeed()

    def server() -> Generator[simpy.Event, Any, None]:
        nonlocal served, waited, work
        while True:
            if not queue:
                work = env.event()
                yield work
            yield env.timeout(rng.expovariate(m.mu))
            served, waited = served + 1, waited + env.now - queue.popleft()

    def switch() -> Generator[simpy.Event, Any, None]:
        nonlocal hidden, waited
        while True:
            yield env.timeout(rng.expovariate(m.theta if hidden else m.zeta))
            hidden = not hidden
            while len(queue) > m.n_s:
                waited += env.now - queue.pop()

    for process in (server, switch):
        env.process(process())
    env.run(env.process(arrivals()))
    return served / env.now, (m.R * served - m.C * waited) / env.now
