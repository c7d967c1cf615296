"""Adds a survey of what the robot runs to that of the net."""

from collections.abc import Sequence
from dataclasses import replace

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import FieldValue
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.languages.skillset.causes.faults import Lockup
from skillset_ls.languages.skillset.on_robot import Note
from skillset_ls.languages.skillset.parts.wording import left_open_by, shown_by
from skillset_ls.languages.skillset.verification import Verification


def with_robot_survey(
    net: Verification, robot: Verification, findings: Sequence[Finding], candidates: Sequence[Note]
) -> tuple[list[Finding], FieldValue]:
    """The findings, and the robot's verdicts. A fault is the robot's alone if the net is shown to lack it."""
    assert net.survey
    notes = {
        note.finding.key: note.finding
        for note in candidates
        if isinstance(cause := note.origin.cause, Lockup) and cause.blocked.keys() & net.survey.recurring
    }
    said = "What happens on the robot is unknown."
    if robot.survey and (shown := shown_by(robot.survey)):
        is_same = shown == shown_by(net.survey) and (robot.survey.recurring, robot.survey.blockable) == (
            net.survey.recurring,
            net.survey.blockable,
        )
        said = (
            "The same holds on the robot."
            if is_same
            else f"On the robot, {shown}.{left_open_by(robot.survey)}"
        )
    span = net.report.span
    told = [
        replace(each, message=f"{each.message} {said}")
        if (each.rule, each.span) == (INCOMPLETE, span)
        else each
        for each in findings
        if each.key not in notes
    ]
    return [*told, *notes.values()], {"complete": False, **robot.report.fields, "notes": len(notes)}
