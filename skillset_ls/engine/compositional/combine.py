"""The verdicts of the flat net, from the graph of its reduced net and those of its pages."""

from collections.abc import Sequence
from functools import partial

from skillset_ls.engine.compositional.blame import fault_of, relevant_firings
from skillset_ls.engine.compositional.graph import MarkingGraph
from skillset_ls.engine.compositional.reduction import ReducedNet, ReplacedPage
from skillset_ls.engine.compositional.replay import Replay
from skillset_ls.engine.compositional.subnet import Subnet
from skillset_ls.engine.compositional.unreplaced import unreplaced_faults
from skillset_ls.engine.verdicts import Loss, NetVerdicts, PageCheck
from skillset_ls.petri.net import PetriNet


def verdicts_of(net: PetriNet, reduced: ReducedNet, top: MarkingGraph) -> NetVerdicts:
    replay = Replay(reduced.replaced, top)
    dead = tuple(transition.name for transition in net.transitions if transition.name not in replay.fired)
    stops = top.stops()
    deadlocks = [number for number in stops if top.states[number] not in top.subnet.finals]
    graphs = {top, *(page.summary.graph for page in replay.started.values())}
    verdicts = NetVerdicts(
        states=top.flat_states(),
        bounded=True,
        one_safe=all(place.tokens <= 1 for place in net.places) and all(g.is_one_safe for g in graphs),
        deadlock=bool(deadlocks),
        dead_transitions=dead,
        live=False,
        page_faults=(),
        page_checks=_checks(reduced.replaced),
    )
    if deadlocks:
        # The deadlocks to show are those that no page is to blame for, since such a page has its own finding.
        own = top.blameless
        paths = {each: partial(own.path_to, own.numbers[each]) for each in deadlocks if each in own.numbers}
        for number, path in (paths or {deadlocks[0]: partial(top.path_to, deadlocks[0])}).items():
            verdicts.add_dead_end(top.states[number], lambda: replay.flat(path()))  # noqa: B023
    elif stops and (endless := top.first_cut_off_from(stops)) is not None:
        verdicts.livelock = replay.flat(top.path_to(endless))
    if not dead and not stops:
        verdicts.loss = _loss(net, top, replay)
        verdicts.live = verdicts.loss is None
    # In a live net a page can only drop its token, and is started again: that is how it was meant.
    if not verdicts.live:
        faults = []
        for level, (block, summary, _) in reversed(replay.started.items()):
            if stuck := summary.stuck:
                tokens, looping = block.subnet.tokens(stuck.marking), block.subnet.named(stuck.looping)
                trace = relevant_firings(net, replay.into(level, stuck.path), block)
                faults.append(fault_of(net, block, tokens, looping, trace))
        verdicts.page_faults = (*faults, *unreplaced_faults(net, reduced, top, replay))
    return verdicts


def _loss(net: PetriNet, top: MarkingGraph, replay: Replay) -> Loss | None:
    """The trace goes only as far as it must for the transitions to be lost."""
    for bottom in top.bottoms():
        lost = frozenset(range(len(top.subnet.rules))).difference(top.subgraph([bottom]).actions)
        if lost and (too_late := top.first_cut_off_from(top.enabling(lost))) is not None:
            names = set(top.subnet.named(lost))
            real = tuple(transition.name for transition in net.transitions if transition.name in names)
            return Loss(real, replay.flat(top.path_to(too_late)))
    return None


def _checks(replaced: Sequence[ReplacedPage]) -> tuple[PageCheck, ...]:
    alike: dict[Subnet, list[ReplacedPage]] = {}
    for each in replaced:
        alike.setdefault(each.block.subnet, []).append(each)
    alone = {each.block.page for each in replaced}
    return tuple(
        PageCheck(
            block.page,
            tuple(sorted({transition.page for transition in block.transitions.values()} - alone)),
            tuple(copy.block.page for copy in copies),
            len(summary.graph.states),
            summary.states,
            summary.always_finishes,
        )
        for (block, summary, _), *copies in alike.values()
    )
