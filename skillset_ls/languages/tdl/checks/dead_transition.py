"""`dead-transition`: a spawn that control never reaches. One that waits for ever is told with its cause."""

from collections.abc import Iterator

from skillset_ls.diagnostics.rules import DEAD_TRANSITION, Severity
from skillset_ls.languages.tdl.checks.context import Context, Diagnosis
from skillset_ls.languages.tdl.model import Body, Call, If, Loop, Site, Spawn, Task
from skillset_ls.languages.tdl.net.flow import flow_of
from skillset_ls.languages.tdl.net.traversal import statements_in, statements_of
from skillset_ls.text.english import listed


def unreached(task: Task) -> list[list[Spawn | Call]]:
    """The spawns and calls, in runs with no live one between them."""
    live = {node.site for node in flow_of(task).reached}
    runs: list[list[Spawn | Call]] = [[]]
    for statement in statements_of(task):
        if isinstance(statement, Spawn | Call):
            if statement.site in live:
                runs.append([])
            else:
                runs[-1].append(statement)
    return [run for run in runs if run]


def dead_transitions(context: Context) -> Iterator[Diagnosis]:
    task = context.task.model
    for run in unreached(task):
        for is_deliberate in (False, True):
            dead = [
                statement for statement in run if (statement.site in _switched_off(task)) == is_deliberate
            ]
            if not dead:
                continue
            names = list(dict.fromkeys(f"'{statement.callee.name}'" for statement in dead))
            claim = f"{listed(names, noun='tasks')} {'is' if len(names) == 1 else 'are'} never started here"
            reason = "every path leaves the body, jumps past this point or loops for ever before it"
            yield context.diagnosis(
                DEAD_TRANSITION,
                f"{claim}: {'a literal condition rules it out' if is_deliberate else reason}.",
                dead[0].site,
                [(f"'{statement.callee.name}' is never started", statement.site) for statement in dead[1:]],
                severity=Severity.HINT if is_deliberate else None,
            )


def _switched_off(task: Task) -> set[Site]:
    bodies: list[Body] = []
    for statement in statements_of(task):
        if isinstance(statement, If) and statement.constant is not None:
            bodies.append(statement.otherwise if statement.constant else statement.then)
        elif isinstance(statement, Loop) and statement.constant is False and not statement.runs_first:
            bodies.append(statement.body)
    return {statement.site for body in bodies for statement in statements_in(body)}
