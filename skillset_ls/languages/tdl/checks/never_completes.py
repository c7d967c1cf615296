"""`never-completes`: something runs for ever while others wait for it."""

from collections.abc import Iterator

from skillset_ls.languages.tdl.checks.context import Context, Diagnosis, never_run
from skillset_ls.languages.tdl.hierarchy.outcome import Blocker
from skillset_ls.languages.tdl.model import Site
from skillset_ls.languages.tdl.rules import NEVER_COMPLETES


def never_completing(context: Context) -> Iterator[Diagnosis]:
    for blocker in context.outcome.blockers:
        if blocker.is_reported:
            message = f"{_claim(blocker)} {_consequence(blocker)}"
            if context.program.document.interventions.terminates:
                message += " The check does not follow C++ that terminates tasks through the library."
            yield context.diagnosis(
                NEVER_COMPLETES,
                message,
                blocker.site,
                blocker_notes(blocker),
                trace=blocker.trace,
                cause=blocker,
            )


def blocker_notes(blocker: Blocker) -> list[tuple[str, Site | None]]:
    waits = [(link.text, link.site) for link in blocker.links]
    return waits + [(never_run([victim]), victim.site) for victim in blocker.victims]


def _claim(blocker: Blocker) -> str:
    assert blocker.endless, "A blocker with no cause of its own is not reported."
    reason = blocker.endless.clause(blocker.shown)
    if not blocker.shown:
        return f"The body never gets past here: {reason}."
    return f"{blocker.shown} {'never completes' if blocker.is_certain else 'may never complete'}: {reason}."


def _consequence(blocker: Blocker) -> str:
    if not blocker.links:
        return "Whatever waits for the task that failed then waits for ever. Give the handler an end."
    result = never_run(blocker.victims) if blocker.victims else "the body waits for ever"
    remedy = "Give it an end, or do not wait for it." if blocker.shown else "Give it a way to go on."
    return f"So {result}. {remedy}"
