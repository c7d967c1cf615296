"""Checks the `@check` properties of a net whose other verdicts come from an engine that cannot."""

from functools import partial
from typing import Any

from skillset_ls.budget import Budget
from skillset_ls.engine.explicit.ctl import ListedCtl, are_decided, decide
from skillset_ls.engine.explicit.search import StateGraph
from skillset_ls.engine.markings.space import MarkingSpace
from skillset_ls.engine.scheduling.check import check_scheduled
from skillset_ls.engine.verdicts import NetVerdicts, PropertyOutcome
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.temporal import Claim, EveryRun

_MOST_LISTED = 2**13


def check_properties(net: PetriNet, budget: Budget) -> NetVerdicts:
    """Never raises. Only the properties and the limit are to be read."""
    if net.is_timed:
        verdicts = check_scheduled(net, budget, lambda found: are_decided(net, found))
    else:
        verdicts = NetVerdicts()
        with verdicts.noting_limit(budget):
            game = TokenGame.of(net)
            _list_markings(net, game, budget, verdicts)
            if not are_decided(net, verdicts):
                _use_sets(net, game, budget, verdicts)
    if are_decided(net, verdicts):
        verdicts.limit = None
    return verdicts


def _list_markings(net: PetriNet, game: TokenGame, budget: Budget, verdicts: NetVerdicts) -> None:
    """A list gives the best traces, and finds violations in an unbounded net too."""
    graph = StateGraph([game.initial], game.successors, budget)
    for number in graph.explore():
        if not number & (number - 1):
            decide(net, ListedCtl(graph, game, graph.states, None), verdicts)
            if are_decided(net, verdicts) or number >= _MOST_LISTED:
                return
    decide(net, ListedCtl(graph, game, graph.states, set(graph.stops())), verdicts)


def _use_sets(net: PetriNet, game: TokenGame, budget: Budget, verdicts: NetVerdicts) -> None:
    # Decision diagrams are slow to import.
    from skillset_ls.engine.markings.race import Markings

    markings = Markings(game, budget)
    for index, (_, formula) in enumerate(net.properties):
        if formula and index not in verdicts.properties:
            verdicts.properties[index] = markings.ask(partial(set_outcome, formula))


def set_outcome(claim: Claim, space: MarkingSpace[Any]) -> PropertyOutcome:
    from skillset_ls.engine.ltl.search import counterexamples, has_fair_run
    from skillset_ls.engine.markings.ctl import SetCtl
    from skillset_ls.engine.markings.runs import MarkingRuns

    if not isinstance(claim, EveryRun):
        return SetCtl(space).outcome(claim)
    graph = MarkingRuns(space)
    if (runs := counterexamples(graph, claim)).exist:
        trace, loop_start = runs.lasso()
        return PropertyOutcome(False, trace, claim, loop_start)
    return PropertyOutcome(True, is_vacuous=not has_fair_run(graph, claim.fairness))
