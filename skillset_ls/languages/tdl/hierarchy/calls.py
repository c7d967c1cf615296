"""Which tasks each task can start, and in what order to check them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from skillset_ls.languages.tdl.model import (
    Attached,
    Call,
    Callee,
    Constrain,
    Constraint,
    HelperCall,
    Site,
    Spawn,
    Task,
)
from skillset_ls.languages.tdl.net.flow import Slot
from skillset_ls.languages.tdl.net.parts import constraints_of, statements_of


class Start(NamedTuple):
    slot: Slot
    callee: Callee
    constraints: tuple[Constraint, ...]
    """Its own, and those of the constraint statements on it."""


class Calls(NamedTuple):
    starts: tuple[Start, ...]
    own: tuple[Constraint, ...]
    """Those of the definition, and of the constraint statements on `this`."""

    @property
    def attached(self) -> list[Attached]:
        constraints = (*self.own, *(c for start in self.starts for c in start.constraints))
        return [constraint for constraint in constraints if isinstance(constraint, Attached)]

    @property
    def keys(self) -> list[str]:
        callees = [*(start.callee for start in self.starts), *(each.callee for each in self.attached)]
        return list(dict.fromkeys(key for callee in callees for key in callee.keys))


def calls_of(task: Task) -> Calls:
    statements = list(statements_of(task))
    later: dict[Site | None, list[Constraint]] = defaultdict(list)
    for statement in statements:
        if isinstance(statement, Constrain) and statement.subject.kind in ("unit", "this"):
            later[statement.subject.unit].append(statement.constraint)
    starts = []
    for statement in statements:
        site = statement.site
        if isinstance(statement, Spawn | Call):
            starts.append(Start((site, 0), statement.callee, (*constraints_of(statement), *later[site])))
        elif isinstance(statement, HelperCall):
            starts += (Start((site, index), callee, ()) for index, callee in enumerate(statement.callees))
    return Calls(tuple(starts), (*task.constraints, *later[None]))


def attached_in(constraints: Iterable[Constraint], kind: str) -> list[Attached]:
    """The last one attached comes first."""
    return [c for c in constraints if isinstance(c, Attached) and c.kind == kind][::-1]


def components(graph: Mapping[str, list[str]]) -> list[list[str]]:
    """Groups of tasks that start each other. Each comes after all that it starts."""
    try:
        return [[key] for key in TopologicalSorter(graph).static_order()]
    except CycleError:
        import networkx  # Slow to import, and only recursion needs it.

    edges: dict[str, Iterable[str]] = dict(graph)
    condensed = networkx.condensation(networkx.DiGraph(edges))
    rank = {key: index for index, key in enumerate(graph)}
    order = reversed(list(networkx.topological_sort(condensed)))
    return [sorted(condensed.nodes[number]["members"], key=rank.__getitem__) for number in order]
