"""How a skillset's verdicts are told."""

from typing import ClassVar

from skillset_ls.diagnostics.report import Fields, PropertyVerdict, names_in, property_verdicts
from skillset_ls.diagnostics.wording import Reservation, Switch, Wording, properties_that
from skillset_ls.languages.skillset.options import SEMANTICS
from skillset_ls.languages.skillset.phrases import skill_list
from skillset_ls.text.english import counted

ON_ROBOT = "on_robot"
"""The field with the verdicts of the runtime semantics. It is there unless a semantics is chosen."""

_LOCKUPS = {"deadlock": "can deadlock", "deadset": "can get stuck so that no skill runs"}
_SKILL_FAULTS = {
    "unreachable_skills": "can never run",
    "blockable_skills": "can be blocked for good",
    "endless_skills": "can become unable to stop",
    "missed_stops": "can keep running with an invariant broken",
}
_TO_RUNTIME = Switch(SEMANTICS, "runtime", "Check this project as the robot runs it")


class SkillsetWording(Wording):
    verified = "no deadlock, and every skill can always run again and stop"
    member_verified = "can always run again and stop"
    questions: ClassVar = {
        "deadset": "whether some skill can always run",
        "unreachable_skills": "skills that never run",
        "blockable_skills": "skills that can be blocked",
        "endless_skills": "skills that cannot stop",
        "dead_steps": "clauses that never fire",
        "missed_stops": "stops that the robot misses",
        ON_ROBOT: "what happens on the robot",
    }

    def faults(self, fields: Fields) -> list[str]:
        flags = dict(_LOCKUPS)
        if _has_no_skills(fields):
            del flags["deadset"]
        unchecked = properties_that(fields, None, "is not checked", "are not checked")
        return [
            *(phrase for name, phrase in flags.items() if fields.get(name)),
            *(f"{skill_list(skills)} {fault}" for fault, skills in _skills_by_fault(fields).items()),
            *properties_that(fields, False, "is violated", "are violated"),
            *(unchecked if fields.get("states") else ()),
        ]

    def member_faults(self, fields: Fields, member: str) -> list[str]:
        return [fault for fault, skills in _skills_by_fault(fields).items() if member in skills]

    def vacuous(self, fields: Fields) -> str | None:
        return "has no skills" if _has_no_skills(fields) else None

    def basis(self, fields: Fields) -> str | None:
        return f"{chosen} semantics" if (chosen := fields.get(SEMANTICS.name)) else None

    def reservation(self, fields: Fields, member: str | None = None) -> Reservation | None:
        if ON_ROBOT not in fields:
            return None
        if not isinstance(robot := fields[ON_ROBOT], dict):
            return _unanswered()
        added = _added(fields, robot)
        if faults := self.member_faults(added, member) if member else self.faults(added):
            blocked = names_in(added["blockable_skills"])
            locks_up = member in blocked if member else blocked or any(map(added.get, _LOCKUPS))
            return _shown("can lock up on the robot" if locks_up else "fails on the robot", faults)
        if not robot["complete"]:
            return _unanswered()
        if not member and isinstance(count := robot["notes"], int) and count:
            return _shown(f"has {counted(count, 'fault')} that only the robot shows", [])
        return None

    def property_reservation(self, fields: Fields, index: int) -> str | None:
        if ON_ROBOT not in fields:
            return None
        verdicts = property_verdicts(robot) if isinstance(robot := fields[ON_ROBOT], dict) else []
        holds = verdicts[index] if verdicts else None
        return None if holds else "in the net" if holds is None else "in the net, but not on the robot"


WORDING = SkillsetWording()


def _unanswered() -> Reservation:
    return Reservation("passes as a net", "has no verdict on the robot", "checking on the robot")


def _shown(fault: str, details: list[str]) -> Reservation:
    return _unanswered()._replace(fault=fault, details=tuple(details), switch=_TO_RUNTIME)


def _added(net: Fields, robot: Fields) -> Fields:
    """The faults that the robot has and the net has not."""
    never_run = set(names_in(net.get("unreachable_skills")))
    verdicts = zip(property_verdicts(net), property_verdicts(robot), strict=True)
    return {
        **{name: bool(robot.get(name) and not net.get(name)) for name in _LOCKUPS},
        **{
            name: sorted(set(names_in(robot.get(name))) - set(names_in(net.get(name))) - never_run)
            for name in _SKILL_FAULTS
        },
        "properties": [
            PropertyVerdict(formula="", holds=False) for held, holds in verdicts if held and holds is False
        ],
    }


def _has_no_skills(fields: Fields) -> bool:
    # Where no skill ever runs again, any skill that there is would be in one of the two lists.
    return (
        bool(fields.get("deadset"))
        and fields.get("unreachable_skills") == fields.get("blockable_skills") == []
    )


def _skills_by_fault(fields: Fields) -> dict[str, list[str]]:
    lists = {phrase: names_in(fields.get(name)) for name, phrase in _SKILL_FAULTS.items()}
    return {phrase: skills for phrase, skills in lists.items() if skills}
