"""The linear state class graph, built breadth first. A class is a marking and a firing domain."""

from array import array
from collections.abc import Iterator

from skillset_ls.budget import Budget
from skillset_ls.engine.timed.clocks import Effect, Marking, TimedGame
from skillset_ls.engine.timed.domains import NOW, Domains, Layout


class TimedMarking:
    """A marking, with what all of its classes share."""

    __slots__ = ("classes", "clocks", "enabled", "marking", "moves", "variables")

    def __init__(self, rules: TimedGame, effect: Effect) -> None:
        self.marking = effect.marking
        self.enabled = effect.enabled
        self.clocks = tuple([t for t in effect.enabled if rules.has_clock[t]])
        self.variables = {t: variable for variable, t in enumerate(self.clocks, 1)}
        self.moves: dict[int, tuple[TimedMarking, Layout]] = {}
        self.classes: dict[int, int] = {}
        """By domain."""


class ClassGraph:
    """Classes are numbered as they are found, so no class is nearer to the start than an earlier one."""

    def __init__(self, rules: TimedGame) -> None:
        self.rules = rules
        self.domains = Domains(rules.intervals)
        self.situations: dict[Marking, TimedMarking] = {}
        self.situation_of: list[TimedMarking] = []
        self.domain_of: list[int] = []
        self.parent_of = array("i")
        self.reached_by = array("i")
        self.labels = array("i")
        """Each edge's transition."""
        self.targets = array("i")
        self._first_edge = array("q", [0])
        self._layouts: dict[Layout, Layout] = {}

    def __len__(self) -> int:
        return len(self.domain_of)

    def explore(self, budget: Budget) -> Iterator[int]:
        """Yields each class as it is found. The graph is whole once this ends."""
        domains = self.domains
        situation = self._situation(self.rules.start)
        layout = tuple(~t for t in situation.clocks)
        yield self._add(situation, domains.after(domains.empty, NOW, layout), -1, -1)
        for source, situation in enumerate(self.situation_of):
            budget.spend()
            domain = self.domain_of[source]
            for transition in situation.enabled:
                variable = situation.variables.get(transition, NOW)
                if variable != NOW and not domains.can_be_first(domain, variable):
                    continue
                arrival, layout = situation.moves.get(transition) or self._move(situation, transition)
                after = domains.after(domain, variable, layout)
                target = arrival.classes.get(after)
                self.labels.append(transition)
                if target is None:
                    self.targets.append(len(self))
                    yield self._add(arrival, after, source, transition)
                    budget.spend()
                else:
                    self.targets.append(target)
            self._first_edge.append(len(self.targets))

    def edges_from(self, source: int) -> range:
        return range(self._first_edge[source], self._first_edge[source + 1])

    def lineage(self, target: int) -> list[int]:
        """The classes on a shortest path, from the first class to `target`."""
        classes = [target]
        while classes[-1]:
            classes.append(self.parent_of[classes[-1]])
        return classes[::-1]

    def path(self, target: int) -> list[int]:
        """The transitions along `lineage`."""
        return [self.reached_by[step] for step in self.lineage(target)[1:]]

    def _add(self, situation: TimedMarking, domain: int, parent: int, transition: int) -> int:
        number = situation.classes[domain] = len(self)
        self.situation_of.append(situation)
        self.domain_of.append(domain)
        self.parent_of.append(parent)
        self.reached_by.append(transition)
        return number

    def _move(self, source: TimedMarking, transition: int) -> tuple[TimedMarking, Layout]:
        effect = self.rules.fire(source.marking, source.enabled, transition)
        target = self._situation(effect)
        layout = tuple([~t if t in effect.restarted else source.variables[t] for t in target.clocks])
        move = source.moves[transition] = (target, self._layouts.setdefault(layout, layout))
        return move

    def _situation(self, effect: Effect) -> TimedMarking:
        found = self.situations.get(effect.marking)
        if found is None:
            found = self.situations[effect.marking] = TimedMarking(self.rules, effect)
        return found
