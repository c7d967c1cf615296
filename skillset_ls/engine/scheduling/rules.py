"""The firing rule with stopwatches: who has a core, how long time can pass, and what can fire then."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from skillset_ls.engine.scheduling.regions import Region
from skillset_ls.engine.scheduling.valuations import NEW, Carried, Guard, Valuations
from skillset_ls.engine.timed.clocks import Arrival, Clocks
from skillset_ls.petri.firing import Marking
from skillset_ls.petri.net import ANY_TIME, AT_ONCE, PetriNet

Queue = tuple[tuple[int, ...], ...]
"""The enabled CODE transitions, the most urgent first. Those in one batch are still in no order."""

NOTHING = -1
"""The transition of a move that only waits."""
MOST_EARLY_ENDS = 16
"""So many firings of a deadline's end are remembered before those of its start. More only make it safer."""


class Control(NamedTuple):
    """A state without its clocks."""

    marking: Marking
    enabled: tuple[int, ...]
    queue: Queue
    fresh: frozenset[int]
    """The priorities whose last batch was enabled at this very instant, so that more can join it."""
    ripe: frozenset[int]
    """Transitions with no upper bound that are past their lower one. They need no clock any more."""
    pending: tuple[int, ...]
    """For each deadline, how many more times its start has fired than its end."""
    is_over: bool
    """The run has met one of the net's ends."""


class Moment(NamedTuple):
    """When the next firing comes: at once, or after a wait."""

    waits: bool
    stopped: frozenset[int]
    queue: Queue
    guards: tuple[Guard, ...] = ()

    def applied(self, clocks: Valuations) -> Valuations | None:
        return clocks.waiting(self.stopped).where(self.guards) if self.waits else clocks


class Move(NamedTuple):
    moment: Moment
    transition: int
    guards: tuple[Guard, ...]
    carried: Carried
    target: Control


class Rules:
    """A transition's clock has the transition's number. The clocks of deadlines come after those."""

    def __init__(self, net: PetriNet) -> None:
        self.net = net
        self.clocks = Clocks(net)
        self.game = game = self.clocks.game
        self.intervals = intervals = self.clocks.intervals
        self.priority = {game.numbers[name]: level for name, level in net.code_priorities.items()}
        self.deadlines = [(game.numbers[each.start], game.numbers[each.end]) for each in net.deadlines]
        self.unwatched: set[int] = set()
        """The deadlines that are no longer timed, since they are missed beyond measure."""
        self.longest = max((max(each.low, each.high or 0) for each in intervals), default=0)
        self.instant = self.clocks.instant
        self.stopwatches = {
            number: [(game.numbers[arc.place], arc.weight, True) for arc in t.stopwatches]
            + [(game.numbers[place], weight, False) for place, weight in t.stopwatch_inhibitors]
            for number, t in enumerate(net.transitions)
            if t.stopwatch_arcs
        }
        self._lower = {
            t: Guard(t, False, each.low, each.excludes_low)
            for t, each in enumerate(intervals)
            if each not in (ANY_TIME, AT_ONCE)
        }
        self._upper = {
            t: Guard(t, True, each.high, each.excludes_high) for t, each in enumerate(intervals) if each.high
        }
        levels = list(self.priority.values())
        self._shared_levels = {level for level in levels if levels.count(level) > 1}
        self._waits: dict[tuple[Marking, Queue], list[Moment]] = {}
        self._arrivals: dict[tuple[Marking, int], Arrival] = {}

    def start(self, region: Region) -> tuple[Control, Valuations]:
        arrival, nothing = self.clocks.start, frozenset[int]()
        queue, fresh = self._queued((), nothing, arrival)
        pending = (0,) * len(self.deadlines)
        control = Control(*arrival[:2], queue, fresh, nothing, pending, self._is_end(arrival.marking))
        return control, Valuations({t: (0, 0, 0) for t in arrival.enabled if t in self._lower}, region)

    def deadline_clock(self, deadline: int, position: int = 0) -> int:
        """The time since a firing of its start that is not yet answered, from the oldest on."""
        return len(self.intervals) + deadline + position * len(self.deadlines)

    def due(self, control: Control, clocks: Valuations) -> list[int]:
        """The transitions that keep time from passing, whichever of these values the clocks have."""
        upper = self._upper
        return [
            t
            for t in control.enabled
            if t in self.instant or (t in upper and clocks.least(t) == upper[t].bound)
        ]

    def may_be_ready(self, transition: int, clocks: Valuations) -> bool:
        """Whether the clock of an enabled transition can be in its interval without a wait."""
        return transition not in clocks.terms or clocks.where([self._lower[transition]]) is not None

    def least_ready(self, control: Control, clocks: Valuations) -> Valuations:
        """Those of the values with which as few transitions as may be can fire at once."""
        for t in filter(clocks.terms.__contains__, control.enabled):
            unfinished = [self._upper[t]._replace(strict=True)] if t in self._upper else []
            clocks = clocks.where([self._lower[t].opposite]) or clocks.where(unfinished) or clocks
        return clocks

    def moments(self, control: Control, clocks: Valuations, is_due: bool) -> list[Moment]:
        """A wait may take no time. A moment with no wait is there only where it allows more than that."""
        waits = self._waiting(control)
        if not (is_due or control.fresh):
            finishing = (self._upper[t] for each in waits for t in each.stopped if t in self._upper)
            if all(clocks.most(guard.clock) != guard.bound for guard in finishing):
                return waits
        stopped = [moment.stopped for moment in waits]
        if not self.net.priorities:
            stopped = [frozenset.intersection(*stopped)]
        return [Moment(False, each, control.queue) for each in stopped] + ([] if is_due else waits)

    def moves(
        self, control: Control, moment: Moment, clocks: Valuations, transition: int
    ) -> Iterator[tuple[Move, Valuations]]:
        """The ways to fire an enabled transition, and the clocks as it does. `clocks` are at the moment."""
        guards = self._readiness(control, moment, transition)
        if guards is None:
            return
        for rival in self.game.rules[transition].above.intersection(control.enabled):
            if (ready := self._readiness(control, moment, rival)) == ():
                return
            guards += tuple(guard.opposite for guard in ready or ())
        if not (firing := clocks.where(guards)):
            return
        key = control.marking, transition
        if not (arrival := self._arrivals.get(key)):
            arrival = self._arrivals[key] = self.clocks.fire(control.marking, control.enabled, transition)
        kept = [t for t in arrival.enabled if t in self._lower and t not in arrival.restarted]
        queue, fresh = self._queued(moment.queue, frozenset() if moment.waits else control.fresh, arrival)
        pending, timers = self._timers(control.pending, transition)
        is_over = control.is_over or self._is_end(arrival.marking)
        ways = [(guards, firing, control.ripe.intersection(kept))]
        for t in kept:
            if t not in self._upper and t not in control.ripe:
                ways = [each for way in ways for each in self._ripening(t, *way)]
        for guards, firing, ripe in ways:
            own = [
                (t, NEW if t in arrival.restarted else t)
                for t in arrival.enabled
                if t in self._lower and t not in ripe
            ]
            target = Control(arrival.marking, arrival.enabled, queue, fresh, ripe, pending, is_over)
            yield Move(moment, transition, guards, (*own, *timers), target), firing

    def _readiness(self, control: Control, moment: Moment, t: int) -> tuple[Guard, ...] | None:
        """What lets it fire, priorities aside. A stopped clock must have reached its upper bound."""
        if t in self.instant:
            return ()
        if t not in moment.stopped:
            return (self._lower[t],) if t in self._lower and t not in control.ripe else ()
        return (Guard(t, False, self._upper[t].bound),) if t in self._upper and not moment.waits else None

    def _ripening(
        self, t: int, guards: tuple[Guard, ...], clocks: Valuations, ripe: frozenset[int]
    ) -> Iterator[tuple[tuple[Guard, ...], Valuations, frozenset[int]]]:
        """Drops a clock that has no upper bound before it grows without end."""
        guard, most = self._lower[t], clocks.most(t)
        ready = clocks.where([guard])
        if ready is not clocks and most is not None and most <= guard.bound + self.longest:
            yield guards, clocks, ripe
            return
        if ready:
            yield (*guards, guard), ready, ripe | {t}
        if early := clocks.where([guard.opposite]):
            yield (*guards, guard.opposite), early, ripe

    def _waiting(self, control: Control) -> list[Moment]:
        """One for each way to share out the cores."""
        key = marking, queue = control.marking, control.queue
        if key not in self._waits:
            suspended = frozenset(
                t
                for t in control.enabled
                if any((marking[place] >= n) != needed for place, n, needed in self.stopwatches.get(t, ()))
            )
            bounds = [self._upper[t] for t in control.enabled if t in self._upper]
            self._waits[key] = [
                Moment(
                    True,
                    stopped := suspended.union(*behind),
                    ahead + behind,
                    tuple([g._replace(strict=True) if g.clock in stopped else g for g in bounds]),
                )
                for ahead, behind in _dispatches(queue, suspended, self.net.cores)
            ]
        return self._waits[key]

    def _queued(self, queue: Queue, fresh: frozenset[int], arrival: Arrival) -> tuple[Queue, frozenset[int]]:
        priority = self.priority
        staying = set(arrival.enabled) - arrival.restarted
        joining = [t for t in arrival.restarted if t in priority]
        if not joining and all(map(staying.issuperset, queue)):
            return queue, fresh
        batches = [(priority[batch[0]], [t for t in batch if t in staying]) for batch in queue]
        open_batches = {level: batch for level, batch in batches if level in fresh}
        for t in joining:
            if priority[t] not in open_batches:
                batches.append((priority[t], open_batches.setdefault(priority[t], [])))
            open_batches[priority[t]].append(t)
        batches.sort(key=lambda each: -each[0])
        fresh = frozenset(level for level in self._shared_levels if open_batches.get(level))
        return tuple([tuple(sorted(batch)) for _, batch in batches if batch]), fresh

    def _timers(self, before: tuple[int, ...], fired: int) -> tuple[tuple[int, ...], list[tuple[int, int]]]:
        pending, carried = [], []
        for deadline, ((start, end), count) in enumerate(zip(self.deadlines, before, strict=True)):
            ends = fired == end
            after = 0 if deadline in self.unwatched else count + (fired == start) - ends
            pending.append(max(after, -MOST_EARLY_ENDS))
            for position in range(after):
                source = self.deadline_clock(deadline, position + ends) if position + ends < count else NEW
                carried.append((self.deadline_clock(deadline, position), source))
        return tuple(pending), carried

    def _is_end(self, marking: Marking) -> bool:
        return any(all(marking[place] == tokens for place, tokens in end) for end in self.game.ends)


def _dispatches(queue: Queue, suspended: frozenset[int], cores: int) -> Iterator[tuple[Queue, Queue]]:
    """The queue cut where the cores run out. A batch is put in order only as far as that needs."""
    for index, batch in enumerate(queue):
        active = [t for t in batch if t not in suspended]
        if len(active) <= cores and cores:
            cores -= len(active)
            continue
        if not cores:
            yield queue[:index], queue[index:]
            return
        for size in range(cores, cores + len(batch) - len(active) + 1):
            for first in combinations(batch, size):
                if len(set(first) - suspended) == cores:
                    yield (
                        (*queue[:index], first),
                        (tuple(t for t in batch if t not in first), *queue[index + 1 :]),
                    )
        return
    yield queue, ()
