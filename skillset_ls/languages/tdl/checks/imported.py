"""`never-completes` on the spawn of a task that gets stuck in another file, with the cause found there."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from skillset_ls.diagnostics.findings import Related
from skillset_ls.languages.tdl.checks.context import Context, Diagnosis
from skillset_ls.languages.tdl.checks.never_completes import blocker_notes
from skillset_ls.languages.tdl.hierarchy.outcome import Blocker
from skillset_ls.languages.tdl.rules import NEVER_COMPLETES

_MOST_CAUSES = 5


def imported_faults(context: Context, faults: Mapping[str, Sequence[Diagnosis]]) -> Iterator[Diagnosis]:
    """`faults` are by imported task. The nearest gives the message, the trace and the fixes."""
    for blocker in context.outcome.blockers:
        suspects = [] if blocker.is_reported else _suspects(context, blocker)
        if not suspects:
            continue
        message = f"{blocker.shown} can get stuck."
        finding = context.diagnosis(NEVER_COMPLETES, message, blocker.site, blocker_notes(blocker)).finding
        causes = [fault for key in suspects for fault in faults.get(key, ())]
        if not causes:  # The cause lies back in the document, and has a finding of its own.
            task = context.program.tasks[suspects[0]]
            note = Related(f"'{task.model.name}' starts the task that is at fault.", task.name_span)
            yield Diagnosis(replace(finding, related=(note, *finding.related)))
            continue
        origin, *others = (cause.finding for cause in causes[:_MOST_CAUSES])
        assert origin.span.path
        message += f" In '{origin.span.path.name}', {origin.message[:1].lower()}{origin.message[1:]}"
        notes = [*origin.related, *(Related(f"Also: {other.message}", other.span) for other in others)]
        if all(note.span != origin.span for note in notes):
            notes.insert(0, Related("The cause is here.", origin.span))
        finding = replace(finding, message=message, related=(*notes, *finding.related), trace=origin.trace)
        yield causes[0]._replace(finding=finding, origin=origin)


def _suspects(context: Context, blocker: Blocker) -> list[str]:
    """The imported tasks that can run under the statement, if a fault under it is what holds it up."""
    program, key = context.program, context.task.model.key
    targets, handler_runs = program.targets(key), program.exceptions.handler_runs[key]
    keys: list[str] = []
    for slot, subtask in context.environment.subtasks:
        if slot[0] == blocker.site and subtask.summary.is_faulty:
            keys += targets.get(slot, ())
            keys += (other for each in handler_runs.get(slot, ()) for other in each.handler.keys)
    return program.imported_below(keys)
