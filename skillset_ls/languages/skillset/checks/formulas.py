"""Runs the checks that need no state space. They run on every keystroke, so their results are kept."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakValueDictionary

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


def check_formulas(model: Skillset, locations: Locations) -> FormulaResults:
    resources = {resource.name: resource for resource in model.resources}
    members: tuple[Event | Skill, ...] = (*model.events, *model.skills)
    located = [
        (draft.located(locations), draft)
        for member in members
        for draft in _memo(model.name, isinstance(member, Event), member.name).drafts(member, resources)
    ]
    located.sort(key=lambda pair: pair[0].span)
    return FormulaResults(tuple(finding for finding, _ in located), tuple(draft for _, draft in located))


def retain_results(skillset: str, events: Iterable[str], skills: Iterable[str]) -> object:
    """What `check_formulas` finds out about these members is reused for as long as the result is held."""
    return [_memo(skillset, True, name) for name in events], [_memo(skillset, False, name) for name in skills]


class _Checked(NamedTuple):
    member: Event | Skill
    resources: Mapping[str, Resource]
    """The resources that the member names. Its drafts depend on nothing else."""
    drafts: tuple[Draft, ...]


class _Memo:
    """The latest version of one event or skill, so that typing in it does not pile up old ones."""

    def __init__(self) -> None:
        self._latest: _Checked | None = None

    def drafts(self, member: Event | Skill, resources: Mapping[str, Resource]) -> tuple[Draft, ...]:
        latest = self._latest
        # Hashing a member would walk all of it, whereas the parser hands back the very same object.
        if (
            latest is None
            or (latest.member is not member and latest.member != member)
            or not latest.resources.items() <= resources.items()
        ):
            used = {name: resources[name] for name in _resources_named(member)}
            latest = self._latest = _Checked(member, used, tuple(_drafts(member, used)))
        return latest.drafts


_MEMOS: WeakValueDictionary[tuple[str, bool, str], _Memo] = WeakValueDictionary()


def _memo(skillset: str, is_event: bool, name: str) -> _Memo:
    key = skillset, is_event, name
    return _MEMOS.get(key) or _MEMOS.setdefault(key, _Memo())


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
    preconditions = chain_of(
        [(Clause("precondition", name, p.name), p.guard) for p in skill.preconditions], nothing
    )
    yield from constant_guards(preconditions)
    yield from missing_interrupt(skill, preconditions)
    yield from failing_effects(Clause("start", name), skill.start, preconditions, resources)
    invariants = chain_of([(Clause("invariant", name, i.name), i.guard) for i in skill.invariants], nothing)
    yield from constant_guards(invariants)
    yield from invariants_broken_at_start(skill, preconditions, invariants, resources)
    yield from failing_invariant_effects(skill, invariants, resources)
    for ending in skill.endings:
        yield from failing_effects(
            Clause(ending.kind, name, ending.name), ending.effects, invariants, resources
        )
