"""Checks a place/transition net without time."""

from collections.abc import Callable, Iterable
from typing import Any

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.explicit.pumps import Unbounded
from skillset_ls.engine.explicit.unbounded import judge_unbounded
from skillset_ls.engine.markings.glimpse import glimpse
from skillset_ls.engine.markings.judge import judge
from skillset_ls.engine.markings.race import Markings
from skillset_ls.engine.markings.space import MarkingSpace
from skillset_ls.engine.verdicts import INFINITELY_MANY, NetVerdicts, PageFault
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.net import PetriNet

PageJudge = Callable[[MarkingSpace[Any]], Iterable[PageFault]]


def check_markings(net: PetriNet, budget: Budget, judge_pages: PageJudge = lambda _: ()) -> NetVerdicts:
    """Never raises: it keeps what it has found when a limit ends it."""
    game, verdicts = TokenGame.of(net), NetVerdicts()
    if any(tokens > 1 for tokens in game.initial):
        verdicts.one_safe = False
    try:
        try:
            _check(Markings(game, budget), judge_pages, verdicts)
        except Unbounded as unbounded:
            verdicts.bounded, verdicts.one_safe, verdicts.pump = False, False, unbounded.pump
            judge_unbounded(game, verdicts, budget)
            if None in (verdicts.deadlock, verdicts.dead_transitions, verdicts.live):
                verdicts.limit = INFINITELY_MANY
    except LimitReached as limit:
        verdicts.limit = str(limit)
    return verdicts


def _check(markings: Markings, judge_pages: PageJudge, verdicts: NetVerdicts) -> None:
    def judge_all(space: MarkingSpace[Any]) -> None:
        judge(space, space.count(space.reachable), verdicts)
        verdicts.page_faults = () if verdicts.live else tuple(judge_pages(space))

    def symbolic() -> None:
        glimpse(markings, verdicts)
        judge_all(markings.diagrams)

    markings.effort.progress("finding the reachable markings")
    markings.race(symbolic, judge_all)
