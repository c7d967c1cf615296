"""Remedies that give back what a skill's start took: effects on its endings, or an interrupt block."""

from collections.abc import Iterator, Sequence

from skillset_ls.petri.formula import Is
from skillset_ls.skillset.causes.faults import Leak
from skillset_ls.skillset.exploration import Exploration
from skillset_ls.skillset.fixes.additions import AddEffect, AddInterrupt
from skillset_ls.skillset.fixes.remedy import Remedy
from skillset_ls.skillset.model import Clause, Effect
from skillset_ls.skillset.narration import named
from skillset_ls.source.wording import listed, quoted

_MOST_STATES_TRIED = 3


def leak_remedies(leak: Leak, all_leaks: Sequence[Leak], exploration: Exploration) -> Iterator[Remedy]:
    """All the leaks of the skill together, since mending one alone would leave the robot just as stuck."""
    same_skill = [
        other
        for rule in exploration.exits(leak.clause.skill)
        for other in all_leaks
        if other.clause == rule.clause
    ]
    same_resource = [other for other in same_skill if other.resource == leak.resource]
    for leaks in dict.fromkeys(map(tuple, (same_skill, same_resource, [leak]))):
        choices = {
            other: release_states(other.clause, other.resource, exploration)
            for other in leaks
            if other.resource not in dict(exploration.rules[other.clause.id].effects)
        }
        for rank in range(len(choices.get(leak, ()))):
            yield _effects_remedy(
                [
                    AddEffect(other.clause, Effect(other.resource, states[min(rank, len(states) - 1)]))
                    for other, states in choices.items()
                    if states
                ]
            )


def _effects_remedy(additions: Sequence[AddEffect]) -> Remedy:
    effects = listed(quoted(dict.fromkeys(f"{a.effect.resource} -> {a.effect.state}" for a in additions)))
    clauses = list(dict.fromkeys(addition.clause for addition in additions))
    if len(clauses) == 1:
        return Remedy(f"Add {effects} to {named(clauses[0])}", tuple(additions))
    names = listed((f"'{c.name}'" if c.name else "the interrupt" for c in clauses), noun="endings")
    return Remedy(f"Add {effects} to {names} of {clauses[0].skill}", tuple(additions))


def interrupt_remedies(skill: str, exploration: Exploration) -> Iterator[Remedy]:
    """A skill with endings releases what they release. One with none releases all that it took."""
    declared, clause = exploration.skills[skill], Clause("interrupt", skill)
    undone = {
        effect.resource
        for rule in exploration.exits(skill)
        for effect in rule.effects
        if effect not in declared.start
    }
    choices = {
        effect.resource: states
        for effect in declared.start
        if (effect.resource in undone or not declared.endings)
        and _is_taken(skill, effect, exploration)
        and (states := release_states(clause, effect.resource, exploration))
    }
    for rank in range(max(map(len, choices.values()), default=1)):
        effects = tuple(Effect(name, states[min(rank, len(states) - 1)]) for name, states in choices.items())
        with_effects = f" with {listed(quoted(f'{name} -> {state}' for name, state in effects))}"
        title = f"Add an interrupt block{with_effects if effects else ''} to {skill}"
        yield Remedy(title, (AddInterrupt(skill, effects),))


def release_states(clause: Clause, name: str, exploration: Exploration) -> list[str]:
    """Where the clause might put a resource that its skill's start took, the likeliest first."""
    resource, space = exploration.resources[name], exploration.space
    start = Clause("start", clause.skill)
    held = dict(exploration.rules[start.id].effects)[name]
    # A success may leave a resource changed for good. The other exits tend to put it back as it was.
    succeeds = clause.kind == "success"
    siblings = [
        ((rule.clause.kind == "success") == succeeds, state)
        for rule, state in exploration.writers(name)
        if rule.stops_skill and rule.clause.skill == clause.skill
    ]
    before = space.encoding.values_in(space.enabled(start.id), name)
    alike = [state for is_alike, state in siblings if is_alike]
    unlike = [state for is_alike, state in siblings if not is_alike]
    guesses = [*alike, *before, *unlike] if len(before) == 1 else [*alike, *unlike, resource.initial, *before]
    states = [state for state in dict.fromkeys(guesses) if state != held and resource.allows(held, state)]
    others = [state for state in resource.states if state != held and resource.allows(held, state)]
    return (states or others)[:_MOST_STATES_TRIED]


def _is_taken(skill: str, effect: Effect, exploration: Exploration) -> bool:
    space, start = exploration.space, Clause("start", skill).id
    untaken = ~space.encoding.where(Is(*effect))
    return start not in exploration.live_steps or (space.enabled(start) & untaken).satisfiable()
