"""Lets the explicit and the symbolic search share the work, so that a net costs about twice the better one.

The symbolic search leads. Every few milliseconds it pauses, until the explicit one has done as much. In a
net with large counts, a search with binary counters gets turns too.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import proxy

from skillset_ls.budget import Budget, LimitReached, memory_limit
from skillset_ls.engine.effort import Effort
from skillset_ls.engine.explicit.listing import Listing
from skillset_ls.engine.explicit.markings import ListedSpace
from skillset_ls.engine.explicit.pumps import Unbounded, nearby_pump, pump_within
from skillset_ls.engine.explicit.random_runs import token_guesses
from skillset_ls.engine.garbage_collector import without_cycle_collection
from skillset_ls.engine.markings.space import MarkingSpace
from skillset_ls.engine.symbolic.markings.race import MOST_PLACES, race_orders
from skillset_ls.engine.symbolic.markings.space import DiagramSpace
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.invariants.bounds import place_bounds

if TYPE_CHECKING:
    from skillset_ls.engine.symbolic.counters.search import CounterSearch

Answer = TypeVar("Answer")

_HEAD_START = 200_000
"""The work of the explicit search before any diagram is built. It settles most nets that people draw."""
_COUNTING_HEAD_START = 500_000
_FIRST_PUMP_SEARCH = 200
_MOST_BOUNDS_WORK = 1_000_000
_MEMORY_CHECK_WORK = 2_000_000
_MEMORY_SHARE = 0.85
_LARGE_COUNT = 100
_HUGE_COUNT = 1000
"""Binary counters get a share of the work from a large count on. It grows to an equal one at a huge count."""


class _AllListed(Exception):
    pass


class _AllCounted(Exception):
    pass


class Markings:
    """The markings of one net. What has been found is kept from one question to the next."""

    def __init__(self, game: TokenGame, budget: Budget) -> None:
        self.game = game
        self.listing = Listing(game, budget)
        # With no cycle, the diagrams are freed as soon as this object is.
        weak_self: Markings = proxy(self)
        self.effort = Effort(budget, lambda done: weak_self._take_turn(done))
        self.budget = budget
        self.on_turn: Callable[[int], None] = lambda done: None
        """Other work that goes on beside the searches."""
        self._counting_effort = Effort(budget, lambda done: weak_self._list_and_walk(done))
        self._counting: CounterSearch | None = None
        self._counting_share = 0.0
        self._next_memory_check = _MEMORY_CHECK_WORK

    def ask(self, question: Callable[[MarkingSpace[Any]], Answer]) -> Answer:
        """The question may be broken off on diagrams, and be asked anew of the list. Its sets last no longer.

        Raises `Unbounded`, or another `LimitReached`.
        """
        return self.race(lambda: question(self.diagrams), question)

    @without_cycle_collection()
    def race(self, symbolic: Callable[[], Answer], question: Callable[[MarkingSpace[Any]], Answer]) -> Answer:
        """`symbolic` must spend `effort`, which is what gives the other searches their turns."""
        if not self._is_small and not self.listing.is_finished:
            try:
                return self._on_diagrams(symbolic, question)
            except _AllListed:
                pass
            except Unbounded:
                raise
            except (LimitReached, MemoryError) as limit:
                # Diagrams may have met a limit of their own. If the time is up, the listing says so at once.
                if not self.listing.advance(float("inf")):
                    is_memory = isinstance(limit, MemoryError)
                    raise LimitReached(memory_limit(self.budget.megabytes) if is_memory else limit) from None
        return question(ListedSpace(self.game, self.listing.graph))

    def _on_diagrams(
        self, symbolic: Callable[[], Answer], question: Callable[[MarkingSpace[Any]], Answer]
    ) -> Answer:
        while not (space := self._counting and self._counting.space):
            with suppress(_AllCounted):
                return symbolic()
        self.listing.expect(space.count(space.reachable))
        return question(space)

    @cached_property
    def bounds(self) -> dict[int, int]:
        """The most tokens in those places for which the net's structure gives a bound."""
        bounds: dict[int, int] = {}
        with self.effort.at_most(_MOST_BOUNDS_WORK):
            for place, bound in place_bounds(self.game, self.effort):
                bounds[place] = min(bound, bounds.get(place, bound))
        return bounds

    @cached_property
    def diagrams(self) -> DiagramSpace:
        """A place without a known bound gets a cap, which grows whenever it proves too low."""
        game, effort = self.game, self.effort
        free = set(range(len(game.places))).difference(self.bounds, game.capped)
        guesses = token_guesses(game, effort) if free else []
        caps = {place: 2 * guesses[place] + 2 for place in free}
        while overflowing := (space := self.diagrams_of(game, caps)).overflowing():
            transition, markings = overflowing[min(overflowing)]
            if pump := pump_within(game, (*space.trace_to(markings), game.transitions[transition]), effort):
                raise Unbounded(pump)
            caps |= {place: 4 * caps[place] + 3 for place in overflowing}
        self._counting = None
        return space

    def diagrams_of(self, game: TokenGame, caps: dict[int, int]) -> DiagramSpace:
        """Of this net, or of one that has no more markings."""
        if len(game.places) > MOST_PLACES:
            raise LimitReached(f"the size limit of {MOST_PLACES:,} places")
        self._start_counting()
        return race_orders(game, caps, self.effort, self.listing.expect)

    @cached_property
    def _is_small(self) -> bool:
        if pump := nearby_pump(self.game, _FIRST_PUMP_SEARCH, self.budget):
            raise Unbounded(pump)
        return self.listing.advance(_HEAD_START)

    def _start_counting(self) -> None:
        game = self.game
        bans = (count for rule in game.rules for place, count in rule.bans if place not in self.bounds)
        gains = (gain for rule in game.rules for place, gain in rule.changes if place not in self.bounds)
        most = max(chain(game.initial, self.bounds.values(), bans, gains), default=0)
        if most >= _LARGE_COUNT and not self._counting:
            # Only such a net pays for this import.
            from skillset_ls.engine.symbolic.counters.search import CounterSearch

            self._counting = CounterSearch(game, self.bounds, self._counting_effort)
            self._counting_share = min(most, _HUGE_COUNT) / _HUGE_COUNT
            self._take_turn(self.effort.done)

    def _take_turn(self, done: int) -> None:
        if self._counting and self._counting.advance(self._counting_share * (done + _COUNTING_HEAD_START)):
            raise _AllCounted
        self._list_and_walk(done)

    def _list_and_walk(self, done: int) -> None:
        if self.listing.advance(done):
            raise _AllListed
        self.on_turn(done)
        if done > self._next_memory_check:
            self._next_memory_check = done + _MEMORY_CHECK_WORK
            self.budget.check_memory(_MEMORY_SHARE)
