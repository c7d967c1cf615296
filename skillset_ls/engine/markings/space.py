"""The reachable markings of a net as sets, with their images. Every verdict is written against this."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Generic, NamedTuple, Protocol, TypeVar

from skillset_ls.backports import Self
from skillset_ls.budget import Budget
from skillset_ls.petri.firing import Firings, Marking, TokenGame


class MarkingSet(Protocol):
    """Works like a frozenset: `&`, `|`, `-` and `==`, and it is false when empty."""

    def __and__(self, other: Self, /) -> Self: ...

    def __or__(self, other: Self, /) -> Self: ...

    def __sub__(self, other: Self, /) -> Self: ...


Set = TypeVar("Set", bound=MarkingSet)
Ranges = Mapping[int, tuple[int, float]]
"""For some places, the fewest and the most tokens."""
Transitions = frozenset[int] | None
"""None stands for all. Those that are left out do not fire, but still hold back those of lower priority."""


class Run(NamedTuple):
    start: Marking
    firings: Firings


class MarkingSpace(ABC, Generic[Set]):
    """Every set holds reachable markings only. Any method may raise `LimitReached`."""

    game: TokenGame
    budget: Budget
    nothing: Set
    initial: Set
    reachable: Set

    @abstractmethod
    def count(self, markings: Set) -> int: ...

    @abstractmethod
    def most_tokens(self) -> int:
        """The most that any one place ever holds."""

    @abstractmethod
    def pick(self, markings: Set) -> Marking:
        """Some member of a set that is not empty."""

    @abstractmethod
    def only(self, marking: Marking) -> Set:
        """The set is empty if the marking cannot be reached."""

    @abstractmethod
    def having(self, markings: Set, ranges: Ranges) -> Set: ...

    @abstractmethod
    def enabling(self, markings: Set, transitions: Transitions) -> Set:
        """The members in which one of these transitions can fire."""

    @abstractmethod
    def firing_in(self, markings: Set) -> set[int]:
        """The transitions that can fire in some member."""

    @abstractmethod
    def stopped(self) -> Set:
        """Where nothing can fire."""

    @abstractmethod
    def after(self, markings: Set, by: Transitions = None) -> Set:
        """The markings one firing later, even if that firing changes nothing."""

    @abstractmethod
    def before(self, markings: Set, by: Transitions = None) -> Set: ...

    @abstractmethod
    def after_any(self, markings: Set, within: Set | None = None, by: Transitions = None) -> Set:
        """The set itself, and what it leads to by firings that each end `within`."""

    @abstractmethod
    def before_any(self, markings: Set, within: Set | None = None, by: Transitions = None) -> Set:
        """The set itself, and what leads to it by firings that each start `within`."""

    @abstractmethod
    def run(self, sources: Set, target: Set, within: Set | None = None, by: Transitions = None) -> Run:
        """A shortest one, unless that takes too long to find. `after_any` must meet the target."""

    def trace_to(self, target: Set) -> Firings:
        return self.run(self.initial, target).firings

    def union(self, sets: Iterable[Set]) -> Set:
        whole = self.nothing
        for each in sets:
            whole |= each
        return whole
