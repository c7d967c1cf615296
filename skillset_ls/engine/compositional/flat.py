"""Checks a net as a whole, with decision diagrams, and still finds the pages that can get stuck."""

from collections.abc import Iterator

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.blame import fault_of
from skillset_ls.engine.compositional.reduction import Block, ReducedNet
from skillset_ls.engine.symbolic.clusters import Moves
from skillset_ls.engine.symbolic.diagrams import States
from skillset_ls.engine.symbolic.markings.check import check_markings
from skillset_ls.engine.symbolic.markings.space import MarkingSpace
from skillset_ls.engine.verdicts import NetVerdicts, PageFault
from skillset_ls.petri.firing import Firings
from skillset_ls.petri.net import PetriNet


def check_flat(net: PetriNet, budget: Budget) -> NetVerdicts:
    return check_markings(net, budget, lambda space: page_faults(net, space))


def page_faults(net: PetriNet, space: MarkingSpace) -> Iterator[PageFault]:
    """A page that only waits for an inner one is left out."""
    stalled: list[tuple[Block, States]] = []
    for block in ReducedNet(net).judged_blocks() if net.has_pages else ():
        run = _PageRun(space, block)
        if not (stuck := run.stuck()):
            continue
        inner = [found for each, found in stalled if each.transitions.keys() <= block.transitions.keys()]
        stalled.append((block, stuck))
        excused = space.moves.before_any(space.counters.union(inner), space.reachable)
        if own := stuck & ~excused:
            yield run.fault(net, own)


class _PageRun:
    """Other transitions do not touch a page's progress, so its own are enough to follow it."""

    def __init__(self, space: MarkingSpace, block: Block) -> None:
        self._space, self._block = space, block
        counters, finishers = space.counters, block.finishers
        inside = [firing for firing in space.firings if firing.id in block.transitions]
        self._steps = [firing for firing in inside if firing.id not in finishers]
        self._moves = Moves(self._steps, counters, space.strategy.cluster_scale)
        self._started = space.reachable & counters.at_least(space.game.numbers[block.entry], 1)
        self._finishing = counters.union(firing.enabled for firing in inside if firing.id in finishers)

    def stuck(self) -> States:
        space, running = self._space, self._moves.after_any(self._started)
        # Most pages can finish by themselves, which spares the search through the whole net.
        waiting = running & ~self._moves.before_any(self._finishing & running, running)
        if not waiting:
            return waiting
        return waiting & ~space.moves.before_any(self._finishing & space.reachable, space.reachable)

    def fault(self, net: PetriNet, stuck: States) -> PageFault:
        space = self._space
        halted = stuck & ~space.counters.union(firing.enabled for firing in self._steps)
        # What happened in other pages may be why this one is never started again, so the trace stays whole.
        trace = self._trace_to(halted if halted else stuck)
        end = space.game.markings_along(trace)[-1]
        future = self._moves.after_any(space.counters.only(end))
        looping = [firing.id for firing in self._steps if future & firing.enabled]
        return fault_of(net, self._block, space.game.tokens(end), looping, trace)

    def _trace_to(self, target: States) -> Firings:
        """Passes a start, since a finished run may end in the same marking as one that lost its token."""
        space, layers = self._space, [target]
        while not layers[-1] & self._started:
            layers.append(layers[-1] | (self._moves.before_one(layers[-1]) & space.reachable))
        trace = list(space.trace_to(layers.pop() & self._started))
        here = space.counters.only(space.game.markings_along(trace)[-1])
        for layer in reversed(layers):
            firing = next(f for f in self._steps if f.after(here) & layer)
            trace.append(firing.id)
            here = firing.after(here)
        return tuple(trace)
