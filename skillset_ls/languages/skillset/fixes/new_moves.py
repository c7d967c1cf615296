"""Remedies that open a new way for a resource: events, transitions and effects. All change the design."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise

from skillset_ls.languages.skillset.causes.intent import needs
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.fixes.additions import (
    AddEffect,
    AddEvent,
    Addition,
    AddTransition,
    Remedy,
)
from skillset_ls.languages.skillset.model import Clause, Effect, Resource
from skillset_ls.languages.skillset.phrases import named
from skillset_ls.petri.formula import Is
from skillset_ls.petri.value_ranges import may_be
from skillset_ls.text.english import listed, quoted

Move = tuple[str, str]


def transition_remedy(name: str, sources: Iterable[str], target: str, exploration: Exploration) -> Remedy:
    resource, wanted = exploration.resources[name], set(sources)
    missing = [
        source for source in resource.states if source in wanted and not resource.allows(source, target)
    ]
    moves = listed(quoted(f"{source} -> {target}" for source in missing))
    title = f"Add the transition{'s' if len(missing) > 1 else ''} {moves} to '{name}'"
    return Remedy(title, tuple(AddTransition(name, source, target) for source in missing), True)


def achieving_remedies(name: str, targets: Sequence[str], exploration: Exploration) -> Iterator[Remedy]:
    """An effect on a success that promises the state, or whose skill is named after the resource."""
    for effect in (Effect(name, target) for target in targets):
        for skill in (exploration.skills[running] for running in exploration.reachable_skills):
            alike = not _words(skill.name).isdisjoint(_words(name))
            for ending in skill.endings:
                if ending.kind != "success" or name in dict(ending.effects):
                    continue
                if alike or any(needs(formula, effect, exploration) for formula in ending.postconditions):
                    clause = Clause("success", skill.name, ending.name)
                    title = f"Add '{name} -> {effect.state}' to {named(clause)}"
                    yield Remedy(title, (AddEffect(clause, effect),), True)


def _words(name: str) -> set[str]:
    return {word.lower() for word in re.findall(r"[A-Z]?[a-z]{3,}", name)}


def entering_remedies(name: str, targets: Sequence[str], exploration: Exploration) -> Iterator[Remedy]:
    """Events that take the resource to states that it never enters; then the same with a way back."""
    resource = exploration.resources[name]
    entered = [state for state in resource.states if state in exploration.entered[name]]
    there = [move for target in targets for move in _route(resource, entered, [target])]
    yield _events_remedy(resource, there, exploration)
    back = [move for target in targets for move in _route(resource, [target], entered)]
    yield _events_remedy(resource, there + back, exploration)


def returning_remedies(name: str, stuck: frozenset[str], exploration: Exploration) -> Iterator[Remedy]:
    """For a resource that is stranded among the `stuck` states."""
    resource = exploration.resources[name]
    free = [state for state in resource.states if state in exploration.entered[name] - stuck]
    if not free:
        return
    home = resource.initial if resource.initial in free else free[0]
    for skill in _meant_for(resource, stuck, exploration):
        successes = [action.clause for action in exploration.exits[skill] if action.clause.kind == "success"]
        if successes and all(name not in exploration.effects_of(clause) for clause in successes):
            where = named(successes[0]) if len(successes) == 1 else f"the successes of {skill}"
            additions = tuple(AddEffect(clause, Effect(name, home)) for clause in successes)
            yield Remedy(f"Add '{name} -> {home}' to {where}", additions, True)
    ordered = [state for state in resource.states if state in stuck]
    last = [s for s in ordered if not any(t != s and resource.allows(s, t) for t in ordered)]
    for sources in dict.fromkeys(map(tuple, (last or ordered[-1:], ordered))):
        moves = [move for source in sources for move in _route(resource, [source], [home])]
        yield _events_remedy(resource, moves, exploration)


def _meant_for(resource: Resource, stuck: frozenset[str], exploration: Exploration) -> Iterator[str]:
    """The skills that only start while the resource is stranded, as one that repairs it would."""
    if any(
        action.clause.kind == "start" and state in stuck
        for action, state in exploration.writers[resource.name]
    ):
        return  # The robot goes there on purpose, so a skill that needs it is ordinary work.
    elsewhere = {**exploration.entered, resource.name: frozenset(resource.states) - stuck}
    for skill in exploration.reachable_skills:
        if not may_be(True, exploration.start_guard(skill), elsewhere):
            yield skill


def _route(resource: Resource, sources: Sequence[str], targets: Sequence[str]) -> list[Move]:
    """The fewest listed transitions from a source to a target, or else one move that is not listed."""
    first = sorted(sources, key=lambda state: state != resource.initial)
    routes = {source: [source] for source in first}
    frontier = list(routes)
    for state in frontier:
        for following in sorted(resource.states, key=lambda state: state != resource.initial):
            if following not in routes and resource.allows(state, following):
                routes[following] = [*routes[state], following]
                if following in targets:
                    return list(pairwise(routes[following]))
                frontier.append(following)
    return [(first[0], resource.initial if resource.initial in targets else targets[0])]


def _events_remedy(resource: Resource, moves: Sequence[Move], exploration: Exploration) -> Remedy:
    name, unique = resource.name, list(dict.fromkeys(moves))
    taken = {event.name for event in exploration.model.events}
    additions: list[Addition] = [AddTransition(name, *move) for move in unique if not resource.allows(*move)]
    needs_transition = bool(additions)
    for source, target in unique:
        event = unused(f"{name}_to_{target.lower()}", taken)
        taken.add(event)
        additions.append(AddEvent(event, Is(name, source), (Effect(name, target),)))
    ways = listed(f"from {source} to {target}" for source, target in unique)
    what = "an event" if len(unique) == 1 else "events"
    if needs_transition:
        what = "a transition and an event" if len(unique) == 1 else "transitions and events"
    verb = "takes" if what == "an event" else "take"
    return Remedy(f"Add {what} that {verb} '{name}' {ways}", tuple(additions), True)


def unused(name: str, taken: set[str]) -> str:
    numbered = (f"{name}_{number}" for number in count(2))
    return name if name not in taken else next(other for other in numbered if other not in taken)
