"""The steps of a skillset in its own terms: when each clause applies, and what it does."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from skillset_ls.languages.skillset.model import Clause, Effect, Event, Resource, Skill, Skillset
from skillset_ls.petri.formula import TRUE, Formula, Not, all_of, one_of


@dataclass(frozen=True, slots=True)
class Action:
    clause: Clause
    guard: Formula
    """Over resources alone: it leaves out the skill's own state, and whether the moves are allowed."""
    effects: tuple[Effect, ...]

    @property
    def stops_skill(self) -> bool:
        return self.clause.kind not in ("event", "start", "precondition")


def event_action(event: Event) -> Action:
    return Action(Clause("event", name=event.name), event.guard or TRUE, event.effects)


def skill_actions(skill: Skill) -> Iterator[Action]:
    yield Action(Clause("start", skill.name), all_of(p.guard for p in skill.preconditions), skill.start)
    for precondition in skill.preconditions:
        yield Action(Clause("precondition", skill.name, precondition.name), Not(precondition.guard), ())
    for invariant in skill.invariants:
        yield Action(Clause("invariant", skill.name, invariant.name), Not(invariant.guard), invariant.effects)
    invariants = all_of(invariant.guard for invariant in skill.invariants)
    for ending in skill.endings:
        yield Action(Clause(ending.kind, skill.name, ending.name), invariants, ending.effects)


def actions_of(skillset: Skillset) -> list[Action]:
    return [
        *map(event_action, skillset.events),
        *(action for s in skillset.skills for action in skill_actions(s)),
    ]


def move_allowed(effect: Effect, resources: Mapping[str, Resource]) -> Formula:
    """Holds in the states from which the effect's move is allowed."""
    resource = resources[effect.resource]
    sources = [state for state in resource.states if resource.allows(state, effect.state)]
    return TRUE if len(sources) == len(resource.states) else one_of(resource.name, sources)
