"""Finds the few arcs that keep a dead transition from firing: no reachable marking satisfies them all."""

from collections.abc import Callable, Collection, Iterable
from functools import cache, reduce
from operator import and_
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.engine.verdicts import Clash
from skillset_ls.petri.firing import Marking, TokenGame
from skillset_ls.petri.net import Arc

_MOST_QUESTIONS = 300
"""A clash only improves a message, so the search for more ends after this many looks at the markings."""


class Condition(NamedTuple):
    place: int
    tokens: int
    is_ban: bool
    """The place must hold fewer than so many tokens, and not at least so many."""


Conditions = frozenset[Condition]


def find_clashes(
    game: TokenGame, dead: Collection[str], can_hold: Callable[[Conditions], bool], budget: Budget
) -> dict[str, Clash]:
    """Leaves out a transition that only starves, or that priorities or time hold back."""
    ask, names = cache(can_hold), set(dead)
    working = (rule for name, rule in zip(game.transitions, game.rules, strict=True) if name not in names)
    filled = {place for rule in working for place, change in rule.changes if change > 0}
    found: dict[str, Conditions] = {}
    known: list[Conditions] = []
    for name in dead:
        budget.spend()
        rule = game.rules[game.numbers[name]]
        if any(place not in filled and game.initial[place] < count for place, count in rule.needs):
            continue
        own = [Condition(*arc, False) for arc in rule.needs] + [Condition(*arc, True) for arc in rule.bans]
        # A clash that another transition has too goes first, so that the two share a finding.
        clash = next((each for each in known if each.issubset(own)), None)
        if clash is None and ask.cache_info().misses < _MOST_QUESTIONS and not ask(frozenset(own)):
            known.append(clash := _minimal(own, ask, budget))
        if clash:
            found[name] = clash
    return {name: _named(game, clash) for name, clash in found.items()}


def clashes_among(
    game: TokenGame, dead: Collection[str], markings: Collection[Marking], budget: Budget
) -> dict[str, Clash]:
    """For an engine that has listed every marking."""

    @cache
    def where(condition: Condition) -> int:
        place, count, is_ban = condition
        return int.from_bytes(bytes([(marking[place] < count) == is_ban for marking in markings]), "big")

    return find_clashes(game, dead, lambda all_of: bool(reduce(and_, map(where, all_of), -1)), budget)


def _minimal(
    conditions: list[Condition], can_hold: Callable[[Conditions], bool], budget: Budget
) -> Conditions:
    for condition in conditions:
        budget.spend()
        if not can_hold(alone := frozenset([condition])):
            return alone
    clash = frozenset(conditions)
    for condition in reversed(conditions):
        budget.spend()
        if not can_hold(clash - {condition}):
            clash -= {condition}
    return clash


def _named(game: TokenGame, clash: Iterable[Condition]) -> Clash:
    def arcs(is_ban: bool) -> tuple[Arc, ...]:
        return tuple(Arc(game.places[place], count) for place, count, ban in sorted(clash) if ban == is_ban)

    return Clash(arcs(False), arcs(True))
