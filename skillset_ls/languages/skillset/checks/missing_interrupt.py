"""`missing-interrupt`: the robot can interrupt any skill, and then only its `interrupt` tidies up."""

from collections.abc import Iterator

from skillset_ls.languages.skillset.checks.draft import Draft
from skillset_ls.languages.skillset.checks.guard_chain import GuardChain
from skillset_ls.languages.skillset.model import Clause, Effect, Skill
from skillset_ls.languages.skillset.rules import MISSING_INTERRUPT
from skillset_ls.petri.formula import Is, Not
from skillset_ls.text.english import listed


def missing_interrupt(skill: Skill, preconditions: GuardChain) -> Iterator[Draft]:
    if not preconditions.can_hold or any(ending.kind == "interrupt" for ending in skill.endings):
        return
    # A failure comes first: it is the likelier to put things back as they were.
    endings = sorted(skill.endings, key=lambda ending: ending.kind != "failure")
    ending_effects = [effect for ending in endings for effect in ending.effects]
    taken: list[Effect] = []
    releases: list[Effect] = []
    for effect in skill.start:
        undoing = [e for e in ending_effects if e.resource == effect.resource and e.state != effect.state]
        if undoing and preconditions.assumed.allow(Not(Is(*effect))):
            taken.append(effect)
            releases.append(undoing[0])
    if taken:
        stays = listed((f"'{resource}' stays {state}" for resource, state in taken), noun="resources")
        effects = listed(f"'{resource} -> {state}'" for resource, state in releases)
        message = (
            f"'{skill.name}' has no interrupt block, but the robot can interrupt any skill, and then "
            f"{stays}. Add an interrupt block with {effects}."
        )
        yield Draft(MISSING_INTERRUPT, message, Clause("start", skill.name))
