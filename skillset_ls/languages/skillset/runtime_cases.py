"""The ways in which the generated manager can end one skill.

An ending always ends its skill, with all of its effects or none. Every skill can be interrupted. A stop goes
through all of the skill's invariants, and each that is broken by then applies its effects.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from skillset_ls.budget import LimitReached
from skillset_ls.languages.skillset.actions import move_allowed
from skillset_ls.languages.skillset.model import Clause, Effect, Ending, Invariant, Resource, Skill, Skillset
from skillset_ls.petri.formula import TRUE, And, Formula, Not, all_of, substituted

MOST_CASES = 4096
"""The most ways in which invariants may stop one skill. Only those with different effects multiply them."""


class Case(NamedTuple):
    """One way in which a clause can turn out."""

    clause: Clause
    """For a stop, the first invariant that is broken."""
    condition: Formula
    effects: Mapping[str, tuple[str, Clause]]
    """For each resource that it sets: the state, and the clause whose effect that is."""


def with_interrupts(model: Skillset) -> Skillset:
    """A skill with no `interrupt` block has one with no effects."""
    return replace(model, skills=tuple(map(_with_interrupt, model.skills)))


def _with_interrupt(skill: Skill) -> Skill:
    if any(ending.kind == "interrupt" for ending in skill.endings):
        return skill
    return replace(skill, endings=(*skill.endings, Ending("interrupt", "", (), ())))


def ending_cases(skill: Skill, resources: Mapping[str, Resource]) -> Iterator[Case]:
    for ending in _with_interrupt(skill).endings:
        clause, allowed = Clause(ending.kind, skill.name, ending.name), legal(ending.effects, resources)
        yield Case(clause, allowed, {name: (state, clause) for name, state in ending.effects})
        if allowed != TRUE:
            yield Case(clause, Not(allowed), {})


def stop_cases(skill: Skill, resources: Mapping[str, Resource]) -> Iterator[Case]:
    count = 0
    for first, invariant in enumerate(skill.invariants):
        earlier = (other.guard for other in skill.invariants[:first])
        cases = [
            Case(Clause("invariant", skill.name, invariant.name), And((*earlier, Not(invariant.guard))), {})
        ]
        for later in skill.invariants[first:]:
            cases = [split for case in cases for split in _after(case, later, resources)]
            if count + len(cases) > MOST_CASES:
                raise LimitReached(
                    f"the limit of {MOST_CASES:,} ways for its invariants to stop '{skill.name}'"
                )
        count += len(cases)
        yield from cases


def _after(case: Case, invariant: Invariant, resources: Mapping[str, Resource]) -> Iterator[Case]:
    """The manager looks at an invariant, with the effects of the earlier ones already applied."""
    applied = {name: state for name, (state, _) in case.effects.items()}
    if all(applied.get(name) == state for name, state in invariant.effects):
        yield case
        return
    broken = TRUE if invariant.name == case.clause.name else Not(invariant.guard)
    applies = all_of(part for part in (broken, legal(invariant.effects, resources)) if part != TRUE)
    applies = substituted(applies, applied)
    clause = case.clause._replace(name=invariant.name)
    effects = {**case.effects, **{name: (state, clause) for name, state in invariant.effects}}
    assert isinstance(case.condition, And)
    yield Case(case.clause, And((*case.condition.operands, applies)), effects)
    if applies != TRUE:
        yield case._replace(condition=And((*case.condition.operands, Not(applies))))


def legal(effects: tuple[Effect, ...], resources: Mapping[str, Resource]) -> Formula:
    return all_of(part for effect in effects if (part := move_allowed(effect, resources)) != TRUE)
