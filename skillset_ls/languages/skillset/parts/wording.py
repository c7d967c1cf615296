"""Tells what a survey has shown."""

from skillset_ls.languages.skillset.parts.survey import Survey
from skillset_ls.languages.skillset.phrases import skill_list
from skillset_ls.text.english import counted, listed


def shown_by(survey: Survey) -> str:
    """Words that complete `... show that`. They are empty if it has shown nothing."""
    fields, total = survey.fields, len(survey.skills)

    def skills(names: set[str]) -> str:
        return "every skill" if len(names) == total else f"{len(names):,} of its {counted(total, 'skill')}"

    blockable = [name for name in survey.skills if name in survey.blockable]
    claims = [
        (fields.get("deadlock") is False, "there is no deadlock"),
        (survey.reachable - survey.recurring - survey.blockable, f"{skills(survey.reachable)} can run"),
        (survey.recurring, f"{skills(survey.recurring)} can always run again"),
        (blockable, f"{counted(len(blockable), 'skill')} can be blocked for good"),
        (fields.get("endless_skills") == [], "every skill can always stop"),
        (fields.get("dead_steps") == [], "every clause can fire"),
    ]
    said = [claim for is_shown, claim in claims if is_shown]
    return listed(said, most=len(said))


def left_open_by(survey: Survey) -> str:
    """A sentence with a space before it, or nothing."""
    decided = survey.recurring | survey.blockable | survey.unreachable
    names = [name for name in survey.skills if name not in decided]
    return f" They leave open whether {skill_list(names)} can be blocked." if names and decided else ""
