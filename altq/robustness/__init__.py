"""The paper's model with one of its assumptions relaxed.

- `service_times`: service times that are more or less variable than exponential.
- `waiting_costs`: customers who differ in patience.
- `best_policy`: the policy that serves most under either.
- `recommend`: whether to alternate, if demand and patience are known only roughly.

The first two take a `Model` with one server, and keep its switching. That may
be any of the model's limits, so alternation can be compared with the two classic
queues under the same assumption. Several servers are part of `Model` itself.
These functions need only the standard library.
"""

from .patience import waiting_costs
from .search import best_policy
from .service import service_times
from .uncertainty import Recommendation, recommend

__all__ = ["Recommendation", "best_policy", "recommend", "service_times", "waiting_costs"]
