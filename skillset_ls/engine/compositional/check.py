"""Replaces the pages from the inside out, checks what is left, and gives the verdicts of the flat net."""

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.compositional.behaviour import Behaviour, behaviour_of
from skillset_ls.engine.compositional.graph import Graph, TooLarge
from skillset_ls.engine.compositional.outline import Outline
from skillset_ls.engine.compositional.replay import lowered
from skillset_ls.engine.compositional.shape import Part, Shape
from skillset_ls.engine.compositional.verdicts import PagePath, PageVerdicts
from skillset_ls.engine.compositional.whole import verdicts_of
from skillset_ls.engine.symbolic.markings.unbounded import nearby_pump, pump_within
from skillset_ls.engine.symbolic.markings.verdicts import Firings, NetVerdicts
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
                known[block.part.shape] = (
                    graph,
                    None if graph.restarted or graph.growth else behaviour_of(graph),
                )
            graph, behaviour = known[block.part.shape]
            restarted |= _restarted(outline, block.part, graph)
            if behaviour:
                outline.replace(block, behaviour)
        if not outline.replaced:
            return None
        if not restarted:
            part = outline.part()
            top = Graph(part.shape, budget)
            if top.growth:
                trace = tuple(part.transitions[move] for move in top.growth)
                return _unbounded(net, lowered(trace, outline.replaced, budget), budget)
            if not (restarted := _restarted(outline, part, top)):
                return verdicts_of(net, outline, part, top, budget)
        kept |= restarted


def _unbounded(net: PetriNet, trace: Firings, budget: Budget) -> PageVerdicts | None:
    """The pump is proved on the flat net. Where that shows one quickly, its own check can say more."""
    game = Game(net)
    if nearby_pump(game, _SMALL_NET_MARKINGS, budget) or not (pump := pump_within(game, trace, budget)):
        return None
    limit = "the net's infinitely many markings"
    return PageVerdicts(NetVerdicts(bounded=False, one_safe=False, pump=pump, limit=limit), (), ())


def _restarted(outline: Outline, part: Part, graph: Graph) -> set[PagePath]:
    """A page that gets a second token is no single place."""
    return {outline.page_behind(part.places[group[0]]) for group in graph.restarted}
