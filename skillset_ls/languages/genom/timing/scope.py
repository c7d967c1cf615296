"""Tells what the timing leaves out, or what it needs before it can be given."""

from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import ASSUMPTION, Severity
from skillset_ls.languages.genom.rules import APERIODIC_TASK, NOT_TIMED
from skillset_ls.languages.genom.timing.workload import Workload
from skillset_ls.text.english import counted, listed, quoted
from skillset_ls.text.spans import Span

_MOST_NOTES = 20


class Needs(NamedTuple):
    phrases: list[str]
    """Each completes `Timing needs ...`."""
    advice: str
    notes: tuple[Related, ...]


def scope_findings(workload: Workload, name: str, span: Span) -> Iterator[Finding]:
    scenario = workload.scenario
    span = scenario.platform_span if scenario.platform_span and not scenario.platform_span.file else span
    for task in workload.aperiodic:
        if workload.can_be_timed or any(activity in scenario.runs for activity in task.activities):
            message = (
                f"'{task.full_name}' has no period, so the timing leaves it out: it is taken to use no core "
                "and no lock. The other tasks may be later than is reported."
            )
            yield Finding(APERIODIC_TASK, message, task.span, subject=task.full_name)
    if workload.can_be_timed:
        yield Finding(ASSUMPTION, _assumptions(workload), span, subject="timing")
    elif (needs := timing_needs(workload)).phrases:
        finding = Finding(NOT_TIMED, f"'{name}' is not timed. {needs.advice}", span, needs.notes)
        # Whoever wrote a scenario expects an answer, and must not take silence for one.
        yield finding.with_severity(Severity.WARNING) if scenario.platform or scenario.runs else finding


def _idle(workload: Workload) -> list[str]:
    """The activities of periodic tasks that no `@run` names."""
    activities = (each for task in workload.system.tasks if task.period for each in task.activities)
    return [activity.full_name for activity in activities if activity not in workload.scenario.runs]


def _assumptions(workload: Workload) -> str:
    sentences = ["The timing leaves out control tasks, aperiodic tasks and interruptions."]
    if idle := _idle(workload):
        verb = "are" if idle[1:] else "is"
        sentences.append(f"{listed(quoted(idle))} {verb} in no '@run' comment, and so taken not to run.")
    if not workload.given_cores and workload.tasks[1:]:
        sentences.append("Every task has a core of its own, since no '// @platform cores=N' says otherwise.")
    return " ".join(sentences)


def timing_needs(workload: Workload) -> Needs:
    """Of a workload that cannot be timed."""
    needs, idle, activities = dict[str, str](), _idle(workload), list(workload.system.activities)
    lacking = list({stage.codel: stage for stage in workload.without_wcet}.values())
    notes = [Related(f"'{stage.name}' has no wcet.", stage.codel.span) for stage in lacking]
    if idle and not workload.scenario.runs:
        needs["a '@run' comment"] = f"Name the activities that run together, as in '// @run {idle[0]}'."
    if lacking:
        codels = counted(len(lacking), "codel")
        needs[f"the wcet of {codels}"] = (
            f"Give the worst-case execution time of {codels}, as 'wcet 1 ms' after the yield or as "
            f"'// @wcet {lacking[0].name} 1 ms'."
        )
    elif needs and not any(codel.wcet for activity in activities for codel in activity.codels):
        needs["each codel's wcet"] = "Each of their codels needs a 'wcet' or a '// @wcet' comment."
    for task, kind, span in workload.unknown_times():
        needs["a missing include"] = f"The {kind} of '{task.full_name}' needs a missing include."
        notes.append(Related(f"This {kind} has no known value.", span))
    if activities and not needs:
        needs["a periodic task that runs"] = (
            "No periodic task has anything to run after its start."
            if any(task.period for task in workload.system.tasks)
            else "No task has a 'period'."
        )
    return Needs(list(needs), " ".join(needs.values()) or "It has no activity.", tuple(notes[:_MOST_NOTES]))
