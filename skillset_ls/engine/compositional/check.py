"""Replaces the pages from the inside out, checks what is left, and gives the verdicts of the flat net."""

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.clashes import clashes_among
from skillset_ls.engine.compositional.combine import verdicts_of
from skillset_ls.engine.compositional.graph import MarkingGraph, TooLarge
from skillset_ls.engine.compositional.reduction import ReducedNet
from skillset_ls.engine.compositional.replay import lowered
from skillset_ls.engine.compositional.subnet import Subnet
from skillset_ls.engine.compositional.summary import Summary, summary_of
from skillset_ls.engine.explicit.pumps import nearby_pump, pump_within
from skillset_ls.engine.explicit.search import Search
from skillset_ls.engine.verdicts import INFINITELY_MANY, NetVerdicts
from skillset_ls.petri.firing import Firings, TokenGame
from skillset_ls.petri.net import PagePath, PetriNet

_SMALL_NET_MARKINGS = 200
_MOST_LISTED_MARKINGS = 5000


def check_pages(net: PetriNet, budget: Budget) -> NetVerdicts | None:
    """None if no page can stand alone, or too much is left: the net is then to be checked flat.

    Never raises. A limit gives verdicts that hold nothing but its name.
    """
    if net.is_timed or net.ends or not net.has_pages:
        return None
    try:
        budget.progress("checking the pages")
        return _check(net, budget)
    except TooLarge:
        return None
    except LimitReached as limit:
        return NetVerdicts(limit=str(limit))


def _check(net: PetriNet, budget: Budget) -> NetVerdicts | None:
    known: dict[Subnet, tuple[MarkingGraph, Summary | None]] = {}
    kept: set[PagePath] = set()
    while True:
        reduced, restarted = ReducedNet(net), set[PagePath]()
        for page in reduced.pages():
            budget.spend()
            if page in kept or not (block := reduced.block(page)):
                continue
            if block.subnet not in known:
                graph = MarkingGraph(block.subnet, budget)
                known[block.subnet] = graph, summary_of(graph)
            graph, summary = known[block.subnet]
            restarted |= _restarted(reduced, block.subnet, graph)
            if summary:
                reduced.replace(block, summary)
        if not reduced.replaced:
            return None
        if not restarted:
            top = MarkingGraph(reduced.subnet(), budget)
            if top.pump:
                return _unbounded(
                    net, lowered(top.pump.prefix + top.pump.loop, reduced.replaced, budget), budget
                )
            if not (restarted := _restarted(reduced, top.subnet, top)):
                return _with_clashes(net, verdicts_of(net, reduced, top), budget)
        kept |= restarted


def _with_clashes(net: PetriNet, verdicts: NetVerdicts, budget: Budget) -> NetVerdicts:
    """Only the flat net's markings show which inputs clash, so they are listed if they are few."""
    if verdicts.dead_transitions and (verdicts.states or 0) <= _MOST_LISTED_MARKINGS:
        game = TokenGame.of(net)
        search = Search([game.initial], game.successors, budget)
        markings = [search.states[number] for number in search.explore()]
        verdicts.clashes = clashes_among(game, verdicts.dead_transitions, markings, budget)
    return verdicts


def _unbounded(net: PetriNet, trace: Firings, budget: Budget) -> NetVerdicts | None:
    """The pump is proved on the flat net. Where that shows one quickly, its own check can say more."""
    game = TokenGame.of(net)
    if nearby_pump(game, _SMALL_NET_MARKINGS, budget) or not (pump := pump_within(game, trace, budget)):
        return None
    return NetVerdicts(bounded=False, one_safe=False, pump=pump, limit=INFINITELY_MANY)


def _restarted(reduced: ReducedNet, subnet: Subnet, graph: MarkingGraph) -> set[PagePath]:
    """The pages that get a second token while they run, so that no single place can stand for them."""
    return {reduced.page_behind(subnet.places[group[0]]) for group in graph.restarted}
