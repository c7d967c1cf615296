"""Adds a survey of what the robot runs to that of the net."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import FieldValue
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.languages.skillset.causes.faults import Lockup
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.on_robot import robot_notes
from skillset_ls.languages.skillset.parts.wording import left_open_by, shown_by
from skillset_ls.languages.skillset.verification import Verification

_UNKNOWN = "What happens on the robot is unknown."


def with_robot_survey(
    net: Verification,
    robot: Verification,
    shown: Callable[[Verification], Sequence[Diagnosis]],
    is_allowed: Callable[[Finding], bool],
) -> tuple[list[Finding], FieldValue]:
    """The findings, and the robot's verdicts. A fault is the robot's alone if the net is shown to lack it."""
    assert net.survey
    notes = {
        note.finding.key: note.finding
        for note in robot_notes(net, robot, shown, is_allowed)
        if isinstance(cause := note.origin.cause, Lockup) and cause.blocked.keys() & net.survey.recurring
    }
    said = _UNKNOWN
    if robot.survey and (claims := shown_by(robot.survey)):
        is_same = claims == shown_by(net.survey) and (robot.survey.recurring, robot.survey.blockable) == (
            net.survey.recurring,
            net.survey.blockable,
        )
        said = (
            "The same holds on the robot."
            if is_same
            else f"On the robot, {claims}.{left_open_by(robot.survey)}"
        )
    told = _continued([each.finding for each in shown(net) if each.finding.key not in notes], net, said)
    return [*told, *notes.values()], {"complete": False, **robot.report.fields, "notes": len(notes)}


def before_robot_survey(net: Verification, findings: Sequence[Finding]) -> list[Finding]:
    return _continued(findings, net, _UNKNOWN)


def _continued(findings: Sequence[Finding], net: Verification, sentence: str) -> list[Finding]:
    own = INCOMPLETE, net.report.span
    return [
        replace(each, message=f"{each.message} {sentence}") if (each.rule, each.span) == own else each
        for each in findings
    ]
