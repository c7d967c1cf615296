"""Proves a net unbounded, and says what can still be said of it."""

import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.engine.verdicts import Firings, NetVerdicts, Pump
from skillset_ls.petri.firing import FiringRule, Game, Marking

_MOST_MARKINGS = 50_000
_MOST_CELLS = 20_000_000
"""Markings times places."""
_MEAN_DEPTH = 100


class _Visit(NamedTuple):
    marking: Marking
    rule: FiringRule | None
    parent: "_Visit | None"

    def line(self) -> list["_Visit"]:
        """From the initial marking."""
        visits: list[_Visit] = [self]
        while parent := visits[-1].parent:
            visits.append(parent)
        return visits[::-1]

    @property
    def trace(self) -> Firings:
        return tuple(visit.rule.name for visit in self.line() if visit.rule)


def nearby_pump(game: Game, markings: int, budget: Budget) -> Pump | None:
    """Looks at so many markings, the nearest first. Fewer if they lie deep, where each costs more."""
    work = 0
    for visit in islice(_visits(game, budget), min(markings, _room(game))):
        line, trace = visit.line(), visit.trace
        if pump := _pump_ending(game, [each.marking for each in line], trace, range(len(trace))):
            return pump
        if (work := work + len(trace)) > markings * _MEAN_DEPTH:
            break
    return None


def pump_within(game: Game, trace: Firings, budget: Budget) -> Pump | None:
    markings = game.markings_along(trace)
    # A pump leaves the places that have a capacity as it found them.
    alike: dict[tuple[int, ...], list[int]] = {}
    for end, marking in enumerate(markings):
        budget.spend()
        starts = alike.setdefault(tuple(marking[place] for place in game.capped), [])
        if starts and (pump := _pump_ending(game, markings[: end + 1], trace[:end], starts)):
            return pump
        starts.append(end)
    return None


def _pump_ending(
    game: Game, markings: Sequence[Marking], trace: Firings, starts: Sequence[int]
) -> Pump | None:
    last = markings[-1]
    for start in reversed(starts):
        if any(last[place] < count for place, count in markings[start].items()):
            continue
        growing = tuple(place for place, count in markings[start].items() if last[place] > count)
        loop = zip(trace[start:], markings[start:], strict=False)
        if growing and all(_survives(game, name, marking, growing) for name, marking in loop):
            return Pump(trace[:start], trace[start:], growing)
    return None


def _survives(game: Game, name: str, marking: Marking, growing: Sequence[str]) -> bool:
    """Whether the transition still fires there, however many more tokens the growing places hold."""
    plenty = {**marking, **dict.fromkeys(growing, math.inf)}

    def stays_disabled(rule: FiringRule) -> bool:
        return any(plenty[p] < n for p, n in rule.needs) or any(marking[p] >= n for p, n in rule.bans)

    higher = (game.rules[other] for other in game.above.get(name, ()))
    return game.rules[name].is_enabled(plenty) and all(map(stays_disabled, higher))


def judge_unbounded(game: Game, verdicts: NetVerdicts, budget: Budget) -> None:
    """A deadlock may be found, or ruled out by the coverability graph. Liveness can only be refuted."""
    unseen = set(game.rules)
    is_monotone = not game.above and not any(rule.bans for rule in game.rules.values())
    if is_monotone and (cover := _cover(game, budget)):
        fired = {rule.name for marking in cover for rule in game.rules.values() if rule.is_enabled(marking)}
        verdicts.dead_transitions = tuple(name for name in game.rules if name not in fired)
        # Each reachable marking agrees with one of these wherever that one is finite.
        finite = ({p: 0 if n == math.inf else n for p, n in marking.items()} for marking in cover)
        if all(any(rule.is_enabled(marking) for rule in game.rules.values()) for marking in finite):
            verdicts.deadlock = False
    if verdicts.dead_transitions:
        verdicts.live = False
    if verdicts.deadlock is False:
        return
    for visit in islice(_visits(game, budget), _room(game)):
        enabled = game.enabled(visit.marking)
        unseen.difference_update(rule.name for rule in enabled)
        if not unseen:
            verdicts.dead_transitions = ()
        if not enabled:
            verdicts.live = False
            if visit.marking not in game.finals and not verdicts.deadlock:
                verdicts.deadlock, verdicts.deadlock_trace = True, visit.trace
        if verdicts.deadlock and verdicts.dead_transitions is not None:
            return


def _room(game: Game) -> int:
    return min(_MOST_MARKINGS, _MOST_CELLS // (len(game.initial) + 1))


def _visits(game: Game, budget: Budget) -> Iterator[_Visit]:
    queue, seen = deque([_Visit(game.initial, None, None)]), {tuple(game.initial.values())}
    while queue:
        budget.spend()
        visit = queue.popleft()
        yield visit
        for rule in game.enabled(visit.marking):
            after = rule.fired(visit.marking)
            if (key := tuple(after.values())) not in seen:
                seen.add(key)
                queue.append(_Visit(after, rule, visit))


def _cover(game: Game, budget: Budget) -> list[Mapping[str, float]] | None:
    """Karp and Miller's markings, with infinity for any number of tokens. None if there are too many."""
    places = list(game.initial)
    start: tuple[float, ...] = tuple(game.initial.values())
    parents: dict[tuple[float, ...], tuple[float, ...] | None] = {start: None}
    queue = deque([start])
    while queue:
        if len(parents) > _room(game):
            return None
        counts = queue.popleft()
        marking = dict(zip(places, counts, strict=True))
        for rule in (rule for rule in game.rules.values() if rule.is_enabled(marking)):
            budget.spend()
            after = tuple({**marking, **{p: marking[p] + delta for p, delta in rule.changes}}.values())
            ancestor: tuple[float, ...] | None = counts
            while ancestor is not None:
                if all(old <= new for old, new in zip(ancestor, after, strict=True)):
                    after = tuple(
                        new if new == old else math.inf for old, new in zip(ancestor, after, strict=True)
                    )
                ancestor = parents[ancestor]
            if after not in parents:
                parents[after] = counts
                queue.append(after)
    return [dict(zip(places, counts, strict=True)) for counts in parents]
