"""Turns a path into one run, with a time for each firing. All of it is exact."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

from skillset_ls.engine.scheduling.graph import at_firing
from skillset_ls.engine.scheduling.polyhedra import Polyhedron
from skillset_ls.engine.scheduling.regions import Number
from skillset_ls.engine.scheduling.rules import Control, Move, Rules
from skillset_ls.engine.scheduling.valuations import NEW, WAIT, Guard, Valuations
from skillset_ls.engine.verdicts import TimedStep
from skillset_ls.petri.net import PetriNet


def timed_steps(net: PetriNet, trace: Sequence[str]) -> list[TimedStep] | None:
    """An early run that fires these transitions in this order, if there is one."""
    rules = unobserved(net)
    return next((timed_run(rules, path) for path, _, _ in paths_along(rules, trace)), None)


def unobserved(net: PetriNet) -> Rules:
    return Rules(replace(net, deadlines=()))


def paths_along(rules: Rules, trace: Sequence[str]) -> Iterator[tuple[tuple[Move, ...], Control, Valuations]]:
    """Each way to fire the transitions in this order, with what it ends in."""
    ways: list[tuple[tuple[Move, ...], Control, Valuations]] = [((), *rules.start(Polyhedron()))]
    seen: dict[tuple[int, Control], list[Valuations]] = {}
    while ways:
        path, control, clocks = ways.pop()
        alike = seen.setdefault((len(path), control), [])
        if any(known.includes(clocks) for known in alike):
            continue
        alike.append(clocks)
        if len(path) == len(trace):
            yield path, control, clocks
        else:
            found = list(firings(rules, control, clocks, rules.game.numbers[trace[len(path)]]))
            ways += [((*path, move), move.target, firing.after(move.carried)) for move, firing in found[::-1]]


def firings(rules: Rules, control: Control, clocks: Valuations, t: int) -> Iterator[tuple[Move, Valuations]]:
    if t in control.enabled:
        for moment in rules.moments(control, clocks, bool(rules.due(control, clocks))):
            if then := moment.applied(clocks):
                yield from rules.moves(control, moment, then, t)


def timed_run(rules: Rules, path: Sequence[Move], late: Guard | None = None) -> list[TimedStep]:
    """A run along a path that has one. At its last move, the clock of `late` is as far past it as can be."""
    frames, clocks = [], rules.start(Polyhedron())[1]
    for move in path:
        firing = at_firing(clocks, move)
        assert firing
        frames.append(firing)
        clocks = firing.after(move.carried)
    if late:
        frames[-1] = _latest(frames[-1], late)
    waits: list[Number] = []
    values: dict[int, Number] = {}
    for move, frame in zip(reversed(path), reversed(frames), strict=True):
        carried = [(old, values[new]) for new, old in move.carried if old != NEW and new in values]
        point = pinned(frame, *carried)
        assert point
        for clock in sorted(point.terms):
            point = _earliest(point, clock)
        waits.append(wait := point.least(WAIT) if move.moment.waits else 0)
        values = {c: point.least(c) - wait * (c not in move.moment.stopped) for c in point.terms}
    steps, time, names = [], Fraction(0), rules.game.transitions
    for move, wait in zip(path, reversed(waits), strict=True):
        time += wait
        running = (names[t] for batch in move.moment.queue for t in batch if t not in move.moment.stopped)
        steps.append(
            TimedStep(names[move.transition] if move.transition >= 0 else None, time, tuple(running))
        )
    return steps


def pinned(clocks: Valuations, *values: tuple[int, Number]) -> Valuations | None:
    return clocks.where(Guard(clock, side, value) for clock, value in values for side in (False, True))


def _earliest(clocks: Valuations, clock: int) -> Valuations:
    least, most = clocks.least(clock), clocks.most(clock)
    if least == most:
        return clocks
    middle = least + 1 if most is None else Fraction(least + most, 2)
    return _first_of(clocks, clock, ceil(least), floor(least) + 1, least, middle)


def _latest(clocks: Valuations, late: Guard) -> Valuations:
    past = clocks.where([late])
    assert past
    least, most = past.least(late.clock), past.most(late.clock)
    if most is None:
        most = 2 * least + 1
    return _first_of(past, late.clock, most, ceil(most) - 1, Fraction(least + most, 2))


def _first_of(clocks: Valuations, clock: int, *values: Number) -> Valuations:
    return next(filter(None, (pinned(clocks, (clock, value)) for value in values)))
