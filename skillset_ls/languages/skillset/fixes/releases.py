"""Remedies that give back what a skill's start took: effects on its endings, or an interrupt block."""

from collections.abc import Iterator, Sequence

from skillset_ls.languages.skillset.causes.faults import Leak
from skillset_ls.languages.skillset.causes.intent import is_meant_to_last, is_surely_a_lock, needs
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.fixes.additions import (
    AddEffect,
    AddInterrupt,
    Addition,
    AddTransition,
    Remedy,
)
from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.languages.skillset.phrases import named
from skillset_ls.text.english import listed, quoted

_MOST_STATES_TRIED = 3


def leak_remedies(leak: Leak, all_leaks: Sequence[Leak], exploration: Exploration) -> Iterator[Remedy]:
    """All the leaks of the skill together, since mending one alone would leave the robot just as stuck."""
    same_skill = [
        other
        for action in exploration.exits[leak.clause.skill]
        for other in all_leaks
        if other.clause == action.clause
    ]
    same_resource = [other for other in same_skill if other.resource == leak.resource]
    for leaks in dict.fromkeys(map(tuple, (same_skill, same_resource, [leak]))):
        choices = {
            other: release_states(other.clause, other.resource, exploration)
            for other in leaks
            if other.resource not in exploration.effects_of(other.clause)
        }
        sure = all(is_surely_a_lock(Effect(other.resource, other.held), exploration) for other in choices)
        for rank in range(len(choices.get(leak, ()))):
            yield _effects_remedy(
                [
                    AddEffect(other.clause, Effect(other.resource, states[min(rank, len(states) - 1)]))
                    for other, states in choices.items()
                    if states
                ],
                exploration,
                changes_design=not sure,
            )


def _effects_remedy(
    additions: Sequence[AddEffect], exploration: Exploration, *, changes_design: bool
) -> Remedy:
    effects = listed(quoted(dict.fromkeys(f"{a.effect.resource} -> {a.effect.state}" for a in additions)))
    clauses = list(dict.fromkeys(addition.clause for addition in additions))
    skill = clauses[0].skill
    new = [addition for addition in additions if exploration.is_implicit(addition.clause)]
    block = [AddInterrupt(skill, tuple(addition.effect for addition in new))] if new else []
    edits: tuple[Addition, ...] = (*(addition for addition in additions if addition not in new), *block)
    if len(clauses) == 1:
        title = (
            f"an interrupt block with {effects} to {skill}" if new else f"{effects} to {named(clauses[0])}"
        )
        return Remedy(f"Add {title}", edits, changes_design)
    interrupt = "a new interrupt block" if new else "the interrupt"
    names = listed((f"'{clause.name}'" if clause.name else interrupt for clause in clauses), noun="endings")
    return Remedy(f"Add {effects} to {names} of {skill}", edits, changes_design)


def release_with_transition(skill: str, name: str, exploration: Exploration) -> Iterator[Remedy]:
    """For a start that takes a resource which has no transition back."""
    resource, (held, before) = exploration.resources[name], _taking(skill, name, exploration)
    if is_meant_to_last(skill, Effect(name, held), exploration):
        return
    for state in (state for state in before if not resource.allows(held, state)):
        exits = [action.clause for action in exploration.exits[skill] if name not in dict(action.effects)]
        effects = [AddEffect(clause, Effect(name, state)) for clause in exits if exploration.fires(clause)]
        if effects:
            release = _effects_remedy(effects, exploration, changes_design=True)
            title = f"{release.title}, with the transition that it needs"
            yield Remedy(title, (*release.additions, AddTransition(name, held, state)), True)


def interrupt_remedies(skill: str, exploration: Exploration) -> Iterator[Remedy]:
    """A skill with endings releases what they release. One with none releases all that it took."""
    declared, clause = exploration.skills[skill], Clause("interrupt", skill)
    undone = {
        effect.resource
        for action in exploration.exits[skill]
        for effect in action.effects
        if effect not in declared.start
    }
    choices = {
        effect.resource: states
        for effect in declared.start
        if (effect.resource in undone or not declared.endings)
        and _taking(skill, effect.resource, exploration)[1] != [effect.state]
        and (states := release_states(clause, effect.resource, exploration))
    }
    for rank in range(max(map(len, choices.values()), default=1)):
        effects = tuple(Effect(name, states[min(rank, len(states) - 1)]) for name, states in choices.items())
        with_effects = f" with {listed(quoted(f'{name} -> {state}' for name, state in effects))}"
        title = f"Add an interrupt block{with_effects if effects else ''} to {skill}"
        yield Remedy(title, (AddInterrupt(skill, effects),))


def release_states(clause: Clause, name: str, exploration: Exploration) -> list[str]:
    """Where the clause might put a resource that its skill's start took, the likeliest first."""
    resource, (held, before) = exploration.resources[name], _taking(clause.skill, name, exploration)
    # A success may leave a resource changed for good. The other exits tend to put it back as it was.
    succeeds = clause.kind == "success"
    siblings = [
        ((action.clause.kind == "success") == succeeds, state)
        for action, state in exploration.writers[name]
        if action.stops_skill and action.clause.skill == clause.skill
    ]
    alike = [state for is_alike, state in siblings if is_alike]
    unlike = [state for is_alike, state in siblings if not is_alike]
    guesses = [*alike, *before, *unlike] if len(before) == 1 else [*alike, *unlike, resource.initial, *before]
    awaited = _awaited(name, exploration) if succeeds and not alike else []
    guesses = [*_promised(clause, name, exploration), *awaited, *guesses]
    states = [state for state in dict.fromkeys(guesses) if state != held and resource.allows(held, state)]
    others = [state for state in resource.states if state != held and resource.allows(held, state)]
    return (states or others)[:_MOST_STATES_TRIED]


def _promised(clause: Clause, name: str, exploration: Exploration) -> list[str]:
    endings = exploration.skills[clause.skill].endings
    own = [f for e in endings if (e.kind, e.name) == (clause.kind, clause.name) for f in e.postconditions]
    states = exploration.resources[name].states
    return [state for state in states if any(needs(f, Effect(name, state), exploration) for f in own)]


def _awaited(name: str, exploration: Exploration) -> list[str]:
    """The states that are never entered, though some skill needs them."""
    starts = [exploration.start_guard(skill) for skill in exploration.unreachable_skills]
    unset = [state for state in exploration.resources[name].states if state not in exploration.entered[name]]
    return [s for s in unset if any(needs(guard, Effect(name, s), exploration) for guard in starts)]


def _taking(skill: str, name: str, exploration: Exploration) -> tuple[str, list[str]]:
    """The state that the skill's start puts the resource in, and the states that it may find it in."""
    start = Clause("start", skill)
    before = exploration.space.encoding.values_in(exploration.enabled(start), name)
    return exploration.effects_of(start)[name], before
