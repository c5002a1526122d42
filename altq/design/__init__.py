"""Choosing the best information policy: always show the queue, never, or alternate.

A policy is a share of time shown, gamma, with a mean cycle length, B. The
operator chooses it, and customers answer with their equilibrium. `value`
scores one policy, and `best` searches for the highest score.

The search covers the edges of the (gamma, B) plane exactly. At gamma = 0
shown periods are instant announcements, and at B = 0 switching is infinitely
fast. The edge B = inf only averages the two classic queues, always shown and
never shown, so it never beats both.
"""

from . import search
from .policy import Policy
from .search import Contest, best, best_on_grid, contest, gap_closed, rivals, value

__all__ = [
    "GOALS",
    "Contest",
    "Policy",
    "best",
    "best_on_grid",
    "contest",
    "gap_closed",
    "rivals",
    "value",
]

#: What a policy can maximize.
GOALS = search.GOALS
