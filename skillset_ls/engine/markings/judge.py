"""The verdicts on a net whose markings are all known."""

import math
from collections.abc import Iterable
from functools import partial

from skillset_ls.engine.clashes import Conditions, find_clashes
from skillset_ls.engine.explicit.random_runs import wander
from skillset_ls.engine.markings.homing import always_gets_home
from skillset_ls.engine.markings.space import MarkingSpace, Set
from skillset_ls.engine.verdicts import MOST_DEAD_ENDS, Loss, NetVerdicts
from skillset_ls.petri.firing import Firings, TokenGame

MANY_TOKENS = 4
_MANY_MARKINGS = 100_000


def judge(space: MarkingSpace[Set], states: int, verdicts: NetVerdicts) -> None:
    """The count and liveness are recorded late, so a check that may have missed a fault is incomplete."""
    game = space.game
    space.budget.progress(f"checking {states:,} markings")
    verdicts.bounded, verdicts.one_safe = True, space.most_tokens() <= 1
    verdicts.dead_transitions = dead = game.named(_silent_in(space, space.reachable))
    stopped = space.stopped()
    ends = (space.having(stopped, {place: (n, n) for place, n in end}) for end in game.ends)
    deadlocks = stopped - space.union([*map(space.only, game.finals), *ends])
    known = space.union(_marked_like(space, deadlocks, trace) for trace in verdicts.dead_ends.values())
    verdicts.has_more_dead_ends = bool(known and deadlocks - known)
    verdicts.states, verdicts.deadlock = states, bool(deadlocks)
    if deadlocks:
        # A deadlock is reported even if its trace is too long to find.
        verdicts.live = not game.rules
        _find_dead_ends(space, deadlocks, verdicts)
    elif stopped and (endless := space.reachable - space.before_any(stopped)):
        verdicts.livelock = space.trace_to(endless)
    if dead or (game.rules and stopped):
        verdicts.live = False
    else:
        is_hard = states > _MANY_MARKINGS and space.most_tokens() >= MANY_TOKENS
        verdicts.loss = None if is_hard and always_gets_home(space) else _loss(space)
        verdicts.live = verdicts.loss is None
    verdicts.clashes = find_clashes(game, dead, partial(_can_hold, space), space.budget)


def _silent_in(space: MarkingSpace[Set], markings: Set) -> list[int]:
    return sorted(set(range(len(space.game.rules))) - space.firing_in(markings))


def _can_hold(space: MarkingSpace[Set], conditions: Conditions) -> bool:
    ranges: dict[int, tuple[int, float]] = {}
    for place, count, is_ban in conditions:
        least, most = ranges.get(place, (0, math.inf))
        ranges[place] = (least, count - 1) if is_ban else (count, most)
    return bool(space.having(space.reachable, ranges))


def _marked_like(space: MarkingSpace[Set], markings: Set, trace: Firings) -> Set:
    """The members in which the same places hold tokens as after the trace."""
    counts = enumerate(space.game.marking_after(trace))
    return space.having(markings, {place: (1, math.inf) if tokens else (0, 0) for place, tokens in counts})


def _find_dead_ends(space: MarkingSpace[Set], deadlocks: Set, verdicts: NetVerdicts) -> None:
    traces: list[Firings] = []
    while deadlocks and len(traces) < MOST_DEAD_ENDS:
        traces.append(space.trace_to(deadlocks))
        deadlocks -= _marked_like(space, deadlocks, traces[-1])
        record_dead_ends(space.game, traces, verdicts, has_more=bool(deadlocks))


def record_dead_ends(
    game: TokenGame, traces: Iterable[Firings], verdicts: NetVerdicts, *, has_more: bool
) -> None:
    """In place of those that were known."""
    verdicts.dead_ends, verdicts.has_more_dead_ends = {}, has_more
    for trace in sorted(traces, key=len):
        verdicts.add_dead_end(game.marking_after(trace), partial(tuple, trace))


def _loss(space: MarkingSpace[Set]) -> Loss | None:
    """The trace goes only as far as it must for the transitions to be lost."""
    if not (lost := _silent_at_a_bottom(space)):
        return None
    too_late = space.reachable - space.before_any(space.enabling(space.reachable, frozenset(lost)))
    return Loss(space.game.named(lost), space.trace_to(too_late))


def _silent_at_a_bottom(space: MarkingSpace[Set]) -> list[int]:
    """The transitions that never fire in some set of markings that reach each other and nothing else."""
    seed, future, unexplored = space.initial, space.reachable, space.reachable
    while True:
        below = future - space.before_any(seed, future)
        if not below:
            if silent := _silent_in(space, future):
                return silent
            below = unexplored = unexplored - space.before_any(future, unexplored)
            if not unexplored:
                return []
        seed = space.only(wander(space.game, space.pick(below), space.budget))
        future = space.after_any(seed)
