"""Finds the stuck pages among those that stay in the reduced net, such as one that is started twice."""

from collections.abc import Iterator

from skillset_ls.engine.compositional.blame import fault_of
from skillset_ls.engine.compositional.graph import MarkingGraph
from skillset_ls.engine.compositional.reduction import ReducedNet
from skillset_ls.engine.compositional.replay import Replay
from skillset_ls.engine.verdicts import PageFault
from skillset_ls.petri.net import PagePath, PetriNet


def unreplaced_faults(
    net: PetriNet, reduced: ReducedNet, top: MarkingGraph, replay: Replay
) -> Iterator[PageFault]:
    """A page that only waits for an inner one is left out."""
    stalled: dict[PagePath, list[int]] = {}
    numbers = top.subnet.numbers
    for block in reduced.judged_blocks():
        inside = frozenset(numbers[name] for name in block.transitions)
        finishers = frozenset(numbers[name] for name in block.finishers)
        failures = inside & top.subnet.failures
        started = [number for number, marking in enumerate(top.states) if marking[numbers[block.entry]]]
        runs = top.subgraph(started, inside - finishers - failures)
        hopeful = top.leading_to(top.enabling(finishers))
        stuck = stalled[block.page] = [marking for marking in runs.states if marking not in hopeful]
        inner = (found for page, found in stalled.items() if page[:-1][: len(block.page)] == block.page)
        excused = top.leading_to(
            [*(marking for found in inner for marking in found), *top.enabling(failures)]
        )
        if failures:
            reached = top.subgraph([0], set(top.actions) - failures).numbers
            stuck = [marking for marking in stuck if marking in reached]
        if own := [marking for marking in stuck if marking not in excused]:
            end = next((marking for marking in own if inside.isdisjoint(top.actions_from(marking))), own[0])
            start = runs.states[runs.lineage(runs.numbers[end])[0]]
            trace = replay.flat(top.path_to(start) + runs.path_to(runs.numbers[end]))
            looping = top.subnet.named(set(top.subgraph([end], inside).actions))
            yield fault_of(net, block, top.subnet.tokens(top.states[end]), looping, trace)
