"""`deadlock`: tasks that wait for each other."""

from collections.abc import Iterator

from skillset_ls.diagnostics.rules import DEADLOCK
from skillset_ls.languages.tdl.checks.context import Context, Diagnosis, never_run
from skillset_ls.text.english import listed, sentence

_MOST_WAITS_LISTED = 4


def deadlocks(context: Context) -> Iterator[Diagnosis]:
    name = context.task.model.name
    for cycle in context.outcome.cycles:
        waits = [link.text for link in cycle.links]
        if len(waits) > _MOST_WAITS_LISTED:
            waits[_MOST_WAITS_LISTED - 1 :] = [
                f"{len(waits) - _MOST_WAITS_LISTED + 1} more waits close the circle"
            ]
        circle = f"{', '.join(waits[:-1])}, and {waits[-1]}" if len(waits) > 1 else waits[0]
        message = f"'{name}' {'deadlocks' if cycle.is_certain else 'can deadlock'}: {circle}."
        if cycle.victims:
            message += f" So {never_run(cycle.victims)} either."
        if cycle.ran:
            ran = listed(cycle.ran, most=8, noun="tasks")
            message += " " + sentence(
                f"on the shortest way there, {ran} run{'s' * (len(cycle.ran) == 1)} first"
            )
        else:
            message += " No task completes on the shortest way there."
        related = [(link.text, link.site) for link in cycle.links]
        yield context.diagnosis(
            DEADLOCK, message, cycle.links[0].site, related, trace=cycle.trace, cause=cycle
        )
