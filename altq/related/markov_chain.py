"""Two computations on a finite Markov chain in continuous time, by eliminating its states.

A chain is a list with a dict for each state, which maps other states to the rates of moving there.
The states are eliminated from the last to the first, by the method of Grassmann, Taksar and Heyman.
It never subtracts, so even very rare states come out accurately. The work is least if every move
is to a nearby state.
"""

Chain = list[dict[int, float]]


def stationary(chain: Chain) -> list[float]:
    """Return the stationary distribution. State 0 must be reachable from every state."""
    _, _, visits = _eliminate(chain, 0.0, [0.0] * len(chain))
    weights = [1.0]
    for sources in visits[1:]:
        weights.append(sum(weights[source] * time for source, time in sources.items()))
    total = sum(weights)
    return [weight / total for weight in weights]


def reward_when_stopped(chain: Chain, rate: float, rewards: list[float]) -> list[float]:
    """Return, for each first state, the mean reward of the state reached at an exponential time."""
    onward, values, _ = _eliminate(chain, rate, rewards)
    for state, chances in enumerate(onward):
        values[state] += sum(chance * values[target] for target, chance in chances.items())
    return values


def _eliminate(chain: Chain, rate: float, rewards: list[float]) -> tuple[Chain, list[float], Chain]:
    """Replace each visit to a state by the moves that follow it, in a chain that stops at `rate`.

    For each state, the result has the chances of going on to each lower state, the mean reward
    from stopping before that, and the time spent there for each unit of time in a lower state.
    """
    down = [{j: x for j, x in row.items() if j < i} for i, row in enumerate(chain)]
    into: Chain = [{} for _ in chain]  # the moves up, listed under their targets
    for i, row in enumerate(chain):
        for j in (j for j, x in row.items() if j > i and x):
            into[j][i] = row[j]
    stops, earned = [rate] * len(chain), [rate * x for x in rewards]
    for state in reversed(range(len(chain))):
        leaving = (stops[state] + sum(down[state].values())) or 1.0
        down[state] = {target: x / leaving for target, x in down[state].items()}
        earned[state] /= leaving
        for source, x in into[state].items():
            stops[source] += x * stops[state] / leaving
            earned[source] += x * earned[state]
            for target, chance in down[state].items():
                if target < source:
                    down[source][target] = down[source].get(target, 0.0) + x * chance
                elif target > source:
                    into[target][source] = into[target].get(source, 0.0) + x * chance
            into[state][source] = x / leaving
    return down, earned, into
