"""`assumption`: what the net leaves out, said at that place."""

from collections.abc import Iterator
from dataclasses import replace

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import ASSUMPTION, Severity
from skillset_ls.languages.tdl.checks.context import Context, Diagnosis
from skillset_ls.languages.tdl.hierarchy.calls import attached_in
from skillset_ls.languages.tdl.hierarchy.program import Program
from skillset_ls.languages.tdl.model import (
    Attached,
    Constrain,
    Constraint,
    HelperCall,
    Jump,
    Loop,
    Maximum,
    Reference,
    Site,
    Spawn,
    Statement,
    Timed,
    With,
)
from skillset_ls.languages.tdl.net.flow import flow_of
from skillset_ls.languages.tdl.net.monitors import limits_of
from skillset_ls.languages.tdl.net.traversal import (
    constraints_of,
    ends_itself,
    is_flag,
    reference_of,
    statements_in,
    statements_of,
)
from skillset_ls.text.english import counted, listed, quoted
from skillset_ls.text.spans import Span

Note = tuple[Site | None, str]

_MOST_ERRORS = 5


def assumptions(context: Context) -> Iterator[Diagnosis]:
    """Each assumption is stated once in a task, with its other places as related notes."""
    statements = list(statements_of(context.task.model))
    units = {statement.site for statement in statements if isinstance(statement, Spawn | With)}
    routine = [*_on_monitor(context), *(n for s in statements for n in _on_statement(context, s, units))]
    routine += _on_handlers(context)
    for notes, severity in ((routine, Severity.HINT), (_on_loops(context, statements), None)):
        places: dict[str, list[Site | None]] = {}
        for site, message in notes:
            places.setdefault(message, []).append(site)
        for message, (first, *others) in places.items():
            related = [("also here", site) for site in dict.fromkeys(others) if site != first]
            yield context.diagnosis(ASSUMPTION, message, first, related, severity=severity)


def spawns_outside_tasks(program: Program) -> Iterator[Diagnosis]:
    """Once for each C++ function whose spawns are ordered. Other constraints can hold nothing up."""
    ordered: dict[str, list[Span]] = {}
    for function, statement, span in program.document.entry_points:
        if any(_orders(constraint) for constraint in constraints_of(statement)):
            ordered.setdefault(function, []).append(span)
    for function, (first, *others) in ordered.items():
        message = (
            f"{function}() is not a task, so the check leaves out the order of its spawns. "
            "Move them into a Goal to have it checked."
        )
        related = tuple(Related("Also here.", span) for span in others)
        finding = Finding(ASSUMPTION, message, first, related, subject=f"{function}()")
        yield Diagnosis(finding.with_severity(Severity.HINT))


def _orders(constraint: Constraint) -> bool:
    is_flagged = is_flag(constraint, "expand first") or is_flag(constraint, "delay expansion")
    return is_flagged or reference_of(constraint) is not None


def _on_statement(context: Context, statement: Statement, units: set[Site]) -> Iterator[Note]:
    site, name = statement.site, context.task.model.name
    if isinstance(statement, Jump) and statement.kind == "postpone" and context.environment.is_resumed:
        yield site, f"The check assumes that other code resumes or ends '{name}' after it postpones."
    elif isinstance(statement, Jump) and statement.kind == "exit":
        yield site, f"This ends the whole program. The check counts it as the end of the body of '{name}'."
    elif isinstance(statement, HelperCall) and statement.callees:
        tasks = listed(quoted(dict.fromkeys(callee.name for callee in statement.callees)), noun="tasks")
        yield (
            site,
            f"{statement.name}() can start {tasks}. The check leaves out its constraints and its waits.",
        )
    elif isinstance(statement, HelperCall):
        yield site, f"{statement.name}() can act on tasks, which the check leaves out."
    elif isinstance(statement, Constrain):
        constraint = statement.constraint
        is_kept = isinstance(constraint, Attached) or is_flag(constraint, "wait")
        if ends_itself(statement):
            yield site, "The check takes this to terminate the subtasks, and lets the body go on."
        elif statement.subject.kind == "this" and not is_kept:
            yield site, "The check leaves out this constraint on the running task."
        elif reason := _unseen(statement.subject, units):
            yield site, f"{reason}, so the check leaves out this constraint on it."
    for constraint in constraints_of(statement):
        reference = reference_of(constraint)
        if is_flag(constraint, "parent"):
            yield (
                constraint.site,
                f"The check treats this task as a child of '{name}', whatever 'parent' names.",
            )
        elif reference and (reason := _unseen(reference, units)):
            yield constraint.site, f"{reason}, so the check assumes that waiting for it ends."
        elif isinstance(constraint, Timed) and constraint.kind == "activate" and _repeats(context, statement):
            yield constraint.site, "The check assumes that this loop activates the monitor often enough."
        elif (
            isinstance(constraint, Maximum) and constraint.kind == "trigger" and _triggers(context, statement)
        ):
            yield constraint.site, "The check assumes that the monitor can always trigger this often."


def _triggers(context: Context, statement: Statement) -> bool:
    """Whether a monitor that it may constrain calls TRIGGER()."""
    monitors = {site for (site, _), subtask in context.environment.subtasks if subtask.triggers}
    return statement.site in monitors if isinstance(statement, Spawn) else bool(monitors)


def _repeats(context: Context, statement: Statement) -> bool:
    nodes = flow_of(context.task.model).nodes
    return any(node.rounds and node.kind == "constrain" and node.site == statement.site for node in nodes)


def _unseen(reference: Reference, units: set[Site]) -> str | None:
    if reference.kind == "bound":
        return f"'{reference.text}' is a node from elsewhere in the task tree"
    if reference.kind == "unit" and reference.unit not in units:
        return f"'{reference.text}' runs only on termination"
    if any(index.kind == "unknown" for index in reference.indexes):
        return f"Which round of '{reference.text}' is meant is known only at run time"
    return None


def _on_handlers(context: Context) -> Iterator[Note]:
    task, exceptions = context.task.model, context.program.exceptions
    if exceptions.can_repeat(task.key):
        again = f"'{task.name}' runs again whenever a task that it spawns fails in the same way"
        yield None, f"{again}. The check assumes that the retries end."
    calls = context.program.calls[task.key]
    for constraints in (calls.own, *(start.constraints for start in calls.starts)):
        for first, second in exceptions.overlapping(attached_in(constraints, "handler")):
            both = f"'{second.callee.name}' and '{first.callee.name}' can take the same exception"
            yield first.site, f"{both}. The check assumes that the one attached last gets it first."


def _on_monitor(context: Context) -> Iterator[Note]:
    task, program = context.task.model, context.program
    if task.kind != "monitor":
        return
    limits = limits_of(task.constraints, program.triggers(task.key))
    if program.stops_unseen(task.key):
        yield None, f"'{task.name}' terminates a node, and the check assumes that this ends the monitor."
    elif limits.activations is not None and limits_of(task.constraints, 0).activations is None:
        yield None, f"The check assumes that '{task.name}' can always trigger often enough to end."
    if limits.activations is not None and not limits.is_periodic and program.activates_unseen:
        yield None, f"The check assumes that other code activates '{task.name}' often enough to end it."


def _on_loops(context: Context, statements: list[Statement]) -> Iterator[Note]:
    flow = flow_of(context.task.model)
    endless = {node.site for node in flow.reached if node.kind == "forever"}
    yielding = {site for node in flow.reached if node.kind == "wait" for site, _ in node.rounds}
    for loop in statements:
        if not isinstance(loop, Loop):
            continue
        held, needed, _ = flow.rounds[loop.site]
        if held < needed:
            rounds = counted(held, "round")
            yield loop.site, f"The check follows {rounds} of this loop, but its constraints span {needed}."
        if loop.site in endless - yielding and any(isinstance(s, Spawn) for s in statements_in(loop.body)):
            message = (
                "This loop never ends and never waits. Without threads, no task starts until a body ends"
            )
            yield loop.site, f"{message} or waits. The check assumes that its tasks do get to run."


def broken_imports(context: Context) -> Iterator[Diagnosis]:
    """Once for each imported task with errors that this task starts, directly or through other imports."""
    program = context.program
    sites: dict[str, dict[Site, None]] = {}
    for (site, _), keys in program.targets(context.task.model.key).items():
        for key in program.imported_below(keys):
            sites.setdefault(key, {})[site] = None
    for key, (first, *others) in sites.items():
        task = program.tasks[key]
        if task.file and task.errors:
            claim = f"'{task.model.name}' has errors in '{task.file.path.name}'"
            also = [("also here", site) for site in others]
            found = context.diagnosis(
                ASSUMPTION, f"{claim}, so it is assumed to complete.", first, also
            ).finding
            yield Diagnosis(replace(found, related=task.errors[:_MOST_ERRORS] + found.related))
