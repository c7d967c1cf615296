"""The verdicts of the flat net, from the graph of its reduced net and those of its pages."""

from collections.abc import Sequence

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.blame import fault_of
from skillset_ls.engine.compositional.graph import MarkingGraph
from skillset_ls.engine.compositional.reduction import ReducedNet, ReplacedPage
from skillset_ls.engine.compositional.replay import Replay
from skillset_ls.engine.compositional.shape import Shape, Subnet
from skillset_ls.engine.compositional.unreplaced import unreplaced_flaws
from skillset_ls.engine.compositional.verdicts import PageCheck, PageVerdicts
from skillset_ls.engine.verdicts import Loss, NetVerdicts
from skillset_ls.petri.net import PetriNet


def verdicts_of(
    net: PetriNet, reduced: ReducedNet, subnet: Subnet, top: MarkingGraph, budget: Budget
) -> PageVerdicts:
    replay = Replay(reduced.replaced, top, subnet.transitions, budget)
    started = {level: reduced.replaced[level] for level in replay.started}
    dead = tuple(transition.name for transition in net.transitions if transition.name not in replay.fired)
    stops = [index for index, edges in enumerate(top.edges) if not edges]
    finals = {tuple(final.get(place, 0) for place in subnet.places) for final in reduced.finals}
    deadlocks = [index for index in stops if top.markings[index] not in finals]
    whole = NetVerdicts(
        states=top.states(),
        bounded=True,
        one_safe=all(place.tokens <= 1 for place in net.places)
        and all(max(marking) <= 1 for marking in top.markings)
        and all(each.summary.one_safe for each in started.values()),
        deadlock=bool(deadlocks),
        dead_transitions=dead,
        live=False,
    )
    # A deadlock that no page is to blame for is the one to show.
    blameless = top.arrivals(failures=False).keys() & deadlocks
    if deadlocks:
        whole.deadlock_trace = replay.flat(top.path_to(min(blameless or deadlocks), failures=not blameless))
    elif stops and (endless := set(range(len(top.markings))) - top.leading_to(stops)):
        whole.livelock = replay.flat(top.path_to(min(endless)))
    if not dead and not stops:
        whole.loss = _loss(net, subnet, top, replay)
        whole.live = whole.loss is None
    # In a live net a page can only drop its token, and is started again: that is how it was meant.
    faults = tuple(
        fault_of(net, each.block, flaw, replay.into(level, flaw.path))
        for level, each in started.items()
        if (flaw := each.summary.flaw) and not whole.live
    )
    if not whole.live:
        faults += tuple(
            fault_of(net, block, flaw, ())._replace(trace=replay.flat(flaw.path))
            for block, flaw in unreplaced_flaws(reduced, subnet, top, budget)
        )
    return PageVerdicts(whole, _checks(reduced.replaced), faults)


def _loss(net: PetriNet, subnet: Subnet, top: MarkingGraph, replay: Replay) -> Loss | None:
    """The trace goes only as far as it must for the transitions to be lost."""
    for bottom in top.bottoms():
        if lost := set(range(len(subnet.transitions))) - top.moves_after(bottom):
            firing = (i for i, edges in enumerate(top.edges) if any(move in lost for move, _ in edges))
            too_late = min(set(range(len(top.markings))) - top.leading_to(firing))
            names = {subnet.transitions[move] for move in lost}
            real = tuple(transition.name for transition in net.transitions if transition.name in names)
            return Loss(real, replay.flat(top.path_to(too_late)))
    return None


def _checks(replaced: Sequence[ReplacedPage]) -> tuple[PageCheck, ...]:
    alike: dict[Shape, list[ReplacedPage]] = {}
    for each in replaced:
        alike.setdefault(each.block.subnet.shape, []).append(each)
    alone = {each.block.page for each in replaced}
    return tuple(
        PageCheck(
            block.page,
            tuple(sorted({transition.page for transition in block.transitions.values()} - alone)),
            tuple(copy.block.page for copy in copies),
            len(summary.graph.markings),
            summary.states,
            summary.one_safe,
            summary.always_finishes,
        )
        for (block, summary, _), *copies in alike.values()
    )
