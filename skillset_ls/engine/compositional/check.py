"""Replaces the pages from the inside out, checks what is left, and gives the verdicts of the flat net."""

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.compositional.combine import verdicts_of
from skillset_ls.engine.compositional.graph import MarkingGraph, TooLarge
from skillset_ls.engine.compositional.reduction import ReducedNet
from skillset_ls.engine.compositional.replay import lowered
from skillset_ls.engine.compositional.shape import Shape, Subnet
from skillset_ls.engine.compositional.summary import Summary, summary_of
from skillset_ls.engine.compositional.verdicts import PagePath, PageVerdicts
from skillset_ls.engine.explicit.unbounded import nearby_pump, pump_within
from skillset_ls.engine.verdicts import Firings, NetVerdicts
from skillset_ls.petri.firing import Game
from skillset_ls.petri.net import PetriNet

_SMALL_NET_MARKINGS = 200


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
    known: dict[Shape, tuple[MarkingGraph, Summary | None]] = {}
    kept: set[PagePath] = set()
    while True:
        reduced, restarted = ReducedNet(net), set[PagePath]()
        for page in reduced.pages():
            budget.spend()
            if page in kept or not (block := reduced.block(page)):
                continue
            if block.subnet.shape not in known:
                graph = MarkingGraph(block.subnet.shape, budget)
                known[block.subnet.shape] = (
                    graph,
                    None if graph.restarted or graph.growth else summary_of(graph),
                )
            graph, summary = known[block.subnet.shape]
            restarted |= _restarted(reduced, block.subnet, graph)
            if summary:
                reduced.replace(block, summary)
        if not reduced.replaced:
            return None
        if not restarted:
            subnet = reduced.subnet()
            top = MarkingGraph(subnet.shape, budget)
            if top.growth:
                trace = tuple(subnet.transitions[move] for move in top.growth)
                return _unbounded(net, lowered(trace, reduced.replaced, budget), budget)
            if not (restarted := _restarted(reduced, subnet, top)):
                return verdicts_of(net, reduced, subnet, top, budget)
        kept |= restarted


def _unbounded(net: PetriNet, trace: Firings, budget: Budget) -> PageVerdicts | None:
    """The pump is proved on the flat net. Where that shows one quickly, its own check can say more."""
    game = Game(net)
    if nearby_pump(game, _SMALL_NET_MARKINGS, budget) or not (pump := pump_within(game, trace, budget)):
        return None
    limit = "the net's infinitely many markings"
    return PageVerdicts(NetVerdicts(bounded=False, one_safe=False, pump=pump, limit=limit), (), ())


def _restarted(reduced: ReducedNet, subnet: Subnet, graph: MarkingGraph) -> set[PagePath]:
    """A page that gets a second token is no single place."""
    return {reduced.page_behind(subnet.places[group[0]]) for group in graph.restarted}
