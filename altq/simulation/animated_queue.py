"""The queue event by event, in the standard library, for the book's animation.

Three exponential clocks race: the next arrival, the end of a service and the end of the period.
None has a memory, so a `Queue` can be put aside after any event and continued with other random
numbers, or under another model. For estimates with intervals there is `simulate`.
"""

import math
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from ..core.model import Model


class Customer(NamedTuple):
    """One who has arrived."""

    number: int
    informed: bool
    arrived: float


class Event(NamedTuple):
    """What has just happened: "join", "balk", "serve", "show", "hide", or "flash" for a shown
    period that takes no time."""

    kind: str
    #: The one who arrived or was served.
    who: Customer | None = None
    reneged: tuple[Customer, ...] = ()


@dataclass
class Queue:
    """The state of the system, and its totals since time 0."""

    shown: bool = False
    #: The customers present. The first is in service.
    line: list[Customer] = field(default_factory=list)
    arrivals: int = 0
    time: float = 0.0
    events: int = 0
    served: int = 0
    #: The integral over time of the number present.
    waiting: float = 0.0
    #: The uninformed customers who have joined and left, and the sum of their net gains.
    uninformed_left: int = 0
    uninformed_gain: float = 0.0

    def step(self, m: Model, q: float, random: Random) -> Event:
        """Go on to the next event, when uninformed customers join with probability q."""
        switches = 0 < m.theta < math.inf and m.zeta > 0
        serving = m.mu if self.line else 0.0
        switching = (m.zeta if self.shown else m.theta) if switches else 0.0
        rate = m.lam + serving + switching
        wait = random.expovariate(rate)
        self.time += wait
        self.waiting += wait * len(self.line)
        self.events += 1
        winner = random.random() * rate
        if winner < serving:
            self.served += 1
            return Event("serve", self._leave(m, self.line.pop(0), served=True))
        if winner >= serving + switching:
            return self._arrive(m, q, random)
        if self.shown:
            self.shown = False
            return Event("hide")
        self.shown = m.zeta < math.inf
        return Event("show" if self.shown else "flash", None, self._renege(m))

    def gain(self, m: Model, who: Customer, served: bool) -> float:
        """The net gain of a customer who leaves now."""
        return (m.R - m.f_s if served else m.r) - m.f_e - m.C * (self.time - who.arrived)

    def restarted(self, m: Model) -> "Queue":
        """The same customers at time 0, in a state that `m` can be in. Every run starts so."""
        shown = m.gamma == 1 or (self.shown and m.gamma > 0 and m.B > 0)
        line = [who._replace(arrived=who.arrived - self.time) for who in self.line]
        queue = Queue(shown, line, self.arrivals)
        if shown or m.theta == math.inf:
            del queue.line[int(min(m.n_s, len(line))) :]
        return queue

    def _arrive(self, m: Model, q: float, random: Random) -> Event:
        # If hidden periods take no time, each arrival is informed by chance, and news is instant.
        instant = m.theta == math.inf
        informed = random.random() < m.gamma if instant else self.shown
        self.arrivals += 1
        who = Customer(self.arrivals, informed, self.time)
        if not (len(self.line) < m.n_e if informed else random.random() < q):
            return Event("balk", who)
        self.line.append(who)
        return Event("join", who, self._renege(m) if instant else ())

    def _renege(self, m: Model) -> tuple[Customer, ...]:
        if len(self.line) <= m.n_s:
            return ()
        self.line, beyond = self.line[: int(m.n_s)], self.line[int(m.n_s) :]
        return tuple(self._leave(m, who, served=False) for who in beyond)

    def _leave(self, m: Model, who: Customer, served: bool) -> Customer:
        if not who.informed and who.arrived > 0:
            self.uninformed_left += 1
            self.uninformed_gain += self.gain(m, who, served)
        return who
