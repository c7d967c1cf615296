"""Splits a net among its sequential processes, for the decentralized style."""

from collections.abc import Iterator
from typing import NamedTuple

from networkx.utils import UnionFind

from skillset_ls.budget import Budget
from skillset_ls.codegen.program import Program, Unimplementable, arcs_by_kind
from skillset_ls.graphs import reachable
from skillset_ls.petri.invariants.places import place_invariants
from skillset_ls.petri.invariants.processes import Process, cover
from skillset_ls.petri.net import Transition
from skillset_ls.text.english import listed, quoted

_ALTERNATIVE = "The centralized style can play this net."


class Move(NamedTuple):
    transition: Transition
    target: str


class Machine(NamedTuple):
    """A sequential process as a state machine. A state is the place that holds its token."""

    number: int
    label: str
    """A place that no other process has."""
    initial: str
    moves: dict[str, list[Move]]
    """For each state that it can reach."""


class Partition:
    """Raises Unimplementable."""

    def __init__(self, program: Program, budget: Budget) -> None:
        self.program = program
        transitions = program.net.transitions
        processes = _processes(program, budget)
        self.parties = {
            t.name: [n for n, process in enumerate(processes, 1) if t.name in process.transitions]
            for t in transitions
        }
        self.machines = self._machines(processes)
        self._ways_out: dict[str, dict[int, list[Transition]]] = {}
        """For each live transition and each of its parties, all that leave the same state."""
        for machine, _, ways_out in self._states():
            for t in ways_out:
                self._ways_out.setdefault(t.name, {})[machine.number] = ways_out
        self.leaders = {t.name: self._leader(t) for t in transitions}
        """The party that fires each transition, and then calls the others."""
        owned = {place for process in processes for place in process.places}
        read = {arc.place for t in transitions for arc in t.tests + t.inhibitors + t.stopwatch_arcs}
        self.shared = [p.name for p in program.places if p.name in read or p.name not in owned]
        self.groups = self._groups()
        """For each transition, a key that is the same for those that use one protected object."""
        self._check_priorities()
        for machine, state, ways_out in self._states():
            self._check_code(state, [t for t in ways_out if self.leaders[t.name] == machine.number])

    def shared_places(self, transition: Transition) -> list[str]:
        touched = {arc.place for arc in transition.arcs}
        return [place for place in self.shared if place in touched]

    def is_unconditional(self, transition: Transition) -> bool:
        """Whether its process, once in its state, has only to wait or work, and then fire it."""
        ways_out = self._ways_out[transition.name].values()
        return (
            sum(map(len, ways_out)) == 1
            and not self._conditions(transition)
            # One that may wait, but need not, could loop without time passing.
            and (
                transition.name in self.program.levels
                or transition.interval.is_fixed
                or transition.interval.low > 0
            )
        )

    def _states(self) -> Iterator[tuple[Machine, str, list[Transition]]]:
        for machine in self.machines:
            for state, moves in machine.moves.items():
                yield machine, state, [move.transition for move in moves]

    def _machines(self, processes: list[Process]) -> list[Machine]:
        live = set(self.parties)
        while True:
            machines = [self._machine(n, processes, live) for n in range(1, len(processes) + 1)]
            offered = [{m.transition.name for ms in each.moves.values() for m in ms} for each in machines]
            dead = {name for name in live if any(name not in offered[n - 1] for n in self.parties[name])}
            if not dead:
                return machines
            live -= dead

    def _machine(self, number: int, processes: list[Process], live: set[str]) -> Machine:
        net, places = self.program.net, processes[number - 1].places
        initial = next(place.name for place in net.places if place.tokens and place.name in places)
        elsewhere = {place for other in processes if other.places != places for place in other.places}
        label = next(place for place in (initial, *places) if place not in elsewhere)
        exits: dict[str, list[Move]] = {}
        for t in net.transitions:
            taken, given = ([arc for arc in arcs if arc.place in places] for arcs in (t.inputs, t.outputs))
            # A transition that needs more than the process's one token can never fire.
            if t.name in live and [arc.weight for arc in taken] == [1]:
                exits.setdefault(taken[0].place, []).append(Move(t, given[0].place))
        reached = reachable([initial], lambda state: (move.target for move in exits.get(state, ())))
        return Machine(number, label, initial, {p: exits.get(p, []) for p in places if p in reached})

    def _leader(self, transition: Transition) -> int:
        """At best a party that has no other code to run there, and that has a choice to make."""

        def drawbacks(party: int) -> tuple[bool, bool]:
            ways_out = self._ways_out.get(transition.name, {}).get(party, [])
            others = [t.name for t in ways_out if t is not transition]
            return any(name in self.program.levels for name in others), not others

        return min(self.parties[transition.name], key=drawbacks)

    def _groups(self) -> dict[str, str]:
        joined = UnionFind(self.parties)
        for t in self.program.net.transitions:
            joined.union(t.name, *self.shared_places(t))
        for _, _, ways_out in self._states():
            joined.union(*(t.name for t in ways_out))
        return {name: joined[name] for name in self.parties}

    def _conditions(self, transition: Transition) -> set[tuple[str, str, int]]:
        arcs = arcs_by_kind(transition)
        return {(kind, *arc) for kind, arc in arcs if kind != "gives" and arc.place in self.shared}

    def _check_priorities(self) -> None:
        for higher, lower in self.program.priorities:
            if self.leaders[higher] != self.leaders[lower] or {*self.parties[higher]} - {
                *self.parties[lower]
            }:
                raise Unimplementable(
                    f"'{higher}' has priority over '{lower}', but different processes decide on them. "
                    + _ALTERNATIVE
                )

    def _check_code(self, state: str, led: list[Transition]) -> None:
        bodies = [t for t in led if t.name in self.program.levels]
        if len(bodies) > 1:
            raise Unimplementable(
                f"The CODE transitions {listed(quoted(t.name for t in bodies))} all start in '{state}', "
                f"but a process runs one body at a time. {_ALTERNATIVE}"
            )
        for code in bodies:
            for other in led:
                is_timed = self.program.least(other) > 0 or other.stopwatch_arcs
                if is_timed and self._starts_apart(other, code):
                    raise Unimplementable(
                        f"Another process can start or stop the clock of '{other.name}' while the body of "
                        f"'{code.name}' runs, when its task cannot look. {_ALTERNATIVE}"
                    )

    def _starts_apart(self, timed: Transition, code: Transition) -> bool:
        parties = set(self.parties[code.name])
        watched = {place for _, place, _ in self._conditions(timed) - self._conditions(code)}
        return not parties.issuperset(self.parties[timed.name]) or any(
            arc.place in watched
            for t in self.program.net.transitions
            if parties.isdisjoint(self.parties[t.name])
            for arc in t.inputs + t.outputs
        )


def _processes(program: Program, budget: Budget) -> list[Process]:
    invariants = place_invariants(program.net, budget)
    found = cover(program.net, invariants.minimal)
    if not found.uncovered:
        return list(found.processes)
    reason = (
        "the search for them ended at its limit"
        if invariants.limit
        else "a process is a set of places among which exactly one token moves"
    )
    raise Unimplementable(
        f"No sequential process was found for {listed(quoted(found.uncovered))}: {reason}. {_ALTERNATIVE}"
    )
