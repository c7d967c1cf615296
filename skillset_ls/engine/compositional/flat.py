"""Checks a net as a whole, and still finds the pages that can get stuck."""

import math
from collections.abc import Iterator
from typing import Generic

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.blame import fault_of
from skillset_ls.engine.compositional.reduction import Block, ReducedNet
from skillset_ls.engine.markings.check import check_markings
from skillset_ls.engine.markings.space import MarkingSpace, Set
from skillset_ls.engine.verdicts import NetVerdicts, PageFault
from skillset_ls.petri.net import PetriNet


def check_flat(net: PetriNet, budget: Budget) -> NetVerdicts:
    return check_markings(net, budget, lambda space: page_faults(net, space))


def page_faults(net: PetriNet, space: MarkingSpace[Set]) -> Iterator[PageFault]:
    """A page that only waits for an inner one is left out."""
    stalled: list[tuple[Block, Set]] = []
    for block in ReducedNet(net).judged_blocks() if net.has_pages else ():
        run = _PageRun(space, block)
        if not (stuck := run.stuck()):
            continue
        inner = [found for each, found in stalled if each.transitions.keys() <= block.transitions.keys()]
        stalled.append((block, stuck))
        if own := stuck - space.before_any(space.union(inner)):
            yield run.fault(net, own)


class _PageRun(Generic[Set]):
    """Other transitions do not touch a page's progress, so its own are enough to follow it."""

    def __init__(self, space: MarkingSpace[Set], block: Block) -> None:
        self._space, self._block = space, block
        numbers = space.game.numbers
        finishers = frozenset(numbers[name] for name in block.finishers)
        self._steps = frozenset(numbers[name] for name in block.transitions) - finishers
        self._started = space.having(space.reachable, {numbers[block.entry]: (1, math.inf)})
        self._finishing = space.enabling(space.reachable, finishers)

    def stuck(self) -> Set:
        space, running = self._space, self._space.after_any(self._started, by=self._steps)
        # Most pages can finish by themselves, which spares the search through the whole net.
        waiting = running - space.before_any(self._finishing & running, running, self._steps)
        return waiting - space.before_any(self._finishing) if waiting else waiting

    def fault(self, net: PetriNet, stuck: Set) -> PageFault:
        space, game = self._space, self._space.game
        halted = stuck - space.enabling(stuck, self._steps)
        # The trace passes a start, since a finished run may end in the same marking as one that lost its
        # token. What happened in other pages may be why this one never starts again, so it stays whole.
        near = target = halted or stuck
        while not near & self._started:
            near |= space.before(near, self._steps)
        trace = space.trace_to(near & self._started)
        trace += space.run(space.only(game.marking_after(trace)), target, by=self._steps).firings
        end = game.marking_after(trace)
        looping = space.firing_in(space.after_any(space.only(end), by=self._steps)) & self._steps
        return fault_of(net, self._block, game.tokens(end), game.named(sorted(looping)), trace)
