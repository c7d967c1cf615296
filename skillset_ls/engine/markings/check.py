"""Checks a place/transition net without time."""

from collections.abc import Callable, Iterable
from typing import Any

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.explicit.pumps import Unbounded
from skillset_ls.engine.explicit.unbounded import judge_unbounded
from skillset_ls.engine.garbage_collector import without_cycle_collection
from skillset_ls.engine.markings.early_verdicts import EarlyVerdicts
from skillset_ls.engine.markings.judge import MANY_TOKENS, judge
from skillset_ls.engine.markings.race import Markings
from skillset_ls.engine.markings.reduction import Reduction
from skillset_ls.engine.markings.space import MarkingSpace
from skillset_ls.engine.verdicts import INFINITELY_MANY, NetVerdicts, PageFault
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.net import PetriNet

PageJudge = Callable[[MarkingSpace[Any]], Iterable[PageFault]]


@without_cycle_collection()
def check_markings(net: PetriNet, budget: Budget, judge_pages: PageJudge = lambda _: ()) -> NetVerdicts:
    """Never raises: it keeps what it has found when a limit ends it."""
    game, verdicts = TokenGame.of(net), NetVerdicts()
    if any(tokens > 1 for tokens in game.initial):
        verdicts.one_safe = False
    try:
        try:
            _check(Markings(game, budget), net.has_pages, judge_pages, verdicts)
        except Unbounded as unbounded:
            verdicts.bounded, verdicts.one_safe, verdicts.pump = False, False, unbounded.pump
            judge_unbounded(game, verdicts, budget)
            if None in (verdicts.deadlock, verdicts.dead_transitions, verdicts.live):
                verdicts.limit = INFINITELY_MANY
    except LimitReached as limit:
        verdicts.limit = str(limit)
    return verdicts


def _check(markings: Markings, has_pages: bool, judge_pages: PageJudge, verdicts: NetVerdicts) -> None:
    def judge_all(space: MarkingSpace[Any]) -> None:
        judge(space, space.count(space.reachable), verdicts)
        verdicts.page_faults = () if verdicts.live else tuple(judge_pages(space))

    def symbolic() -> None:
        EarlyVerdicts(markings, verdicts).start()
        if has_pages or not _judge_reduced(markings, verdicts):
            judge_all(markings.diagrams)

    markings.budget.progress("finding the reachable markings")
    markings.race(symbolic, judge_all)


def _judge_reduced(markings: Markings, verdicts: NetVerdicts) -> bool:
    """False if the net is not reduced. The early verdicts must have settled what the rules do not keep."""
    game = markings.game
    is_plain = not (game.finals or game.ends or any(rule.above for rule in game.rules))
    is_settled = verdicts.bounded and verdicts.dead_transitions == ()
    if not (is_plain and is_settled and max(game.initial, default=0) >= MANY_TOKENS):
        return False
    reduction = Reduction(game, markings.effort)
    if len(reduction.kept) == len(game.places):
        return False
    space, found = markings.diagrams_of(reduction.game, {}), NetVerdicts()
    try:
        states = space.weighted_count(reduction.weight)
        judge(space, states, found)
    finally:
        reduction.lift(found, verdicts)
    verdicts.page_faults = ()
    return True
