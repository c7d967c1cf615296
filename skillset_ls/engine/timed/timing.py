"""Gives each firing of a trace its earliest time."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from skillset_ls.engine.timed.clocks import Clocks
from skillset_ls.petri.net import PetriNet


class _Gap(NamedTuple):
    """`time[later] - time[earlier]` is at least `least`, or more if it is strict. Firing 0 is the start."""

    earlier: int
    later: int
    least: int
    strict: bool = False


def earliest_times(net: PetriNet, trace: Sequence[str]) -> list[Fraction]:
    """The times since the start, for a trace that can fire. They are whole unless an open bound is in play.

    A later firing can force an earlier one to wait.
    """
    clocks = Clocks(net)
    path = [clocks.game.numbers[name] for name in trace]
    gaps = list(_gaps(clocks, path))
    # A time is `whole * scale + nudges`, where a nudge is the arbitrarily short wait past an open bound.
    scale = len(path) + 2
    times = [0] * (len(path) + 1)
    sweep = [gap for gap in gaps if gap.earlier < gap.later]
    sweep += [gap for gap in reversed(gaps) if gap.earlier > gap.later]
    settled = False
    while not settled:
        settled = True
        for earlier, later, least, strict in sweep:
            if times[later] < (time := times[earlier] + least * scale + strict):
                times[later], settled = time, False
    parts = [divmod(time, scale) for time in times]
    nudges_per_unit = 1
    for earlier, later, least, strict in gaps:
        if (room := parts[later][0] - parts[earlier][0] - least) > 0:
            used = parts[earlier][1] - parts[later][1] + strict
            nudges_per_unit = max(nudges_per_unit, -(-used // room))
    return [whole + Fraction(nudges, nudges_per_unit) for whole, nudges in parts[1:]]


def _gaps(clocks: Clocks, path: Sequence[int]) -> Iterator[_Gap]:
    arrival = clocks.start
    since = dict.fromkeys(arrival.enabled, 0)
    for step, fired in enumerate(path, 1):
        yield _Gap(step - 1, step, 0)
        yield _Gap(since[fired], step, clocks.intervals[fired].low, clocks.intervals[fired].excludes_low)
        arrival = clocks.fire(arrival.marking, arrival.enabled, fired)
        following = {t: step if t in arrival.restarted else since[t] for t in arrival.enabled}
        for transition, start in since.items():
            interval = clocks.intervals[transition]
            # Times only grow, so a deadline matters at the last firing that its clock sees.
            if interval.high is not None and (following.get(transition) != start or step == len(path)):
                yield _Gap(step, start, -interval.high, interval.excludes_high)
        since = following
