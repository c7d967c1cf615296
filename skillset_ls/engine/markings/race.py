"""Lets the explicit and the symbolic search share the work, so that a net costs about twice the better one.

The symbolic search leads. Every few milliseconds it pauses, until the explicit one has done as much.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar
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

Answer = TypeVar("Answer")

_HEAD_START = 200_000
"""The work of the explicit search before any diagram is built. It settles most nets that people draw."""
_FIRST_PUMP_SEARCH = 200
_MOST_BOUNDS_WORK = 1_000_000
_MEMORY_CHECK_WORK = 2_000_000
_MEMORY_SHARE = 0.85


class _AllListed(Exception):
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
        self._next_memory_check = _MEMORY_CHECK_WORK

    def ask(self, question: Callable[[MarkingSpace[Any]], Answer]) -> Answer:
        """The question may be broken off on diagrams, and be asked anew of the list. Its sets last no longer.

        Raises `Unbounded`, or another `LimitReached`.
        """
        return self.race(lambda: question(self.diagrams), question)

    @without_cycle_collection()
    def race(self, symbolic: Callable[[], Answer], explicit: Callable[[ListedSpace], Answer]) -> Answer:
        """`symbolic` must spend `effort`, which is what gives the explicit search its turns."""
        if not self._is_small and not self.listing.is_finished:
            try:
                return symbolic()
            except _AllListed:
                pass
            except Unbounded:
                raise
            except (LimitReached, MemoryError) as limit:
                # Diagrams may have met a limit of their own. If the time is up, the listing says so at once.
                if not self.listing.advance(float("inf")):
                    is_memory = isinstance(limit, MemoryError)
                    raise LimitReached(memory_limit(self.budget.megabytes) if is_memory else limit) from None
        return explicit(ListedSpace(self.game, self.listing.graph))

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
        return space

    def diagrams_of(self, game: TokenGame, caps: dict[int, int]) -> DiagramSpace:
        """Of this net, or of one that has no more markings."""
        if len(game.places) > MOST_PLACES:
            raise LimitReached(f"the size limit of {MOST_PLACES:,} places")
        return race_orders(game, caps, self.effort, self.listing.expect)

    @cached_property
    def _is_small(self) -> bool:
        if pump := nearby_pump(self.game, _FIRST_PUMP_SEARCH, self.budget):
            raise Unbounded(pump)
        return self.listing.advance(_HEAD_START)

    def _take_turn(self, done: int) -> None:
        if self.listing.advance(done):
            raise _AllListed
        self.on_turn(done)
        if done > self._next_memory_check:
            self._next_memory_check = done + _MEMORY_CHECK_WORK
            self.budget.check_memory(_MEMORY_SHARE)
