"""`never-completes` on the spawn of a task that gets stuck in another file, with the cause found there."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from skillset_ls.diagnostics.findings import Related
from skillset_ls.languages.tdl.checks.context import Context, Diagnosis
from skillset_ls.languages.tdl.checks.never_completes import holdup_notes
from skillset_ls.languages.tdl.hierarchy.outcome import Holdup
from skillset_ls.languages.tdl.rules import NEVER_COMPLETES

_MOST_CAUSES = 5


def imported_faults(context: Context, faults: Mapping[str, Sequence[Diagnosis]]) -> Iterator[Diagnosis]:
    """`faults` are by imported task. The nearest gives the message, the trace and the fixes."""
    for holdup in context.outcome.holdups:
        suspects = [] if holdup.is_reported else _suspects(context, holdup)
        if not suspects:
            continue
        message = f"{holdup.shown} can get stuck."
        finding = context.diagnosis(NEVER_COMPLETES, message, holdup.site, holdup_notes(holdup)).finding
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


def _suspects(context: Context, holdup: Holdup) -> list[str]:
    """The imported tasks that can run under the statement, if a fault under it is what holds it up."""
    program, key = context.program, context.task.model.key
    targets, handlings = program.targets(key), program.exceptions.handlings[key]
    keys: list[str] = []
    for slot, subtask in context.setting.subtasks:
        if slot[0] == holdup.site and subtask.summary.is_faulty:
            keys += targets.get(slot, ())
            keys += (other for each in handlings.get(slot, ()) for other in each.handler.keys)
    return program.imported_below(keys)
