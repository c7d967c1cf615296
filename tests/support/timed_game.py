"""A naive player of Time Petri nets, with explicit clocks. It judges the engine's traces and their times."""

from collections import deque

from skillset_ls.engine.timed.timing import earliest_times


def enabled(marking, t):
    return all(marking[p] >= w for p, w in t.inputs + t.tests) and all(
        marking[p] < w for p, w in t.inhibitors
    )


def start(net):
    marking = {place.name: place.tokens for place in net.places}
    return marking, {t: 0 for t in net.transitions if enabled(marking, t)}


def is_ready(t, clock):
    return clock > t.interval.low if t.interval.excludes_low else clock >= t.interval.low


def is_overdue(t, clock):
    high = t.interval.high
    return high is not None and (clock >= high if t.interval.excludes_high else clock > high)


def fire(net, marking, clocks, fired):
    midway = dict(marking)
    for place, weight in fired.inputs:
        midway[place] -= weight
    after = dict(midway)
    for place, weight in fired.outputs:
        after[place] += weight
    return after, {
        t: clocks.get(t, 0) if t != fired and enabled(midway, t) else 0
        for t in net.transitions
        if enabled(after, t)
    }


def replay(net, trace):
    """The marking and clocks after the trace. Fails if a firing is early, late or not enabled."""
    by_name = {t.name: t for t in net.transitions}
    (marking, clocks), now = start(net), 0
    for name, time in zip(trace, earliest_times(net, trace), strict=True):
        assert time >= now
        clocks = {t: clock + time - now for t, clock in clocks.items()}
        assert not any(is_overdue(t, clock) for t, clock in clocks.items()), (name, time)
        assert is_ready(by_name[name], clocks[by_name[name]]), (name, time)
        (marking, clocks), now = fire(net, marking, clocks, by_name[name]), time
    return marking, clocks


def moves(net, state, tick):
    """(transition, next state) pairs, with None for a tick."""
    marking, clocks = dict(state[0]), dict(state[1])
    for t, clock in clocks.items():
        if is_ready(t, clock):
            yield t.name, frozen(*fire(net, marking, clocks, t))
    if not any(is_overdue(t, clock + tick) for t, clock in clocks.items()):
        # Without a deadline, all clock values past the lower bound are alike.
        later = {
            t: min(clock + tick, t.interval.low + tick) if t.interval.high is None else clock + tick
            for t, clock in clocks.items()
        }
        yield None, frozen(marking, later)


def frozen(marking, clocks):
    return tuple(marking.items()), tuple(clocks.items())


def explore(net, most, tick=1):
    """Each state's moves and its fewest firings from the start, in discrete time. None past `most` states."""
    first = frozen(*start(net))
    graph, depths, queue = {}, {first: 0}, deque([first])
    while queue:
        state = queue.popleft()
        if state in graph:
            continue
        graph[state] = list(moves(net, state, tick))
        if len(graph) > most:
            return None
        for name, target in graph[state]:
            depth = depths[state] + (name is not None)
            if depth < depths.get(target, depth + 1):
                depths[target] = depth
                (queue.append if name else queue.appendleft)(target)
    return graph, depths


def can_fire_in_order(net, names):
    """In discrete time, which is exact for closed intervals."""
    states = {frozen(*start(net))}
    for name in names:
        waiting, seen, states = list(states), set(states), set()
        while waiting:
            for label, target in moves(net, waiting.pop(), 1):
                if label == name:
                    states.add(target)
                elif label is None and target not in seen:
                    seen.add(target)
                    waiting.append(target)
    return bool(states)
