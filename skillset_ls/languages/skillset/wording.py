"""How a skillset's verdicts are told."""

from typing import ClassVar

from skillset_ls.diagnostics.report import Fields, names_in
from skillset_ls.diagnostics.wording import Wording, properties_that
from skillset_ls.languages.skillset.phrases import skill_list

_SKILL_FAULTS = {
    "unreachable_skills": "can never run",
    "blockable_skills": "can be blocked for good",
    "endless_skills": "can become unable to stop",
    "missed_stops": "can keep running with an invariant broken",
}


class SkillsetWording(Wording):
    verified = "no deadlock, and every skill can always run again and stop"
    member_verified = "can always run again and stop"
    questions: ClassVar = {
        "deadset": "whether some skill can always run",
        "unreachable_skills": "skills that never run",
        "blockable_skills": "skills that can be blocked",
        "endless_skills": "skills that cannot stop",
        "dead_steps": "clauses that never fire",
    }

    def faults(self, fields: Fields) -> list[str]:
        flags = {"deadlock": "can deadlock", "deadset": "can get stuck so that no skill runs"}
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


WORDING = SkillsetWording()


def _has_no_skills(fields: Fields) -> bool:
    # Where no skill ever runs again, any skill that there is would be in one of the two lists.
    return (
        bool(fields.get("deadset"))
        and fields.get("unreachable_skills") == fields.get("blockable_skills") == []
    )


def _skills_by_fault(fields: Fields) -> dict[str, list[str]]:
    lists = {phrase: names_in(fields.get(name)) for name, phrase in _SKILL_FAULTS.items()}
    return {phrase: skills for phrase, skills in lists.items() if skills}
