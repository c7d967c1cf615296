"""A naive scheduler for nets with stopwatches. It has explicit clocks, ticks, and tries every order."""

from itertools import permutations
from typing import NamedTuple

from tests.support.timed_game import enabled, is_overdue, is_ready


class State(NamedTuple):
    marking: tuple
    clocks: tuple
    """(transition, clock) pairs."""
    arrivals: tuple
    """The enabled code, in the order in which it was enabled."""
    settled: int
    """So many of `arrivals` were enabled before this instant."""
    timers: tuple
    """For each deadline: the ages of the starts that await their ends, and how many ends came early."""


def starts(net):
    marking = {place.name: place.tokens for place in net.places}
    ready = [t for t in net.transitions if enabled(marking, t)]
    clocks, timers = tuple((t, 0) for t in ready), (((), 0),) * len(net.deadlines)
    return [State(tuple(marking.items()), clocks, order, 0, timers) for order in _orders(net, ready, (), 0)]


def _orders(net, new, arrivals, settled):
    levels = net.code_priorities
    fresh = arrivals[settled:]
    for order in permutations([*fresh, *(t for t in new if t.name in levels)]):
        if tuple(t for t in order if t in fresh) == fresh:
            yield arrivals[:settled] + order


def running(net, state):
    marking, levels = dict(state.marking), net.code_priorities
    active = [
        t
        for t, _ in state.clocks
        if all(marking[p] >= n for p, n in t.stopwatches)
        and all(marking[p] < n for p, n in t.stopwatch_inhibitors)
    ]
    code = sorted((t for t in state.arrivals if t in active), key=lambda t: -levels[t.name])
    return [t for t in active if t.name not in levels] + code[: net.cores]


def firable(net, state):
    runs = running(net, state)
    ready = [t for t, clock in state.clocks if clock == t.interval.high or (t in runs and is_ready(t, clock))]
    names = {t.name for t in ready}
    return [t for t in ready if not any(t.name in low and names & set(high) for high, low in net.priorities)]


def fired(net, state, transition):
    midway = dict(state.marking)
    for place, weight in transition.inputs:
        midway[place] -= weight
    after = dict(midway)
    for place, weight in transition.outputs:
        after[place] += weight
    kept = {t: c for t, c in state.clocks if t != transition and enabled(midway, t) and enabled(after, t)}
    clocks = tuple((t, kept.get(t, 0)) for t in net.transitions if enabled(after, t))
    arrivals = tuple(t for t in state.arrivals if t in kept)
    settled = sum(t in kept for t in state.arrivals[: state.settled])
    timers = []
    for (start, end, _), (ages, early) in zip(net.deadlines, state.timers, strict=True):
        if transition.name == start:
            ages, early = (ages, early - 1) if early else ((*ages, 0), 0)
        if transition.name == end:
            ages, early = (ages[1:], 0) if ages else ((), early + 1)
        timers.append((ages, early))
    orders = _orders(net, [t for t, _ in clocks if t not in kept], arrivals, settled)
    return [State(tuple(after.items()), clocks, order, settled, tuple(timers)) for order in orders]


def waited(net, state, time):
    """None if so much time cannot pass."""
    runs, clocks = running(net, state), []
    for t, clock in state.clocks:
        later = clock + time * (t in runs)
        if clock == t.interval.high or is_overdue(t, later):
            return None
        clocks.append((t, min(later, t.interval.low + 1) if t.interval.high is None else later))
    timers = tuple((tuple(age + time for age in ages), early) for ages, early in state.timers)
    return State(state.marking, tuple(clocks), state.arrivals, len(state.arrivals), timers)


def explore(net, most, tick=1):
    """Each state's (transition or None, next state) pairs. None past `most` states."""
    graph, todo = {}, starts(net)
    while todo:
        if (state := todo.pop()) not in graph:
            moves = [(t.name, after) for t in firable(net, state) for after in fired(net, state, t)]
            graph[state] = moves + [(None, later) for later in [waited(net, state, tick)] if later]
            todo += (after for _, after in graph[state])
            if len(graph) > most:
                return None
    return graph


def replay(net, run):
    """The states that a run of `TimedStep`s can be in just before its last firing. Fails if there is none."""
    by_name, states, now = {t.name: t for t in net.transitions}, starts(net), 0
    before = states
    for name, time, cores in run:
        assert time >= now
        if time > now:
            states = [
                s
                for s in states
                if {t.name for t in running(net, s)} & set(net.code_priorities) == set(cores)
            ]
            states = [later for state in states if (later := waited(net, state, time - now))]
        before, now = states, time
        if name:
            before = [state for state in states if by_name[name] in firable(net, state)]
            states = {after for state in before for after in fired(net, state, by_name[name])}
        assert before, (name, time)
    return before
