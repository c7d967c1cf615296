"""A finding for each task that can be late or starve, with what delays it."""

from collections.abc import Iterator
from fractions import Fraction

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.schedule import Schedule
from skillset_ls.languages.genom.model import Access
from skillset_ls.languages.genom.rules import OVERRUN, STARVED_TASK
from skillset_ls.languages.genom.timing.outcome import Outcome
from skillset_ls.languages.genom.timing.workload import Workload
from skillset_ls.languages.genom.timing.worst_case import WorstCase, lock_text
from skillset_ls.text.english import counted, listed, quoted

_MOST_NOTES = 20


def late_tasks(workload: Workload, outcome: Outcome) -> Iterator[Finding]:
    for index, (task, run) in enumerate(zip(workload.tasks, outcome.runs, strict=True)):
        if outcome.is_schedulable(index) is False:
            assert run and task.period
            case, starves = WorstCase(workload, index, run), outcome.responses[index].starves
            headline = _headline(workload, outcome, index, case)
            yield Finding(
                STARVED_TASK if starves else OVERRUN,
                f"{headline}. {_core_holders(case) if starves else _breakdown(case)}",
                task.period.span,
                tuple(_notes(task.full_name, case))[:_MOST_NOTES],
                case.trace(),
                subject=task.full_name,
                schedule=case.schedule(headline),
            )


def worst_schedules(workload: Workload, outcome: Outcome) -> Iterator[Schedule]:
    """One for each task, from the latest to the one with the most to spare."""

    def lateness(task: int) -> tuple[bool, Fraction]:
        response = outcome.responses[task]
        return bool(response.starves), response.shown / response.period

    for index in sorted(range(len(workload.tasks)), key=lateness, reverse=True):
        if run := outcome.runs[index]:
            case = WorstCase(workload, index, run)
            yield case.schedule(_headline(workload, outcome, index, case))


def _headline(workload: Workload, outcome: Outcome, task: int, case: WorstCase) -> str:
    response = outcome.responses[task]
    subject = f"With {workload.platform_text}, '{workload.tasks[task].full_name}'"
    period = f"period of {case.text(response.period)}"
    if response.starves:
        return f"{subject} can wait its whole {period} for a core"
    if response.is_unbounded:
        return f"{subject} can take over ten times its {period}"
    is_worst = response.is_exact and not outcome.has_starved
    taken = f"{subject} can take {case.text(response.shown)}{'' if is_worst else ' or more'}"
    if response.is_late:
        return f"{taken}, which is {case.text(response.shown - response.period)} over its {period}"
    return f"{taken} of its {period}"


def _core_holders(case: WorstCase) -> str:
    holders = dict.fromkeys(blocker.holder.task.full_name for blocker in case.blockers)
    return f"Meanwhile {listed(quoted(holders))} can keep every core. Add a core, or shorten those cycles."


def _breakdown(case: WorstCase) -> str:
    running, queued, blocked = (case.time_spent(kind) for kind in ("running", "queued", "blocked"))
    locks = dict.fromkeys(lock_text(blocker.lock) for blocker in case.blockers if blocker.lock)
    parts = [
        (running, f"runs for {case.text(running)}", "Shorten its codels, or pause between them."),
        (queued, f"waits {case.text(queued)} for a core", "Add a core, or shorten the codels that keep one."),
        (blocked, f"waits {case.text(blocked)} for {listed(locks)}", "Shorten the codels that it waits for."),
    ]
    *_, remedy = max(parts, key=lambda part: part[0])
    if looping := next((stage for stage, work in case.own_codels.items() if work.rounds > 1), None):
        remedy = f"Put a 'pause::' in the loop through '{looping.state}'."
    return f"In that cycle it {listed(words for time, words, _ in parts if time)}. {remedy}"


def _notes(name: str, case: WorstCase) -> Iterator[Related]:
    """Each lock with its holders, then the task's own codels, and then those that keep the cores."""
    blockers = case.blockers
    locks: dict[Access, None] = {blocker.lock: None for blocker in blockers if blocker.lock}
    for lock in locks:
        yield Related(f"'{name}' waits for {lock_text(lock)} here.", lock.span)
        for (holder, held), time in blockers.items():
            if held == lock:
                words = f"'{holder.name}' holds {lock_text(lock)} for {case.text(time)} of that wait."
                yield Related(words, holder.codel.span)
    for stage, (rounds, time) in sorted(case.own_codels.items(), key=lambda item: -item[1].time):
        repeats = f" {counted(rounds, 'time')}," if rounds > 1 else ""
        yield Related(f"'{stage.name}' runs{repeats} for {case.text(time)}.", stage.codel.span)
    for (holder, held), time in blockers.items():
        if held is None:
            words = f"'{holder.name}' keeps a core for {case.text(time)} while '{name}' waits for one."
            yield Related(words, holder.codel.span)
