"""Work that is counted and not timed, so that searches which compete give the same answer on any machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from skillset_ls.budget import Budget

_TURN = 20_000
_STEP = 100
"""The work that is assumed between two calls of `spend`."""


class _Exhausted(Exception):
    pass


class Effort(Budget):
    """A budget that also counts work. A unit is about one look-up in a table."""

    def __init__(self, whole: Budget, on_turn: Callable[[int], None] = lambda done: None) -> None:
        """`on_turn` is told every few milliseconds how much is done. It may do other work, or raise."""
        super().__init__(whole.seconds, whole.megabytes, whole.progress)
        self.done = 0
        self._whole = whole
        self._on_turn = on_turn
        self._next_turn = 0
        self._end = float("inf")

    def spend(self) -> None:
        self.add(_STEP)

    def add(self, work: int) -> None:
        self.done += work
        if self.done >= self._next_turn:
            self._next_turn = self.done + _TURN
            self._whole.spend()
            self._on_turn(self.done)
        if self.done > self._end:
            raise _Exhausted

    @contextmanager
    def at_most(self, work: float) -> Iterator[None]:
        """Leaves the block once it has done so much work."""
        outer, self._end = self._end, min(self._end, self.done + work)
        try:
            yield
        except _Exhausted:
            if self.done > outer:
                raise
        finally:
            self._end = outer
