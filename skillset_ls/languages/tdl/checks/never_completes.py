"""`never-completes`: something runs for ever while others wait for it."""

from collections.abc import Iterator

from skillset_ls.languages.tdl.checks.context import Context, Diagnosis, never_run
from skillset_ls.languages.tdl.hierarchy.outcome import Holdup
from skillset_ls.languages.tdl.model import Site
from skillset_ls.languages.tdl.rules import NEVER_COMPLETES


def never_completing(context: Context) -> Iterator[Diagnosis]:
    for holdup in context.outcome.holdups:
        if holdup.is_reported:
            message = f"{_claim(holdup)} {_consequence(holdup)}"
            if context.program.document.interventions.terminates:
                message += " The check does not follow C++ that terminates tasks through the library."
            yield context.diagnosis(
                NEVER_COMPLETES, message, holdup.site, holdup_notes(holdup), trace=holdup.trace, cause=holdup
            )


def holdup_notes(holdup: Holdup) -> list[tuple[str, Site | None]]:
    waits = [(link.text, link.site) for link in holdup.links]
    return waits + [(never_run([victim]), victim.site) for victim in holdup.victims]


def _claim(holdup: Holdup) -> str:
    if not holdup.shown:
        return f"The body never gets past here: {holdup.endless}."
    reason = holdup.endless.replace(holdup.shown, "it").replace("the monitor it", "this monitor")
    return f"{holdup.shown} {'never completes' if holdup.is_certain else 'may never complete'}: {reason}."


def _consequence(holdup: Holdup) -> str:
    if not holdup.links:
        return "Whatever waits for the task that failed then waits for ever. Give the handler an end."
    result = never_run(holdup.victims) if holdup.victims else "the body waits for ever"
    remedy = "Give it an end, or do not wait for it." if holdup.shown else "Give it a way to go on."
    return f"So {result}. {remedy}"
