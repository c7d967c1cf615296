"""Plays one firing sequence of a Time Petri net, with its times."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.engine.timed.classes import ClassGraph
from skillset_ls.engine.timed.clocks import Clocks
from skillset_ls.engine.timed.timing import earliest_times
from skillset_ls.petri.net import PetriNet


class Window(NamedTuple):
    """The times since the start at which a transition can be the next to fire."""

    earliest: Fraction
    latest: Fraction | None
    excludes_earliest: bool
    excludes_latest: bool


class Moment(NamedTuple):
    """The state just after a firing."""

    time: Fraction
    enabled_since: dict[str, Fraction]
    """When each enabled transition's clock started."""
    firable: dict[str, Window | None]
    """What can fire next. One with no window can only if the firings so far take other times."""


def moments(net: PetriNet, steps: Sequence[str]) -> list[Moment]:
    """The start, and the earliest moment of each step. They stop before a step that cannot fire."""
    clocks = Clocks(net)
    names, firable = clocks.game.transitions, _firable(clocks, steps)
    played = steps[: len(firable) - 1]
    arrival, found = clocks.start, []
    since: dict[int, Fraction] = {}
    for index, now in enumerate([Fraction(0), *earliest_times(net, played)]):
        if index:
            arrival = clocks.fire(arrival.marking, arrival.enabled, clocks.game.numbers[played[index - 1]])
        since = {t: now if t in arrival.restarted else since[t] for t in arrival.enabled}
        windows = _windows(clocks, since, now)
        clock_starts = {names[t]: start for t, start in since.items()}
        found.append(Moment(now, clock_starts, {names[t]: windows.get(t) for t in firable[index]}))
    return found


def _firable(clocks: Clocks, steps: Sequence[str]) -> list[list[int]]:
    """What each state class along the steps can fire."""
    graph = ClassGraph(clocks, Budget())
    following = [dict(graph.successors(graph.start))]
    for step in steps:
        state = following[-1].get(clocks.game.numbers.get(step, -1))
        if state is None:
            break
        following.append(dict(graph.successors(state)))
    return [list(each) for each in following]


def _windows(clocks: Clocks, since: dict[int, Fraction], now: Fraction) -> dict[int, Window]:
    intervals = {t: clocks.intervals[t] for t in since}
    deadlines = [(since[t] + i.high, not i.excludes_high) for t, i in intervals.items() if i.high is not None]
    latest, includes_latest = min(deadlines) if deadlines else (None, False)
    windows = {}
    for transition, interval in intervals.items():
        earliest, is_open = max((since[transition] + interval.low, interval.excludes_low), (now, False))
        if latest is None or earliest < latest or (earliest == latest and includes_latest and not is_open):
            windows[transition] = Window(earliest, latest, is_open, not includes_latest)
    return windows
