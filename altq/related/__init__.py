"""Four more systems that Section 1.2 of the paper reviews.

- `equal_throughput`: when showing the queue changes nothing.
- `two_classes`: informed and uninformed customers who differ.
- `travel`: customers who look at the queue from home, and then travel.
- `priority` and `best_priority_revenue`: customers who may pay to go first.

The systems are defined from the paper's short review, and not from the
original articles. Where the review leaves a detail open, the function says
what we chose.

Each function takes a `Model` for its parameters, and ignores its refund:
nobody reneges. Only `two_classes` uses its switching. Customers decide by
``V = R - f_e - f_s``, the value of service after fees, and one who is
indifferent joins. Surplus counts the whole of R, since fees only move money.
These functions need only the standard library.
"""

from .customer_classes import TwoClasses, two_classes
from .equal_throughputs import equal_throughput
from .paid_priority import Priority, best_priority_revenue, priority
from .travel_from_home import Travel, travel

__all__ = [
    "Priority",
    "Travel",
    "TwoClasses",
    "best_priority_revenue",
    "equal_throughput",
    "priority",
    "travel",
    "two_classes",
]
