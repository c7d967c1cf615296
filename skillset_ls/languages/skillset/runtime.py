"""The net of what ONERA's generated manager does, which differs from SkiNet's.

An ending always ends its skill, with all of its effects or none. Every skill can be interrupted. After each
step, the skills with a broken invariant are stopped in file order. Here those stops are forced steps, and the
states between them are not counted.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from skillset_ls.budget import LimitReached
from skillset_ls.languages.skillset.actions import actions_of, move_allowed
from skillset_ls.languages.skillset.model import Clause, Effect, Ending, Invariant, Resource, Skill, Skillset
from skillset_ls.languages.skillset.translate import IDLE, running, skill_variable, translate
from skillset_ls.petri.folded import FoldedNet, Step
from skillset_ls.petri.formula import TRUE, And, Formula, Not, Or, all_of, substituted, variables_of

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


def runtime_net(model: Skillset) -> tuple[FoldedNet, dict[str, Case]]:
    """The net, and the case of each step that ends a skill. A clause's first case has the clause's own id."""
    net, resources = translate(model), {resource.name: resource for resource in model.resources}
    stopping = {action.clause.id for action in actions_of(model) if action.stops_skill}
    steps = [step for step in net.steps if step.id not in stopping]
    cases: dict[str, Case] = {}
    counts: dict[Clause, int] = defaultdict(int)
    for skill, earlier in _stop_order(model, resources):
        earlier_stopped = [Not(_is_broken(other)) for other in earlier]
        for case in (*_ending_cases(_with_interrupt(skill), resources), *_stop_cases(skill, resources)):
            clause = case.clause
            id = f"{clause.id}#{counts[clause]}" if counts[clause] else clause.id
            counts[clause] += 1
            cases[id] = case
            forced = clause.kind == "invariant"
            guard = And((running(skill.name), case.condition, *(earlier_stopped if forced else ())))
            effects = [(name, state) for name, (state, _) in case.effects.items()]
            steps.append(Step(id, guard, (*effects, (skill_variable(skill.name), IDLE)), id, forced))
    return replace(net, steps=tuple(steps)), cases


def _ending_cases(skill: Skill, resources: Mapping[str, Resource]) -> Iterator[Case]:
    for ending in skill.endings:
        clause, legal = Clause(ending.kind, skill.name, ending.name), _legal(ending.effects, resources)
        yield Case(clause, legal, {name: (state, clause) for name, state in ending.effects})
        if legal != TRUE:
            yield Case(clause, Not(legal), {})


def _stop_cases(skill: Skill, resources: Mapping[str, Resource]) -> Iterator[Case]:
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
    applies = all_of(part for part in (broken, _legal(invariant.effects, resources)) if part != TRUE)
    applies = substituted(applies, applied)
    clause = case.clause._replace(name=invariant.name)
    effects = {**case.effects, **{name: (state, clause) for name, state in invariant.effects}}
    assert isinstance(case.condition, And)
    yield Case(case.clause, And((*case.condition.operands, applies)), effects)
    if applies != TRUE:
        yield case._replace(condition=And((*case.condition.operands, Not(applies))))


def _legal(effects: tuple[Effect, ...], resources: Mapping[str, Resource]) -> Formula:
    return all_of(part for effect in effects if (part := move_allowed(effect, resources)) != TRUE)


def _is_broken(skill: Skill) -> Formula:
    return And((running(skill.name), Or(tuple(Not(invariant.guard) for invariant in skill.invariants))))


def _stop_order(model: Skillset, resources: Mapping[str, Resource]) -> Iterator[tuple[Skill, list[Skill]]]:
    """Each skill, with the earlier ones that must be stopped before it.

    File order only matters among skills whose stops, directly or through others, set what another's reads or
    sets differently. Leaving it out elsewhere gives the same outcome, and keeps guards local.
    """
    written: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    readers: dict[str, set[str]] = defaultdict(set)
    for skill in model.skills:
        for invariant in skill.invariants:
            for name in variables_of(And((invariant.guard, _legal(invariant.effects, resources)))):
                readers[name].add(skill.name)
            for name, state in invariant.effects:
                written[name][state].add(skill.name)
    group = {skill.name: {skill.name} for skill in model.skills}
    for name, writers in written.items():
        if readers[name] or len(writers) > 1:
            tied = set[str]().union(*(group[skill] for skill in readers[name].union(*writers.values())))
            group.update(dict.fromkeys(tied, tied))
    for index, skill in enumerate(model.skills):
        yield skill, [other for other in model.skills[:index] if other.name in group[skill.name]]
