"""All that a task's net needs to know of the tasks that it starts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Constraint, TaskKind


class CompletionMode(IntEnum):
    """When the end of an aspect comes, once the task's body may run."""

    FREELY = 0
    GATED = 1
    """The end comes only after the task's execution has been allowed."""
    NEVER = 2


class Ends(NamedTuple):
    handled: CompletionMode = CompletionMode.FREELY
    expanded: CompletionMode = CompletionMode.FREELY
    done: CompletionMode = CompletionMode.FREELY

    def or_later(self, other: "Ends") -> "Ends":
        return Ends(*map(max, self, other))


NO_ENDS = Ends(CompletionMode.NEVER, CompletionMode.NEVER, CompletionMode.NEVER)


class EndlessCause(NamedTuple):
    """Why something may run for ever, as the parts of a clause about the task at fault."""

    task: str
    predicate: str
    noun: str = ""
    """What goes before the task's name, such as `the monitor `."""
    pronoun: str = "it"
    """Stands for the task in a sentence that has named it already. Empty if it is always named."""
    before: str = ""
    """The clauses that lead from the sentence's subject to this task."""

    def clause(self, subject: str) -> str:
        """`subject` is the task that the sentence is about, as the message shows it."""
        name = f"'{self.task}'"
        who = self.pronoun if self.pronoun and name == subject else self.noun + name
        return f"{self.before}{who} {self.predicate}"


@dataclass(frozen=True, slots=True)
class Summary:
    """How a task, or one activation of a monitor, can end. The default is a task that simply completes."""

    best: Ends = Ends()  # noqa: RUF009
    worst: Ends = Ends()  # noqa: RUF009
    """Events only ever enable others, so whatever can get stuck does so when subtasks are at their worst."""
    endless: EndlessCause | None = None
    """Why it may run for ever, unless that was reported inside it."""
    is_faulty: bool = False
    """Something inside it can be held up for good, which is reported there."""
    survives_kill: bool = False
    """Even terminating it may not end it."""
    is_partial: bool = False
    """A task inside it was not checked."""
    is_abandoned: bool = False
    """A task inside it postpones, and nothing ends that."""
    gated: frozenset[str] = frozenset()
    """The ends that can wait for execution. A worst of NEVER would hide that, and so a cycle through it."""
    expanded_if_killed: CompletionMode = CompletionMode.FREELY
    """At worst. It then waits for the Goals that constraints hold back, and for `on terminate` Goals."""

    @property
    def completes(self) -> bool:
        return self.worst.done != CompletionMode.NEVER

    def or_worse(self, other: "Summary") -> "Summary":
        return Summary(
            self.best,
            self.worst.or_later(other.worst),
            self.endless or other.endless,
            self.is_faulty or other.is_faulty,
            self.survives_kill or other.survives_kill,
            self.is_partial or other.is_partial,
            self.is_abandoned or other.is_abandoned,
            self.gated | other.gated,
            max(self.expanded_if_killed, other.expanded_if_killed),
        )


def any_one_of(summaries: Iterable[Summary]) -> Summary:
    """The summary of a call that may mean any of several overloads."""
    result, *others = list(summaries) or [Summary()]
    for other in others:
        result = replace(result.or_worse(other), best=Ends(*map(min, result.best, other.best)))
    return result


@dataclass(frozen=True, slots=True)
class Subtask:
    """A task as one statement starts it, with the handlers and `on terminate` tasks that may run in it."""

    name: str
    kind: TaskKind
    summary: Summary
    constraints: tuple[Constraint, ...] = ()
    """The flags and maxima on its definition, without their sites."""
    triggers: float = 0
    """The most times that one activation can call TRIGGER()."""
    stops_unseen: bool = False
    """A monitor that is taken to be stopped by code that the net does not hold."""
    activated_unseen: bool = False
    has_endless_handler: bool = False
    """A handler that never completes can run deep inside it, where its own check cannot see who waits."""

    @property
    def expands(self) -> bool:
        return self.kind in ("goal", "handler")
