"""`endless-recursion`: every path through some tasks starts one of them again."""

from collections.abc import Iterable, Iterator

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.languages.tdl.checks.context import Diagnosis
from skillset_ls.languages.tdl.hierarchy.program import Program
from skillset_ls.languages.tdl.hierarchy.recursion import RecursionCycle
from skillset_ls.languages.tdl.rules import ENDLESS_RECURSION
from skillset_ls.text.english import listed, quoted


def endless_recursions(program: Program, circles: Iterable[RecursionCycle]) -> Iterator[Diagnosis]:
    """A circle that lies wholly in other files gives a finding there."""
    for circle in circles:
        names = quoted(program.tasks[key].model.name for key, _ in circle)
        starts = [
            Related(f"{name} starts {following} here.", program.tasks[key].span(site))
            for (key, site), name, following in zip(circle, names, [*names[1:], names[0]], strict=True)
        ]
        span = ([start for start in starts if not start.span.file] or starts)[-1].span
        claim = f"{names[0]} starts itself again on every path, so it never completes"
        if len(names) > 1:
            claim = f"{listed(names, noun='tasks')} start each other on every path, so they never complete"
        message = f"{claim} and the task tree grows without end. Add a case that does not recurse."
        related = tuple(starts) if len(names) > 1 else ()
        subject = min(key for key, _ in circle)
        yield Diagnosis(Finding(ENDLESS_RECURSION, message, span, related, subject=subject), task=subject)
