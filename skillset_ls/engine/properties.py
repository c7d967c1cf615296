"""Checks the `@check` properties of a net whose other verdicts come from an engine that cannot."""

from skillset_ls.budget import Budget, LimitReached, memory_limit
from skillset_ls.engine.explicit.ctl import ListedCtl, are_decided, decide
from skillset_ls.engine.explicit.search import StateGraph
from skillset_ls.engine.explicit.watching import watched
from skillset_ls.engine.scheduling.check import check_scheduled
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.net import PetriNet


def check_properties(net: PetriNet, budget: Budget) -> NetVerdicts:
    """Never raises. Only the properties and the limit are to be read."""
    if net.is_timed:
        verdicts = check_scheduled(net, budget, lambda found: are_decided(net, found))
    else:
        verdicts = NetVerdicts()
        try:
            _list_markings(net, budget, verdicts)
        except LimitReached as limit:
            verdicts.limit = str(limit)
        except MemoryError:
            verdicts.limit = memory_limit(budget.megabytes)
    if are_decided(net, verdicts):
        verdicts.limit = None
    return verdicts


def _list_markings(net: PetriNet, budget: Budget, verdicts: NetVerdicts) -> None:
    game = TokenGame.of(net)
    graph = StateGraph([game.initial], game.successors, budget)
    for number in watched(graph, "markings"):
        if not number & (number - 1):
            decide(net, ListedCtl(graph, game, graph.states, None), verdicts)
            if are_decided(net, verdicts):
                return
    decide(net, ListedCtl(graph, game, graph.states, set(graph.stops())), verdicts)
