"""Who waits for whom in the states where a task is stuck, for all those states at once."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from skillset_ls.engine.symbolic.encoding import Encoding, States
from skillset_ls.graphs import cycle_through
from skillset_ls.languages.tdl.net.flag_rules import BODY, Link, is_clear
from skillset_ls.languages.tdl.net.lifecycle import Hang
from skillset_ls.languages.tdl.net.translate import TaskNet
from skillset_ls.petri.formula import And, Is


class Edge(NamedTuple):
    """In these states the flag `source`, or the body, waits for `target`."""

    source: str
    target: str
    link: Link | None
    states: States


class WaitGraph:
    def __init__(self, net: TaskNet, encoding: Encoding, stuck: States) -> None:
        self._encoding = encoding
        self.stuck = stuck
        self.edges: list[Edge] = []
        statuses = {v.name for v in net.folded.variables if v.initial == "pending"}
        for rule in net.rules:
            if rule.flag in net.stalls:
                continue
            case = (is_clear(rule.flag), *rule.when)
            for need in rule.after:
                self._add(rule.flag, BODY, need.link, self.where([*case, Is(need.atom.variable, "pending")]))
            due = self.where([*case, *(need.atom for need in rule.after)])
            for need in rule.needs if due else ():
                self._add(rule.flag, need.atom.variable, need.link, due & ~self._encoding.where(need.atom))
        for place, (_, needs) in net.stops.items():
            for need in needs:
                flag = need.atom.variable
                self._add(BODY, flag, need.link, self.where([Is(BODY, place), is_clear(flag)]))
        for hang in net.hangs:
            for rescue in hang.rescues:
                self._add(hang.flag, rescue, None, self._hanging(hang))
        for node, child in net.plan.children.items():
            if node not in net.plan.flow.reached and (name := f"{child.name}.status") in statuses:
                flags = (v.name for v in net.folded.variables if v.name.startswith(f"{child.name}."))
                for flag in flags:
                    self._add(flag, BODY, None, self.where([Is(name, "pending")]))

    def where(self, atoms: Iterable[Is]) -> States:
        self._encoding.spend()
        return self.stuck & self._encoding.where(And(tuple(atoms)))

    def _add(self, source: str, target: str, link: Link | None, states: States) -> None:
        if states:
            self.edges.append(Edge(source, target, link, states))

    def _hanging(self, hang: Hang) -> States:
        return self.where([*hang.atoms, is_clear(hang.flag)])

    def rooted_in(self, hang: Hang) -> States:
        """Where the child runs for ever, and is not waiting for something else to end it."""
        rescued = self._encoding.union(edge.states for edge in self.edges if edge.source in hang.rescues)
        return self._hanging(hang) & ~rescued

    def leading_to_cycles(self, edges: Iterable[Edge]) -> dict[str, States]:
        """For each flag, the states in which it waits for a cycle of these edges, or is on one."""
        outgoing, incoming = _adjacency(edges)
        leading = dict.fromkeys(outgoing, self.stuck)
        queue = dict.fromkeys(outgoing)
        while queue:
            self._encoding.spend()
            flag = next(iter(queue))
            del queue[flag]
            states = self._encoding.union(
                edge.states & leading[edge.target] for edge in outgoing[flag] if edge.target in leading
            )
            if states != leading[flag]:
                leading[flag] = states
                queue |= dict.fromkeys(edge.source for edge in incoming[flag])
        return {flag: states for flag, states in leading.items() if states}

    def held_up_by(self, roots: Mapping[str, States]) -> dict[str, States]:
        """For each flag, the states in which it waits for one of the roots, however indirectly."""
        _, incoming = _adjacency(self.edges)
        held, queue = dict(roots), deque(roots)
        while queue:
            self._encoding.spend()
            flag = queue.popleft()
            for edge in incoming[flag]:
                before = held.get(edge.source, self._encoding.nothing)
                if (after := before | (edge.states & held[flag])) != before:
                    held[edge.source] = after
                    queue.append(edge.source)
        return held


def _adjacency(edges: Iterable[Edge]) -> tuple[dict[str, list[Edge]], dict[str, list[Edge]]]:
    """The edges by their source, and by their target."""
    outgoing, incoming = defaultdict(list), defaultdict(list)
    for edge in edges:
        outgoing[edge.source].append(edge)
        incoming[edge.target].append(edge)
    return outgoing, incoming


def shortest_cycle(edges: Iterable[Edge]) -> list[Edge]:
    """The edges must all hold in one state, and must contain a cycle."""
    between: dict[str, dict[str, Edge]] = defaultdict(dict)
    for edge in edges:
        between[edge.source].setdefault(edge.target, edge)
    cycles = [cycle for start in list(between) if (cycle := cycle_through(start, between.__getitem__))]
    shortest = min(cycles, key=len)
    return [between[source][target] for source, target in pairwise(shortest)]
