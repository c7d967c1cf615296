"""The graph of state classes. A class that lies within another is not followed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from skillset_ls.budget import Budget
from skillset_ls.engine.explicit.pumps import pump_ending
from skillset_ls.engine.explicit.search import StateGraph
from skillset_ls.engine.scheduling.polyhedra import Polyhedron
from skillset_ls.engine.scheduling.regions import Number
from skillset_ls.engine.scheduling.rules import NOTHING, Control, Move, Rules
from skillset_ls.engine.scheduling.stubborn import StubbornSets
from skillset_ls.engine.scheduling.valuations import Valuations
from skillset_ls.engine.timed.time_stops import on_instant_loops, time_stop
from skillset_ls.engine.verdicts import Pump, TimeStop
from skillset_ls.graphs import has_cycle


@dataclass(eq=False, slots=True)
class StateClass:
    """Some states right after a firing."""

    control: Control
    clocks: Valuations
    parent: "StateClass | None" = None
    move: Move | None = None
    cover: "StateClass | None" = None
    """A class that was found later, and includes this one."""

    def path(self) -> list[Move]:
        moves, here = [], self
        while here.parent and here.move:
            moves.append(here.move)
            here = here.parent
        return moves[::-1]


Watcher = Callable[[StateClass, Move, Valuations], None]
"""Is told of each wait and of each firing, with the clocks at that time."""


class ScheduleGraph(StateGraph[StateClass]):
    """Every run is a path of the graph, up to the order of simultaneous firings. Not every path is a run."""

    def __init__(
        self,
        rules: Rules,
        start: tuple[Control, Valuations],
        stubborn: StubbornSets | None,
        watcher: Watcher,
        budget: Budget,
        *,
        counts_steps: bool = False,
    ) -> None:
        """With `counts_steps`, every edge is a firing. Otherwise one may lead to a class's cover."""
        self.rules = rules
        self.covering = len(rules.intervals)
        """The action of an edge to a cover."""
        self.is_sure = bytearray()
        """For each edge, whether every state of its source can take it."""
        self.pruned: set[int] = set()
        """The classes in which firings were put off."""
        self._stubborn = stubborn
        self._watcher = watcher
        self._counts_steps = counts_steps
        self._classes: dict[Control, dict[tuple[int, ...], dict[tuple[Number, ...], list[StateClass]]]] = {}
        first = self._class_of(StateClass(*start))
        self._exact: dict[StateClass, Valuations | None] = {first: rules.start(Polyhedron())[1]}
        super().__init__([first], self._successors, budget)

    def is_real(self, state: StateClass) -> bool:
        """Whether some run follows the class's path."""
        return state.clocks.region.is_exact or self.exactly(state) is not None

    def exactly(self, state: StateClass) -> Valuations | None:
        """The clock values that the runs along the class's path end in."""
        if state.clocks.region.is_exact:
            return state.clocks
        line = []
        while state not in self._exact and state.parent and state.move:
            line.append((state, state.move))
            state = state.parent
        clocks = self._exact[state]
        for state, move in reversed(line):
            self.budget.spend()
            firing = clocks and at_firing(clocks, move)
            clocks = self._exact[state] = firing and firing.after(move.carried)
        return clocks

    def really(self, state: StateClass, move: Move) -> Valuations | None:
        """The clocks at a move from the class, in the runs along its path."""
        clocks = self.exactly(state)
        return clocks and at_firing(clocks, move)

    def pump_ending_at(self, end: int) -> Pump | None:
        """A loop repeats for ever if it loses no clock value, and extra tokens change no clock along it."""
        line, path = [self.states[each] for each in self.lineage(end)], self.path_to(end)
        rules, last = self.rules, line[-1].control
        own = tuple((clock, clock) for clock in line[-1].clocks.terms if clock < len(rules.intervals))
        watched = {place for arcs in rules.stopwatches.values() for place, _, _ in arcs}

        def comes_back(start: StateClass) -> bool:
            first = start.control._replace(marking=last.marking, pending=last.pending)
            if first != last or not (before := self.exactly(start)) or not (after := self.exactly(line[-1])):
                return False
            return after.after(own).includes(before.after(own))

        def keeps_clocks(step: int, growing: set[int]) -> bool:
            before, after = line[step].control, line[step + 1].control
            running, everything = set(before.enabled).intersection(after.enabled), [True] * self.covering
            return watched.isdisjoint(growing) and rules.clocks.ignore_growth(
                before.marking, path[step], running, growing, everything
            )

        starts = (step for step in reversed(range(len(path))) if comes_back(line[step]))
        return pump_ending(rules.game, [each.control.marking for each in line], path, starts, keeps_clocks)

    def time_stop(self) -> TimeStop | None:
        """If only some states of a class can leave a `[0,0]` loop, the others are tried alone."""
        rules = self.rules
        if found := time_stop(self, rules.clocks, _enabled, self.is_real):
            return found
        for number in on_instant_loops(self, rules.clocks, _enabled):
            state = self.states[number]
            if state.clocks.is_point or not (clocks := self.exactly(state)):
                continue
            clocks = rules.least_ready(state.control, clocks).after(tuple((c, c) for c in clocks.terms))
            part = ScheduleGraph(rules, (state.control, clocks), None, lambda *_: None, self.budget)
            is_stuck = all(not rules.instant.isdisjoint(_enabled(part.states[n])) for n in part.explore())
            if is_stuck and (found := time_stop(part, rules.clocks, _enabled)):
                return found._replace(prefix=rules.game.named(self.path_to(number)) + found.prefix)
        return None

    def has_instant_loop(self) -> bool:
        return bool(on_instant_loops(self, self.rules.clocks, _enabled))

    def puts_off_for_ever(self) -> bool:
        """Whether a loop goes only through classes that put firings off, which may then never be made."""
        left = self.pruned.union(self.enabling(frozenset([self.covering])))
        return has_cycle({n: {self.targets[edge] for edge in self.edges_from(n)} for n in left})

    def _successors(self, state: StateClass) -> Iterator[tuple[int, StateClass]]:
        if state.cover and not self._counts_steps:
            self.is_sure.append(True)
            yield self.covering, state.cover
            return
        rules, control, clocks = self.rules, state.control, state.clocks
        due = rules.due(control, clocks)
        for moment in rules.moments(control, clocks, bool(due)):
            if not (then := moment.applied(clocks)):
                continue
            transitions = list(control.enabled)
            if moment.waits:
                self._watcher(state, Move(moment, NOTHING, (), (), control), then)
            elif due and self._stubborn:
                transitions, is_pruned = self._stubborn.choose(control, clocks, due, moment.stopped)
                if is_pruned:
                    self.pruned.add(self.numbers[state])
            for transition in transitions:
                for move, firing in rules.moves(control, moment, then, transition):
                    self._watcher(state, move, firing)
                    self.is_sure.append(clocks.is_point or firing is clocks)
                    target = StateClass(move.target, firing.after(move.carried), state, move)
                    yield transition, self._class_of(target)

    def _class_of(self, new: StateClass) -> StateClass:
        """A known class that includes the new one, or else the new one."""
        shapes, clocks = self._classes.setdefault(new.control, {}), new.clocks
        terms, region = clocks.terms.values(), clocks.region
        shape, offsets = tuple([term[0] for term in terms]), tuple([term[2] for term in terms])
        alike = shapes.setdefault(shape, {}).setdefault(offsets, [])
        for known in reversed(alike):
            if known.clocks.region.includes(region):
                return known
        for other, by_offsets in shapes.items():
            if other != shape and (seen := clocks.seen_as(other)):
                for known in reversed(by_offsets.get(seen[0], ())):
                    if known.clocks.region.includes(region, seen[1]):
                        return known
        for known in alike:
            if region.includes(known.clocks.region):
                known.cover = new
        alike[:] = [*(known for known in alike if not known.cover), new]
        return new


def _enabled(state: StateClass) -> tuple[int, ...]:
    return state.control.enabled


def at_firing(clocks: Valuations, move: Move) -> Valuations | None:
    then = move.moment.applied(clocks)
    return then and then.where(move.guards)
