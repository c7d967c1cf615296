"""Gives each firing of a path its earliest time."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from skillset_ls.engine.timed.clocks import TimedGame
from skillset_ls.engine.timed.verdicts import Firing, Run


class _Gap(NamedTuple):
    """`time[later] - time[earlier]` is at least `least`, or more if it is strict. Firing 0 is the start."""

    earlier: int
    later: int
    least: int
    strict: bool = False


def timed(rules: TimedGame, path: Sequence[int]) -> Run:
    """The path must be one of the class graph. A later firing can force an earlier one to wait."""
    gaps = list(_gaps(rules, path))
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
    return tuple(
        Firing(rules.net.transitions[transition].name, whole + Fraction(nudges, nudges_per_unit))
        for transition, (whole, nudges) in zip(path, parts[1:], strict=True)
    )


def _gaps(rules: TimedGame, path: Sequence[int]) -> Iterator[_Gap]:
    effect = rules.start
    since = dict.fromkeys(effect.enabled, 0)
    for step, fired in enumerate(path, 1):
        yield _Gap(step - 1, step, 0)
        yield _Gap(since[fired], step, rules.intervals[fired].low, rules.intervals[fired].excludes_low)
        effect = rules.fire(effect.marking, effect.enabled, fired)
        following = {t: step if t in effect.restarted else since[t] for t in effect.enabled}
        for transition, start in since.items():
            interval = rules.intervals[transition]
            # Times only grow, so a deadline matters at the last firing that its clock sees.
            if interval.high is not None and (following.get(transition) != start or step == len(path)):
                yield _Gap(step, start, -interval.high, interval.excludes_high)
        since = following
