"""Checks a place/transition net without time."""

from collections.abc import Callable, Iterable
from functools import partial

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.clashes import Conditions, find_clashes
from skillset_ls.engine.explicit.pumps import nearby_pump, pump_within
from skillset_ls.engine.explicit.random_runs import token_guesses
from skillset_ls.engine.explicit.unbounded import judge_unbounded
from skillset_ls.engine.symbolic.diagrams import States, memory_guard
from skillset_ls.engine.symbolic.markings.orders import candidate_orders
from skillset_ls.engine.symbolic.markings.race import race_strategies
from skillset_ls.engine.symbolic.markings.space import MarkingSpace, Strategy
from skillset_ls.engine.verdicts import INFINITELY_MANY, MOST_DEAD_ENDS, Loss, NetVerdicts, PageFault, Pump
from skillset_ls.petri.firing import Firings, TokenGame
from skillset_ls.petri.net import PetriNet

MOST_TOKEN_BITS = 64
_FIRST_PUMP_SEARCH = 200
"""How many markings are searched for a pump before any diagram is built."""
_MOST_PUMP_SEARCHES = 5
"""How often the search for a pump is made again, each time twice as far."""
_CLUSTER_SCALES = (1, 3)
"""Large clusters suit long chains of places, and small ones suit much branching."""

PageJudge = Callable[[MarkingSpace], Iterable[PageFault]]


def check_markings(net: PetriNet, budget: Budget, judge_pages: PageJudge = lambda _: ()) -> NetVerdicts:
    """Never raises: it keeps what it has found when a limit ends it."""
    verdicts = NetVerdicts()
    try:
        with memory_guard(budget):
            _check(TokenGame.of(net), judge_pages, verdicts, budget)
    except LimitReached as limit:
        verdicts.limit = str(limit)
    return verdicts


def _check(game: TokenGame, judge_pages: PageJudge, verdicts: NetVerdicts, budget: Budget) -> None:
    if any(tokens > 1 for tokens in game.initial):
        verdicts.one_safe = False
    budget.progress("finding the reachable markings")
    found = nearby_pump(game, _FIRST_PUMP_SEARCH, budget) or _space_or_pump(game, verdicts, budget)
    if isinstance(found, MarkingSpace):
        _judge(found, verdicts, budget)
        verdicts.page_faults = () if verdicts.live else tuple(judge_pages(found))
        return
    verdicts.bounded, verdicts.one_safe, verdicts.pump = False, False, found
    judge_unbounded(game, verdicts, budget)
    if None in (verdicts.deadlock, verdicts.dead_transitions, verdicts.live):
        verdicts.limit = INFINITELY_MANY


def _space_or_pump(game: TokenGame, verdicts: NetVerdicts, budget: Budget) -> MarkingSpace | Pump:
    """Counters start at a guessed size, and grow whenever one would overflow."""
    widths = [tokens.bit_length() or 1 for tokens in token_guesses(game, budget)]
    strategies = [
        Strategy(order, scale) for order in candidate_orders(game, budget) for scale in _CLUSTER_SCALES
    ]
    attempt = searches = 0
    while True:
        attempt += 1
        if max(widths, default=0) > MOST_TOKEN_BITS:
            raise LimitReached(f"the limit of 2^{MOST_TOKEN_BITS} tokens in a place")
        space = race_strategies(game, widths, strategies, budget)
        strategies = [space.strategy]
        if not (overflowing := space.overflowing()):
            return space
        verdicts.one_safe = False
        if suspects := [place for place in overflowing if place not in game.capped]:
            firing, markings = overflowing[suspects[0]]
            searches += 1
            pump = (
                nearby_pump(game, _FIRST_PUMP_SEARCH << searches, budget)
                if searches <= _MOST_PUMP_SEARCHES
                else None
            )
            if pump := pump or pump_within(
                game, (*space.trace_to(markings & space.reachable), firing.id), budget
            ):
                return pump
        for place in overflowing:
            widths[place] += 1 + attempt // 3


def _judge(space: MarkingSpace, verdicts: NetVerdicts, budget: Budget) -> None:
    counters, game = space.counters, space.game
    verdicts.states, verdicts.bounded = counters.count(space.reachable), True
    budget.progress(f"checking {verdicts.states:,} markings")
    crowded = {name: (counters.at_least(place, 2), [name]) for place, name in enumerate(game.places)}
    verdicts.one_safe = not counters.meeting(space.reachable, crowded)
    verdicts.dead_transitions = dead = tuple(space.never_enabled(space.reachable))
    stopped = space.stopped()
    deadlocks = stopped & ~counters.union(
        [*map(counters.only, game.finals), *map(counters.holding, game.ends)]
    )
    verdicts.deadlock = bool(deadlocks)
    if stopped and not verdicts.deadlock:
        endless = space.reachable & ~space.moves.before_any(stopped, space.reachable)
        verdicts.livelock = space.trace_to(endless) if endless else None
    if dead or (game.rules and stopped):
        verdicts.live = False
    elif (bottom := _non_live_component(space)) is not None:
        verdicts.live = False
        verdicts.loss = _loss(space, bottom)
    else:
        verdicts.live = True
    if verdicts.deadlock:
        _add_dead_ends(space, deadlocks, verdicts)
    verdicts.clashes = find_clashes(game, dead, partial(_can_hold, space), counters.budget)


def _can_hold(space: MarkingSpace, conditions: Conditions) -> bool:
    at_least = space.counters.at_least
    sets = (
        ~at_least(place, count) if is_ban else at_least(place, count) for place, count, is_ban in conditions
    )
    return bool(space.reachable & space.counters.intersection(sets))


def _add_dead_ends(space: MarkingSpace, deadlocks: States, verdicts: NetVerdicts) -> None:
    """Only the first is worth a costly search for its trace."""
    trace: Firings | None = space.trace_to(deadlocks)
    while trace is not None:
        marking = space.game.markings_along(trace)[-1]
        verdicts.add_dead_end(marking, partial(tuple, trace))
        deadlocks &= ~space.counters.marked_like(marking)
        verdicts.has_more_dead_ends = bool(deadlocks)
        is_wanted = deadlocks and len(verdicts.dead_ends) < MOST_DEAD_ENDS
        trace = space.shortest_trace_to(deadlocks) if is_wanted else None


def _non_live_component(space: MarkingSpace) -> States | None:
    """A set of markings that reach each other and nothing else, and in which some transition never fires."""
    counters, moves = space.counters, space.moves
    seed, future, unexplored = space.initial, space.reachable, space.reachable
    while True:
        below = future & ~moves.before_any(seed, future)
        if not below:
            if space.never_enabled(future):
                return future
            below = unexplored = unexplored & ~moves.before_any(future, unexplored)
            if not unexplored:
                return None
        seed = counters.only(counters.pick(below))
        future = moves.after_any(seed)


def _loss(space: MarkingSpace, bottom: States) -> Loss:
    """The trace goes only as far as it must for the transitions to be lost."""
    lost = space.never_enabled(bottom)
    enabling = space.counters.union(firing.enabled for firing in space.firings if firing.id in lost)
    too_late = space.reachable & ~space.moves.before_any(enabling & space.reachable, space.reachable)
    return Loss(tuple(lost), space.trace_to(too_late))
