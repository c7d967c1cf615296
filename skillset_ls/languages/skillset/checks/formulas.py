"""Runs the checks that need no state space. They run on every keystroke, so their results are kept."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.languages.skillset.checks.draft import Draft
from skillset_ls.languages.skillset.checks.effect_can_fail import failing_effects, failing_invariant_effects
from skillset_ls.languages.skillset.checks.guard_chain import chain_of
from skillset_ls.languages.skillset.checks.guards import constant_guards
from skillset_ls.languages.skillset.checks.invariant_at_start import invariants_broken_at_start
from skillset_ls.languages.skillset.checks.missing_interrupt import missing_interrupt
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause, Event, Resource, Skill, Skillset
from skillset_ls.petri.formula import atoms
from skillset_ls.petri.sat import Assumptions, TooHard


@dataclass(frozen=True, slots=True)
class FormulaResults:
    findings: tuple[Finding, ...]
    drafts: tuple[Draft, ...]
    """The draft of each finding. Both are in text order."""


class _Checked(NamedTuple):
    member: Event | Skill
    resources: Mapping[str, Resource]
    """The resources that the member names. Its drafts depend on nothing else."""
    drafts: tuple[Draft, ...]


FormulaCache = dict[tuple[str, str, str], _Checked]
"""The latest results for each event and skill, by skillset, kind and name."""


def check_formulas(model: Skillset, locations: Locations, cache: FormulaCache) -> FormulaResults:
    resources = {resource.name: resource for resource in model.resources}
    located: list[tuple[Finding, Draft]] = []
    for member in model.events + model.skills:
        key = model.name, "event" if isinstance(member, Event) else "skill", member.name
        known = cache.get(key)
        # Hashing a member would walk all of it, whereas the parser hands back the very same object.
        is_same = known and (known.member is member or known.member == member)
        if not (known and is_same and known.resources.items() <= resources.items()):
            used = {name: resources[name] for name in _resources_named(member)}
            known = cache[key] = _Checked(member, used, tuple(_drafts(member, used)))
        located += ((draft.located(locations), draft) for draft in known.drafts)
    located.sort(key=lambda pair: pair[0].span)
    return FormulaResults(tuple(finding for finding, _ in located), tuple(draft for _, draft in located))


def _resources_named(member: Event | Skill) -> set[str]:
    if isinstance(member, Event):
        guards, effect_lists = [member.guard] if member.guard else [], [member.effects]
    else:
        guards = [p.guard for p in member.preconditions] + [i.guard for i in member.invariants]
        effect_lists = [member.start, *(c.effects for c in member.invariants + member.endings)]
    guarded = {atom.variable for guard in guards for atom in atoms(guard)}
    return guarded | {effect.resource for effects in effect_lists for effect in effects}


def _drafts(member: Event | Skill, resources: Mapping[str, Resource]) -> Iterator[Draft]:
    nothing = Assumptions({name: resource.states for name, resource in resources.items()})
    try:
        if isinstance(member, Event):
            yield from _event_drafts(member, resources, nothing)
        else:
            yield from _skill_drafts(member, resources, nothing)
    except TooHard as limit:
        name = member.name
        clause = Clause("event", name=name) if isinstance(member, Event) else Clause("start", name)
        message = (
            f"The check of the guards of '{name}' was ended by {limit}. Still unknown: whether they "
            "can be true and false, and whether the effects can fail. Simpler guards would let it finish."
        )
        yield Draft(INCOMPLETE, message, clause, "skill" if clause.skill else "clause")


def _event_drafts(event: Event, resources: Mapping[str, Resource], nothing: Assumptions) -> Iterator[Draft]:
    # With no guard, an event is meant to happen just when its moves are allowed.
    if event.guard is not None:
        clause = Clause("event", name=event.name)
        guard = chain_of([(clause, event.guard)], nothing)
        yield from constant_guards(guard)
        yield from failing_effects(clause, event.effects, guard, resources)


def _skill_drafts(skill: Skill, resources: Mapping[str, Resource], nothing: Assumptions) -> Iterator[Draft]:
    name = skill.name
    preconditions = chain_of(skill.guards("precondition"), nothing)
    yield from constant_guards(preconditions)
    yield from missing_interrupt(skill, preconditions)
    yield from failing_effects(Clause("start", name), skill.start, preconditions, resources)
    invariants = chain_of(skill.guards("invariant"), nothing)
    yield from constant_guards(invariants)
    yield from invariants_broken_at_start(skill, preconditions, invariants, resources)
    yield from failing_invariant_effects(skill, invariants, resources)
    for ending in skill.endings:
        clause = Clause(ending.kind, name, ending.name)
        yield from failing_effects(clause, ending.effects, invariants, resources)
