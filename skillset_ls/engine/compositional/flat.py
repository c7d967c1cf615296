"""Checks a net as a whole, and still decides for each page whether it can get stuck."""

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.blame import fault_of
from skillset_ls.engine.compositional.reduction import Block, ReducedNet
from skillset_ls.engine.compositional.summary import Flaw
from skillset_ls.engine.compositional.verdicts import PageFault
from skillset_ls.engine.symbolic.markings.check import check_net
from skillset_ls.engine.verdicts import NetVerdicts, Routine, Stall
from skillset_ls.petri.firing import Game
from skillset_ls.petri.net import PetriNet


def check_flat(net: PetriNet, budget: Budget) -> tuple[NetVerdicts, list[PageFault] | None]:
    """The faults are None if a limit, or the net's being unbounded, left them undecided."""
    blocks: dict[Routine, Block] = {}
    for block in ReducedNet(net).judged_blocks():
        blocks.setdefault(Routine(block.entry, frozenset(block.transitions), block.finishers), block)
    verdicts = check_net(net, budget, list(blocks))
    if verdicts.stalls is None:
        return verdicts, None
    return verdicts, [_fault(net, blocks[stall.routine], stall) for stall in verdicts.stalls]


def _fault(net: PetriNet, block: Block, stall: Stall) -> PageFault:
    game, subnet = Game(net), block.subnet
    marking = game.markings_along(stall.trace)[-1]
    rest = game.initial | {block.entry: 0, block.output: marking[block.output]}
    held = tuple(index for index, place in enumerate(subnet.places) if marking[place] > rest[place])
    flaw = Flaw((), held, frozenset(map(subnet.transitions.index, stall.looping)))
    # What happened in other pages may be why this one is never started again, so the trace stays whole.
    return fault_of(net, block, flaw, ())._replace(trace=stall.trace)
