"""A net's markings with binary counters. Firings repeat by doubling, so a count costs only its digits."""

import math
from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, reduce
from itertools import count, islice

from skillset_ls.budget import LimitReached
from skillset_ls.engine.effort import Effort
from skillset_ls.engine.explicit.search import Search
from skillset_ls.engine.markings.space import MarkingSpace, Ranges, Run, Transitions
from skillset_ls.engine.symbolic.counters.encoding import Burst, Counters, Layout, Leap
from skillset_ls.engine.symbolic.markings.steps import ranges_of
from skillset_ls.engine.symbolic.states import States
from skillset_ls.petri.firing import Marking, TokenGame

LARGE_BITS = 6
"""From this width on, a place is taken for a counter, and not for a part of the control flow."""
_MOST_FIRINGS = 1 << 20
_MOST_RING_WORK = 1_000_000
_SWEEPS_WITHOUT_LOOPS = 3
_LOOP_SEARCH = 300
_NEW_LOOPS = 3

Stage = tuple[Burst, States]
"""A set on the way to a closure, with the firings that made it of the one before."""


class CounterSpace(MarkingSpace[States]):
    """`reachable` is the whole truth once `explore` has ended, if nothing is `overflowing`."""

    def __init__(self, game: TokenGame, layout: Layout, widths: Sequence[int], effort: Effort) -> None:
        self.game = game
        self.budget = self._effort = effort
        self._counters = counters = Counters(layout, widths, effort)
        self._small = [place for place, width in enumerate(widths) if width < LARGE_BITS]
        self.nothing = counters.nothing
        self.reachable = self.initial = counters.only(game.initial)
        allowed = [counters.charge(counters.within(ranges_of(rule))) for rule in game.rules]
        outranked = cache(lambda above: counters.union(allowed[other] for other in sorted(above)))
        self._enabled = [allowed[t] - outranked(rule.above) for t, rule in enumerate(game.rules)]
        self._leaps = []
        for transition, rule in enumerate(game.rules):
            room = counters.within({p: (0, counters.capacity(p) - gain) for p, gain in rule.changes})
            guard = counters.charge(self._enabled[transition] & room)
            self._leaps.append(Leap(counters, guard, Burst((transition,), 1, rule.changes)))
        self._loops: list[tuple[int, ...]] = []
        self._ring_work = 0

    def explore(self) -> Iterator[None]:
        """Pauses after every image."""
        for _, found in self._stages(self.initial, None, None):
            self.reachable = found
            yield

    @property
    def is_swollen(self) -> bool:
        return self._counters.is_swollen

    def overflowing(self) -> set[int]:
        """The places whose counters are too narrow."""
        return {
            place
            for enabled, leap in zip(self._enabled, self._leaps, strict=True)
            if (full := self._counters.charge(self.reachable) & (enabled - leap.guard))
            for place, gain in leap.burst.changes
            if self.having(full, {place: (self._counters.capacity(place) - gain + 1, math.inf)})
        }

    def count(self, markings: States) -> int:
        return self._counters.count(markings)

    def most_tokens(self) -> int:
        return self._peak

    @cached_property
    def _peak(self) -> int:
        peak = 0
        for place in range(len(self.game.places)):
            beyond = self._counters.capacity(place) + 1
            while peak + 1 < beyond:
                middle = (peak + beyond) // 2
                is_met = self.having(self.reachable, {place: (middle, math.inf)})
                peak, beyond = (middle, beyond) if is_met else (peak, middle)
        return peak

    def pick(self, markings: States) -> Marking:
        return self._counters.pick(markings, at_random=True)

    def only(self, marking: Marking) -> States:
        return self._counters.charge(self._counters.only(marking)) & self.reachable

    def having(self, markings: States, ranges: Ranges) -> States:
        return self._counters.charge(markings) & self._counters.within(ranges)

    def enabling(self, markings: States, transitions: Transitions) -> States:
        return markings - self._disabling(markings, transitions)

    def firing_in(self, markings: States) -> set[int]:
        return {t for t, enabled in enumerate(self._enabled) if self._counters.charge(markings) & enabled}

    def stopped(self) -> States:
        return self._disabling(self.reachable, None)

    def after(self, markings: States, by: Transitions = None) -> States:
        return self.union(self._leaps[t].after(markings) for t in self._chosen(by))

    def before(self, markings: States, by: Transitions = None) -> States:
        return self.union(self._leaps[t].before(markings) for t in self._chosen(by)) & self.reachable

    def after_any(self, markings: States, within: States | None = None, by: Transitions = None) -> States:
        return _last(markings, self._stages(markings, within, by))

    def before_any(self, markings: States, within: States | None = None, by: Transitions = None) -> States:
        return _last(markings, self._stages(markings, within, by, backward=True))

    def run(
        self, sources: States, target: States, within: States | None = None, by: Transitions = None
    ) -> Run:
        counters, before = self._counters, self._effort.done
        stages = None
        with self._effort.at_most(_MOST_RING_WORK - self._ring_work):
            stages = _until(sources, self._rings(sources, within, by), target)
        self._ring_work += self._effort.done - before
        if stages is None:
            stages = _until(sources, self._stages(sources, within, by), target)
        sets = [sources, *(markings for _, markings in stages)]
        marking, bursts = self._nearest(sets[-1] & target, counters.pick(sources)), []
        # Each set holds the one before, so the first that holds a marking tells how it was found.
        while first := bisect_left(sets, True, key=lambda markings: counters.holds(markings, marking)):
            bursts.append(burst := stages[first - 1][0])
            changes = dict(burst.changes)
            marking = tuple(tokens - changes.get(place, 0) for place, tokens in enumerate(marking))
        if sum(len(path) * times for path, times, _ in bursts) > _MOST_FIRINGS:
            raise LimitReached(f"the limit of {_MOST_FIRINGS:,} firings in a trace")
        return Run(marking, self.game.named(t for path, times, _ in reversed(bursts) for t in path * times))

    def _nearest(self, markings: States, start: Marking) -> Marking:
        """A member whose counters are each as near to those of `start` as the earlier ones allow."""
        for place in sorted(set(range(len(start))).difference(self._small)):
            too_near, far = -1, self._counters.capacity(place)
            while too_near + 1 < far:
                middle = (too_near + far) // 2
                near = self.having(markings, {place: (start[place] - middle, start[place] + middle)})
                too_near, far, markings = (too_near, middle, near) if near else (middle, far, markings)
        return self._counters.pick(markings)

    def _rings(self, sources: States, within: States | None, by: Transitions) -> Iterator[Stage]:
        """Breadth first."""
        found, ring = sources, sources
        while ring:
            known = found
            for transition in self._chosen(by):
                leap = self._leaps[transition]
                found |= leap.after(ring) if within is None else leap.after(ring) & within
                yield leap.burst, found
            ring = found - known

    def _stages(
        self, found: States, within: States | None, by: Transitions, *, backward: bool = False
    ) -> Iterator[Stage]:
        """Leaps of 1, 2, 4 and so on add up to any number. Once one adds nothing, nor would a longer one."""
        singles = {t: self._leaps[t] for t in self._chosen(by)}
        if within is not None and within != self.reachable:
            singles = {t: leap.inside(within | found) for t, leap in singles.items()}
        leaps: dict[tuple[int, ...], Leap]
        leaps = {(t,): leap for t, leap in singles.items() if leap.burst.changes and leap.guard}
        for sweep in count(1):
            for path in self._loops:
                if path not in leaps and singles.keys() >= set(path):
                    leaps[path] = reduce(Leap.then, map(singles.__getitem__, path))
            known = found
            for leap in list(leaps.values())[:: -1 if backward else 1]:
                while leap.guard:
                    image = leap.before(found) & self.reachable if backward else leap.after(found)
                    previous, found = found, found | image
                    yield leap.burst, found
                    if found == previous:
                        break
                    leap = leap.doubled
            if found == known:
                return
            if sweep > _SWEEPS_WITHOUT_LOOPS and math.isqrt(sweep) ** 2 == sweep:
                self._learn_loops(self.pick(found - known), by)

    def _learn_loops(self, start: Marking, by: Transitions) -> None:
        """Finds firings that change only counters, such as a producer's round. They can be doubled too."""

        def successors(marking: Marking) -> Iterable[tuple[int, Marking]]:
            return (move for move in self.game.successors(marking) if by is None or move[0] in by)

        search = Search([start], successors, self._effort)
        ends = islice(search.explore(), 1, _LOOP_SEARCH)
        paths = (search.path_to(n) for n in ends if all(search.states[n][p] == start[p] for p in self._small))
        news = (path for path in paths if self._is_new_loop(path))
        for path in islice(news, _NEW_LOOPS):
            self._loops.append(path)

    def _is_new_loop(self, path: tuple[int, ...]) -> bool:
        """One that repeats a single transition, or that holds a known loop, would add little."""
        return len(set(path)) > 1 and not any(set(loop) <= set(path) for loop in self._loops)

    def _disabling(self, markings: States, transitions: Transitions) -> States:
        for transition in self._chosen(transitions):
            markings = self._counters.charge(markings) - self._enabled[transition]
        return markings

    def _chosen(self, by: Transitions) -> Sequence[int]:
        return range(len(self._leaps)) if by is None else sorted(by)


def _last(start: States, stages: Iterable[Stage]) -> States:
    last = deque(stages, maxlen=1)
    return last[0][1] if last else start


def _until(start: States, stages: Iterator[Stage], target: States) -> list[Stage]:
    taken = []
    while not start & target:
        taken.append(stage := next(stages))
        _, start = stage
    return taken
