"""Walks over a task's model."""

from collections.abc import Iterator

from skillset_ls.languages.tdl.model import (
    Body,
    Constrain,
    Constraint,
    Flag,
    If,
    Loop,
    Reference,
    Sequential,
    Spawn,
    Statement,
    Switch,
    Task,
    Timed,
    With,
)


def statements_in(body: Body) -> Iterator[Statement]:
    """At any depth, in text order."""
    stack = list(reversed(body))
    while stack:
        statement = stack.pop()
        yield statement
        if isinstance(statement, If):
            stack += reversed(statement.then + statement.otherwise)
        elif isinstance(statement, With | Switch | Loop):
            stack += reversed(statement.body)


def statements_of(task: Task) -> Iterator[Statement]:
    for body in (task.body, *task.resumes):
        yield from statements_in(body)


def constraints_of(statement: Statement | None) -> tuple[Constraint, ...]:
    if isinstance(statement, Spawn | With):
        return statement.constraints
    return (statement.constraint,) if isinstance(statement, Constrain) else ()


def reference_of(constraint: Constraint) -> Reference | None:
    if isinstance(constraint, Sequential):
        return constraint.reference
    return constraint.event.reference if isinstance(constraint, Timed) and constraint.event else None


def references_of(statement: Statement) -> list[Reference]:
    subject = [statement.subject] if isinstance(statement, Constrain) else []
    return subject + [found for found in map(reference_of, constraints_of(statement)) if found]


def is_flag(constraint: Constraint | None, kind: str) -> bool:
    return isinstance(constraint, Flag) and constraint.kind == kind


def is_timed(statement: Statement, subject: str, kind: str) -> bool:
    """Whether it is a `terminate` or an `activate` statement, say, on that kind of reference."""
    if not isinstance(statement, Constrain) or statement.subject.kind != subject:
        return False
    return isinstance(statement.constraint, Timed) and statement.constraint.kind == kind


def ends_itself(statement: Statement) -> bool:
    return is_timed(statement, "this", "terminate")
