"""Times the deadlines during a search. A delay counts once a run is known to have it."""

from dataclasses import dataclass, field

from skillset_ls.engine.scheduling.graph import ScheduleGraph, StateClass
from skillset_ls.engine.scheduling.regions import Number
from skillset_ls.engine.scheduling.rules import MOST_EARLY_ENDS, Move
from skillset_ls.engine.scheduling.runs import timed_run
from skillset_ls.engine.scheduling.valuations import Guard, Valuations
from skillset_ls.engine.verdicts import DeadlineVerdict, TimedStep

_MOST_PENDING, _MOST_PENDING_IF_MISSED = 200, 4
"""A deadline is not timed any more once so many of its starts await their ends."""


@dataclass(slots=True)
class Delays:
    """What all searches so far have found out about one deadline."""

    within: int
    shown: Number = 0
    """Some run has this delay, or comes as close to it as one likes."""
    bound: Number | None = None
    """No run has a longer delay."""
    miss: list[Move] = field(default_factory=list)

    @property
    def met(self) -> bool | None:
        return False if self.miss else True if self.bound is not None and self.bound <= self.within else None


class DeadlineWatch:
    def __init__(self, graph: ScheduleGraph, index: int, delays: Delays) -> None:
        self._graph = graph
        self._index = index
        self._delays = delays
        self._start, self._end = graph.rules.deadlines[index]
        self._clock = graph.rules.deadline_clock(index)
        self._horizon = 4 * (delays.within + graph.rules.longest)
        """A delay past this may grow for ever, and the search with it."""
        self._ends: list[tuple[Number, StateClass, Move]] = []
        self._has_forgotten = False

    def see(self, state: StateClass, move: Move, clocks: Valuations) -> None:
        """`clocks` are those at the move, which may be only a wait."""
        pending, unwatched = state.control.pending[self._index], self._graph.rules.unwatched
        self._has_forgotten |= pending == -MOST_EARLY_ENDS
        if pending <= 0 or self._index in unwatched:
            return
        delays, most = self._delays, clocks.most(self._clock)
        if move.transition == self._end and most is not None:
            if delays.shown < most <= delays.within and clocks.region.is_exact:
                self._show(state, move)
            if most > delays.shown:
                self._ends.append((most, state, move))
        elif (most is None or most > delays.within) and not delays.miss:
            self._show(state, move)
        most_pending = _MOST_PENDING_IF_MISSED if delays.miss else _MOST_PENDING
        if most is None or most > self._horizon or pending > most_pending:
            unwatched.add(self._index)

    def conclude(self, *, is_finished: bool) -> None:
        delays = self._delays
        if is_finished and self._index not in self._graph.rules.unwatched:
            delays.bound = max([delays.shown, *(most for most, _, _ in self._ends)])
            self.show_longest()
        else:
            # With no worst case to show, the first late end tells more than a run that is cut short.
            for most, state, move in self._ends:
                if most > delays.within >= delays.shown:
                    self._show(state, move)

    def show_longest(self) -> None:
        for most, state, move in sorted(self._ends, key=lambda each: -each[0]):
            if most > self._delays.shown:
                self._show(state, move)

    def verdict(self, *, with_run: bool) -> DeadlineVerdict:
        delays = self._delays
        miss: list[TimedStep] = []
        if delays.miss and with_run:
            miss = timed_run(self._graph.rules, delays.miss, Guard(self._clock, False, delays.within, True))
        # If time stops before the late end comes, the ends that do come say nothing of the worst delay.
        worst = None if delays.miss and (delays.bound or 0) <= delays.within else delays.bound
        return DeadlineVerdict(delays.met, worst, delays.shown, tuple(miss))

    def _show(self, state: StateClass, move: Move) -> None:
        clocks, delays = self._graph.really(state, move), self._delays
        if not clocks or (self._has_forgotten and not self._is_counted_right(state)):
            return
        most = clocks.most(self._clock)
        if move.transition == self._end and most is not None:
            if most <= delays.shown:
                return
            delays.shown = most
        if most is None or most > delays.within:
            delays.miss = [*state.path(), move]

    def _is_counted_right(self, state: StateClass) -> bool:
        fired = [move.transition for move in state.path()]
        return fired.count(self._start) - fired.count(self._end) == state.control.pending[self._index]
