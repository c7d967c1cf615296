"""Decides, for parts of a net, whether each can be started and then never finish."""

from collections.abc import Iterator, Sequence

from skillset_ls.engine.symbolic.clusters import Moves
from skillset_ls.engine.symbolic.diagrams import States
from skillset_ls.engine.symbolic.markings.space import MarkingSpace
from skillset_ls.engine.verdicts import Firings, Routine, Stall


def stalls(space: MarkingSpace, routines: Sequence[Routine]) -> Iterator[Stall]:
    """Inner routines must come first. One that only waits for an inner one is left out."""
    counters = space.counters
    stalled: list[tuple[Routine, States]] = []
    for routine in routines:
        run = _Run(space, routine)
        stuck = run.stuck()
        if not stuck.satisfiable():
            continue
        inner = counters.union(found for each, found in stalled if each.transitions <= routine.transitions)
        stalled.append((routine, stuck))
        if (own := stuck & ~space.moves.before_any(inner, space.reachable)).satisfiable():
            yield run.stall(own)


class _Run:
    """Other transitions do not touch a routine's progress, so its own are enough to follow it."""

    def __init__(self, space: MarkingSpace, routine: Routine) -> None:
        self._space, self._routine = space, routine
        counters = space.counters
        inside = [firing for firing in space.firings if firing.id in routine.transitions]
        self._steps = [firing for firing in inside if firing.id not in routine.finishers]
        self._moves = Moves(self._steps, counters, space.strategy.cluster_scale)
        self._started = space.reachable & counters.at_least(routine.entry, 1)
        self._finishing = counters.union(f.enabled for f in inside if f.id in routine.finishers)

    def stuck(self) -> States:
        space, running = self._space, self._moves.after_any(self._started)
        # Most can finish by themselves, which spares the search through the whole net.
        waiting = running & ~self._moves.before_any(self._finishing & running, running)
        if not waiting.satisfiable():
            return waiting
        return waiting & ~space.moves.before_any(self._finishing & space.reachable, space.reachable)

    def stall(self, stuck: States) -> Stall:
        space = self._space
        halted = stuck & ~space.counters.union(firing.enabled for firing in self._steps)
        trace = self._trace_to(halted if halted.satisfiable() else stuck)
        future = self._moves.after_any(space.counters.only(space.game.markings_along(trace)[-1]))
        looping = tuple(firing.id for firing in self._steps if (future & firing.enabled).satisfiable())
        return Stall(self._routine, trace, looping)

    def _trace_to(self, target: States) -> Firings:
        """By way of a start, since a finished run may end in the same marking as one that lost its token."""
        space, layers = self._space, [target]
        while not (layers[-1] & self._started).satisfiable():
            layers.append(layers[-1] | (self._moves.before_one(layers[-1]) & space.reachable))
        trace = list(space.trace_to(layers.pop() & self._started))
        here = space.counters.only(space.game.markings_along(trace)[-1])
        for layer in reversed(layers):
            firing = next(f for f in self._steps if (f.after(here) & layer).satisfiable())
            trace.append(firing.id)
            here = firing.after(here)
        return tuple(trace)
