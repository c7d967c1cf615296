"""Proves that a net is unbounded under timing.

A larger marking is not enough: the extra tokens may enable a transition whose deadline breaks the loop. A
loop does repeat for ever if it returns to the same firing domain, and no number of extra tokens changes which
clocks run or restart along it. Each round then computes the same domains as the first.
"""

from collections.abc import Sequence
from itertools import pairwise
from operator import ge

from skillset_ls.budget import Budget
from skillset_ls.engine.timed.classes import ClassGraph
from skillset_ls.engine.timed.clocks import Marking, TimedGame
from skillset_ls.engine.timed.timing import timed
from skillset_ls.engine.timed.verdicts import TimedPump


def pump_ending_at(graph: ClassGraph, end: int, budget: Budget) -> TimedPump | None:
    lineage = graph.lineage(end)
    last = graph.situation_of[end]
    for depth in reversed(range(len(lineage) - 1)):
        first = graph.situation_of[lineage[depth]]
        if graph.domain_of[lineage[depth]] != graph.domain_of[end] or first.clocks != last.clocks:
            continue
        budget.spend()
        if not all(map(ge, last.marking, first.marking)):
            continue
        growing = {place for place, tokens in enumerate(first.marking) if last.marking[place] > tokens}
        if _repeats(graph, lineage[depth:], growing):
            run = timed(graph.rules, graph.path(end))
            places = tuple(graph.rules.net.places[place].name for place in sorted(growing))
            return TimedPump(run[:depth], run[depth:], places)
    return None


def _repeats(graph: ClassGraph, loop: Sequence[int], growing: set[int]) -> bool:
    rules = graph.rules
    watching = [
        transition
        for transition, has_clock in enumerate(rules.has_clock)
        if has_clock and any(p in growing for p, _ in rules.needs[transition] + rules.inhibitors[transition])
    ]
    for source, target in pairwise(loop):
        before, after = graph.situation_of[source], graph.situation_of[target]
        fired = graph.reached_by[target]
        if not all(_is_settled(rules, before.marking, t, growing) for t in (fired, *watching)):
            return False
        midway = rules.taken(before.marking, fired)
        through = (t for t in watching if t != fired and t in before.variables and t in after.variables)
        if not all(_is_settled(rules, midway, t, growing) for t in through):
            return False
    return True


def _is_settled(rules: TimedGame, marking: Marking | list[int], transition: int, growing: set[int]) -> bool:
    """Whether it stays enabled, or stays disabled, however many tokens the growing places gain."""
    inhibitors = rules.inhibitors[transition]
    if rules.enables(marking, transition):
        return all(place not in growing for place, _ in inhibitors)
    return any(marking[place] >= weight for place, weight in inhibitors) or any(
        marking[place] < weight and place not in growing for place, weight in rules.needs[transition]
    )
