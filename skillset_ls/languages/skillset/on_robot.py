"""With no semantics chosen, the net decides, and what only the robot shows becomes a note."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import ASSUMPTION, INCOMPLETE, Severity
from skillset_ls.languages.skillset.causes.faults import Leak, Lockup, NeverStarts
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, Identity, NeverFires, identity
from skillset_ls.languages.skillset.checks.draft import Draft
from skillset_ls.languages.skillset.checks.missing_transition import missing_transitions
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.rules import INVARIANT_FAILS_AT_START, MISSING_INTERRUPT
from skillset_ls.languages.skillset.verification import Verification
from skillset_ls.languages.skillset.wording import WORDING


class Note(NamedTuple):
    finding: Finding
    """It replaces the net's finding with the same key."""
    origin: Diagnosis
    """As the runtime semantics gives it."""
    merged_with: Diagnosis | None = None
    """The `missing-interrupt` finding whose consequences it shows."""


def robot_notes(
    net: Verification,
    robot: Verification,
    shown: Callable[[Verification], Sequence[Diagnosis]],
    is_allowed: Callable[[Finding], bool],
) -> list[Note]:
    faults = _only_on_the_robot(net, robot)
    missing = _missing_interrupts(shown(net))
    intended = {clause for clause, d in _missing_interrupts(net.diagnoses).items() if is_allowed(d.finding)}
    notes: list[Note] = []
    leaks: dict[Clause, list[Diagnosis]] = {}
    for diagnosis in shown(robot):
        finding, cause = diagnosis.finding, diagnosis.cause
        leaking = cause.fault.clause if isinstance(cause, Lockup) and isinstance(cause.fault, Leak) else None
        if finding.rule == INCOMPLETE and robot.limit and finding.span == robot.report.span:
            notes.append(Note(_cut_short(robot), diagnosis))
        elif finding.rule == ASSUMPTION:
            notes.append(Note(_as_note(finding), diagnosis))
        elif identity(diagnosis) not in faults or leaking in intended:
            continue
        elif leaking and leaking in missing:
            leaks.setdefault(leaking, []).append(diagnosis)
        else:
            notes.append(Note(replace(_as_note(finding), message=_on_the_robot(finding)), diagnosis))
    return [*notes, *(_merged(missing[clause], found) for clause, found in leaks.items())]


def _only_on_the_robot(net: Verification, robot: Verification) -> set[Identity]:
    """The net's allowed findings count as known too: what is intended there is intended on the robot."""
    known = [diagnosis for diagnosis in net.diagnoses if diagnosis.finding.severity.fails]
    transitions = {each for diagnosis in known for each in missing_transitions(diagnosis)}
    risks = (diagnosis.cause for diagnosis in known if isinstance(diagnosis.cause, Draft))
    stopped_at_once = {risk.clause.skill for risk in risks if risk.rule == INVARIANT_FAILS_AT_START}

    def may_be_known(diagnosis: Diagnosis) -> bool:
        if diagnosis.cause is None and diagnosis.finding.subject in robot.report.fields:
            return True  # A limit came before its cause, which may be the net's. The verdict tells of it.
        if missing := missing_transitions(diagnosis):
            return missing <= transitions
        match diagnosis.cause:
            case NeverFires(steps=steps):
                return {step.skill for step in steps} <= stopped_at_once
            case Lockup(fault=NeverStarts()):
                return bool(stopped_at_once)
        return False

    found = (d for d in robot.diagnoses if d.finding.severity.fails and not may_be_known(d))
    return set(map(identity, found)).difference(map(identity, known))


def _missing_interrupts(diagnoses: Sequence[Diagnosis]) -> dict[Clause, Diagnosis]:
    return {
        Clause("interrupt", diagnosis.cause.clause.skill): diagnosis
        for diagnosis in diagnoses
        if isinstance(diagnosis.cause, Draft) and diagnosis.cause.rule == MISSING_INTERRUPT
    }


def _as_note(finding: Finding) -> Finding:
    severity = Severity.INFORMATION if finding.severity.fails else finding.severity
    return replace(finding.with_severity(severity), is_advisory=True)


def _on_the_robot(finding: Finding) -> str:
    return f"On the robot only: {finding.message}"


def _merged(missing: Diagnosis, leaks: Sequence[Diagnosis]) -> Note:
    first, *others = (leak.finding for leak in leaks)
    related = (*(Related(other.message, other.span) for other in others), *first.related)
    finding = replace(
        missing.finding, message=_on_the_robot(first), related=related, trace=first.trace, is_advisory=True
    )
    return Note(finding, leaks[0], missing)


def _cut_short(robot: Verification) -> Finding:
    """It is no `incomplete` finding, since that would change the exit code."""
    report = robot.report
    message = (
        f"The verdict on '{report.name}' is that of its net: the check of what the robot runs was ended by "
        f"{robot.limit}. {WORDING.unknown_of(report)} Choose the runtime semantics to give it all the time."
    )
    return Finding(ASSUMPTION, message, report.span, subject=f"on the robot:{report.name}", is_advisory=True)
