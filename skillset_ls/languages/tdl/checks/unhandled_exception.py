"""`unhandled-exception`: some chain of spawners in sight has no handler for a FAIL."""

from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import ASSUMPTION, Severity
from skillset_ls.languages.tdl.checks.context import Diagnosis
from skillset_ls.languages.tdl.hierarchy.calls import handlers_of
from skillset_ls.languages.tdl.hierarchy.exceptions import Raised
from skillset_ls.languages.tdl.hierarchy.program import Program
from skillset_ls.languages.tdl.rules import UNHANDLED_EXCEPTION
from skillset_ls.text.spans import Span


def unhandled_exceptions(program: Program) -> Iterator[Diagnosis]:
    reported = set()
    for raised, root, span in sorted(_escaping(program), key=lambda found: found[0].is_doubtful):
        task = program.tasks[raised.task]
        place = span if task.file else task.span(raised.site)
        if (place, raised.exception) in reported:
            continue
        reported.add((place, raised.exception))
        exception = f"'{raised.exception}'" if raised.exception else "this failure"
        subject = f"{raised.task} {raised.exception}"
        key, site = raised.origin or (raised.task, raised.site)
        failing = program.tasks[key]
        related = (
            (Related(f"'{failing.model.name}' fails here.", failing.span(site)),) if failing.file else ()
        )
        if raised.is_doubtful:
            message = f"The check assumes that the handlers for {exception} are not used up or passed by."
            finding = Finding(ASSUMPTION, message, place, related, subject=subject)
            yield Diagnosis(finding.with_severity(Severity.HINT))
            continue
        chain = "" if root == f"'{task.model.name}'" else f" on its way from '{task.model.name}' up to {root}"
        message = (
            f"No handler takes {exception}{chain}. The runtime only logs it: the task counts as completed, "
            "and those after it run as if it had succeeded."
        )
        past = (Related(f"It gets past {root} here.", span),) if span != place else ()
        yield Diagnosis(Finding(UNHANDLED_EXCEPTION, message, place, related + past, subject=subject))


def _escaping(program: Program) -> Iterator[tuple[Raised, str, Span]]:
    """Each exception that nothing handles, with the name and the span of the topmost spawner."""
    exceptions, started = program.exceptions, set[str]()
    for start in program.document.entry_points:
        keys = start.statement.callee.keys
        started.update(keys)
        raised = (each for key in keys for each in exceptions.escaping[key])
        for each in exceptions.through(raised, handlers_of(start), keys)[1]:
            yield each, f"{start.function}()", start.span
    for component in reversed(program.components):
        # A Command or a handler that nothing here starts is a part for others to use, with their handlers.
        for key in component if started.isdisjoint(component) else ():
            task = program.tasks[key]
            if task.model.kind == "goal" and not task.file:
                yield from (
                    (each, f"'{task.model.name}'", task.name_span) for each in exceptions.escaping[key]
                )
        started.update(other for key in component for other in program.calls[key].keys)
