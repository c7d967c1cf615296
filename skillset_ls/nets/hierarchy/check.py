"""Replaces the pages from the inside out, checks what is left, and gives the verdicts of the flat net."""

from collections.abc import Iterable, Sequence

from skillset_ls.engine.markings.check import check_net
from skillset_ls.engine.markings.verdicts import Firings, Loss, NetVerdicts
from skillset_ls.nets.hierarchy.behaviour import Behaviour, Flaw, behaviour_of
from skillset_ls.nets.hierarchy.graph import Graph, TooLarge
from skillset_ls.nets.hierarchy.outline import Block, Outline, Replaced
from skillset_ls.nets.hierarchy.replay import Replay
from skillset_ls.nets.hierarchy.shape import Part, Shape
from skillset_ls.nets.hierarchy.verdicts import PageCheck, PageFault, PagePath, PageVerdicts
from skillset_ls.petri.net import PetriNet
from skillset_ls.source.budget import Budget, LimitReached


def check_pages(net: PetriNet, budget: Budget) -> PageVerdicts | None:
    """None if no page can stand alone, or too much is left: the net is then to be checked flat.

    Never raises. A limit gives verdicts that hold nothing but its name.
    """
    if net.is_timed or not any(transition.page for transition in net.transitions):
        return None
    try:
        budget.progress("checking the pages")
        return _check(net, budget)
    except TooLarge:
        return None
    except LimitReached as limit:
        return PageVerdicts(NetVerdicts(limit=str(limit)), (), ())


def _check(net: PetriNet, budget: Budget) -> PageVerdicts | None:
    known: dict[Shape, tuple[Graph, Behaviour | None]] = {}
    kept: set[PagePath] = set()
    while True:
        outline, restarted = Outline(net), set[PagePath]()
        for page in outline.pages():
            budget.spend()
            if page in kept or not (block := outline.block(page)):
                continue
            if block.part.shape not in known:
                graph = Graph(block.part.shape, budget)
                known[block.part.shape] = graph, None if graph.restarted else behaviour_of(graph)
            graph, behaviour = known[block.part.shape]
            restarted |= _restarted(outline, block.part, graph)
            if behaviour:
                outline.replace(block, behaviour)
        if not outline.replaced:
            return None
        if not restarted:
            part = outline.part()
            top = Graph(part.shape, budget)
            if not (restarted := _restarted(outline, part, top)):
                return _verdicts(
                    net, outline, top, Replay(outline.replaced, top, part.transitions, budget), budget
                )
        kept |= restarted


def _restarted(outline: Outline, part: Part, graph: Graph) -> set[PagePath]:
    """A page that gets a second token is no single place."""
    return {outline.page_behind(part.places[group[0]]) for group in graph.restarted}


def _verdicts(net: PetriNet, outline: Outline, top: Graph, replay: Replay, budget: Budget) -> PageVerdicts:
    started = [outline.replaced[level] for level in replay.started]
    outer = check_net(outline.net(), budget)
    dead = tuple(transition.name for transition in net.transitions if transition.name not in replay.fired)
    whole = NetVerdicts(
        states=top.states(),
        bounded=True,
        one_safe=all(place.tokens <= 1 for place in net.places)
        and all(max(marking) <= 1 for marking in top.markings)
        and all(each.behaviour.one_safe for each in started),
        deadlock=outer.deadlock,
        dead_transitions=dead,
        live=False if dead else outer.live,
        limit=outer.limit,
    )
    if outer.deadlock_trace is not None:
        whole.deadlock_trace = replay.flat(outer.deadlock_trace)
    if outer.loss and not dead:
        lost = tuple(each.name for each in net.transitions if each.name in outer.loss.transitions)
        whole.loss = Loss(lost, replay.flat(outer.loss.trace)) if lost else None
    # In a live net a page can only drop its token, and is started again: that is how it was meant.
    faults = tuple(
        _fault(net, each.block, flaw, replay.into(level, flaw.path))
        for level, each in zip(replay.started, started, strict=True)
        if (flaw := each.behaviour.flaw) and not whole.live
    )
    return PageVerdicts(whole, _checks(outline.replaced), faults)


def _fault(net: PetriNet, block: Block, flaw: Flaw, trace: Firings) -> PageFault:
    places = [block.part.places[place] for place in flaw.places]
    if flaw.looping:
        suspects = [block.transitions[name].page for name in block.named(sorted(flaw.looping))]
    else:
        homes = {place.name: place.page for place in net.places}
        suspects = []
        for place in places:
            waiting = [t.page for t in block.transitions.values() if place in dict((*t.inputs, *t.tests))]
            suspects += waiting or [max(homes[place], block.page, key=len)]
    culprits = _innermost(page for page in suspects if page[: len(block.page)] == block.page) or (block.page,)
    first = {a.place for t in block.transitions.values() if t.page in culprits for a in (*t.inputs, *t.tests)}
    places.sort(key=lambda place: (place not in first, place))
    return PageFault(block.page, block.output, not flaw.looping, culprits, tuple(places), trace)


def _innermost(pages: Iterable[PagePath]) -> tuple[PagePath, ...]:
    distinct = set(pages)
    return tuple(sorted(distinct - {page[:depth] for page in distinct for depth in range(len(page))}))


def _checks(replaced: Sequence[Replaced]) -> tuple[PageCheck, ...]:
    alike: dict[Shape, list[Replaced]] = {}
    for each in replaced:
        alike.setdefault(each.block.part.shape, []).append(each)
    alone = {each.block.page for each in replaced}
    return tuple(
        PageCheck(
            block.page,
            tuple(sorted({transition.page for transition in block.transitions.values()} - alone)),
            tuple(copy.block.page for copy in copies),
            len(behaviour.graph.markings),
            behaviour.states,
            behaviour.one_safe,
            behaviour.always_finishes,
        )
        for (block, behaviour, _), *copies in alike.values()
    )
