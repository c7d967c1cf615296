"""The linear state class graph. A class is a marking and a firing domain."""

from collections.abc import Iterator

from skillset_ls.budget import Budget
from skillset_ls.engine.explicit.pumps import pump_ending
from skillset_ls.engine.explicit.search import StateGraph
from skillset_ls.engine.timed.clocks import Arrival, Clocks
from skillset_ls.engine.timed.domains import NOW, Domains, Layout
from skillset_ls.engine.verdicts import Pump
from skillset_ls.petri.firing import Marking


class TimedMarking:
    """A marking, with what all of its classes share."""

    __slots__ = ("clocked", "enabled", "marking", "moves", "variables")

    def __init__(self, clocks: Clocks, arrival: Arrival) -> None:
        self.marking = arrival.marking
        self.enabled = arrival.enabled
        self.clocked = tuple([t for t in arrival.enabled if clocks.has_clock[t]])
        self.variables = {t: variable for variable, t in enumerate(self.clocked, 1)}
        """The variable that stands for each clocked transition in a firing domain."""
        self.moves: dict[int, tuple[TimedMarking, Layout]] = {}


StateClass = tuple[TimedMarking, int]
"""A marking, and the number of a firing domain."""


class ClassGraph(StateGraph[StateClass]):
    def __init__(self, clocks: Clocks, budget: Budget) -> None:
        self.clocks = clocks
        self.domains = domains = Domains(clocks.intervals)
        self.markings: dict[Marking, TimedMarking] = {}
        self._layouts: dict[Layout, Layout] = {}
        start = self._marking(clocks.start)
        domain = domains.after(domains.empty, NOW, tuple(~t for t in start.clocked))
        self.start = (start, domain)
        super().__init__([self.start], self.successors, budget)

    def pump_ending_at(self, end: int) -> Pump | None:
        """A larger marking is not enough: extra tokens may enable a transition whose deadline breaks a loop.

        A loop does repeat for ever if it returns to the same firing domain, and no number of extra tokens
        changes which clocks run or restart along it. Each round then computes the same domains as the first.
        """
        line, path = [self.states[each] for each in self.lineage(end)], self.path_to(end)
        clocks, (last, last_domain) = self.clocks, line[-1]

        def starts() -> Iterator[int]:
            for step in reversed(range(len(path))):
                if line[step][1] == last_domain and line[step][0].clocked == last.clocked:
                    self.budget.spend()
                    yield step

        def keeps_clocks(step: int, growing: set[int]) -> bool:
            before, after = line[step][0], line[step + 1][0]
            running = set(before.clocked).intersection(after.clocked)
            return clocks.ignore_growth(before.marking, path[step], running, growing, clocks.has_clock)

        return pump_ending(clocks.game, [each.marking for each, _ in line], path, starts(), keeps_clocks)

    def sure_edges(self) -> bytearray:
        """For each edge, whether every state of its class can take it."""
        is_sure, is_surely_first = bytearray(), self.domains.is_surely_first
        for source, (marking, domain) in enumerate(self.states):
            self.budget.spend()
            for transition in self.actions_from(source):
                variable = marking.variables.get(transition, NOW)
                is_sure.append(variable == NOW or is_surely_first(domain, variable, marking.clocked))
        return is_sure

    def successors(self, state: StateClass) -> Iterator[tuple[int, StateClass]]:
        source, domain = state
        leads, after = self.domains.leads[domain], self.domains.after
        for transition in source.enabled:
            variable = source.variables.get(transition, NOW)
            if not leads[variable]:
                target, layout = source.moves.get(transition) or self._move(source, transition)
                yield transition, (target, after(domain, variable, layout))

    def _move(self, source: TimedMarking, transition: int) -> tuple[TimedMarking, Layout]:
        arrival = self.clocks.fire(source.marking, source.enabled, transition)
        target = self._marking(arrival)
        layout = tuple([~t if t in arrival.restarted else source.variables[t] for t in target.clocked])
        move = source.moves[transition] = (target, self._layouts.setdefault(layout, layout))
        return move

    def _marking(self, arrival: Arrival) -> TimedMarking:
        found = self.markings.get(arrival.marking)
        if found is None:
            found = self.markings[arrival.marking] = TimedMarking(self.clocks, arrival)
        return found
