"""Which tasks each task can start."""

from collections import defaultdict
from collections.abc import Iterable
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
from skillset_ls.languages.tdl.net.traversal import constraints_of, statements_of
from skillset_ls.languages.tdl.resolve.resolved import EntryPoint


class Start(NamedTuple):
    slot: Slot
    callee: Callee
    constraints: tuple[Constraint, ...]
    """The spawn's own constraints, and those that constraint statements put on it."""


class Calls(NamedTuple):
    starts: tuple[Start, ...]
    own: tuple[Constraint, ...]
    """The constraints on the definition, and those that constraint statements put on `this`."""

    @property
    def keys(self) -> list[str]:
        constraints = (*self.own, *(c for start in self.starts for c in start.constraints))
        callees = [each.callee for each in (*self.starts, *constraints) if isinstance(each, Start | Attached)]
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


def handlers_of(entry: EntryPoint) -> list[Attached]:
    return attached_in(constraints_of(entry.statement), "handler")


def attached_in(constraints: Iterable[Constraint], kind: str) -> list[Attached]:
    """The last one attached comes first."""
    return [c for c in constraints if isinstance(c, Attached) and c.kind == kind][::-1]
