"""Remedies that keep a skill from starting where it would run into trouble."""

from collections.abc import Iterable, Iterator

from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.fixes.additions import AddPrecondition, Remedy
from skillset_ls.languages.skillset.fixes.new_moves import unused
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.phrases import shown
from skillset_ls.petri.formula import Formula, Is, Not, all_of, any_of, conjuncts, variables_of


def invariant_remedies(invariant: Clause, exploration: Exploration) -> Iterator[Remedy]:
    """Asks beforehand for the parts of an invariant that the start neither sets nor already needs."""
    skill, encoding = exploration.skills[invariant.skill], exploration.space.encoding
    guard = next(own.guard for own in skill.invariants if own.name == invariant.name)
    written = {effect.resource for effect in skill.start}
    asked = encoding.where(exploration.start_guard(skill.name))
    missing = [
        part
        for part in conjuncts(guard)
        if written.isdisjoint(variables_of(part))
        and encoding.count_assignments(asked & ~encoding.where(part), list(exploration.resources))
    ]
    if missing:
        written_out = [precondition.guard for precondition in skill.preconditions]
        yield _remedy(skill.name, invariant.name, all_of(missing), written_out, exploration)


def exclusion_remedies(
    clause: Clause, name: str, states: Iterable[str], exploration: Exploration
) -> Iterator[Remedy]:
    """Rules out the states from which one of the skill's moves is not allowed."""
    resource, refused = exploration.resources[name], set(states)
    if not clause.skill or (clause.kind != "start" and name in dict(exploration.skills[clause.skill].start)):
        return
    allowed = [Is(name, state) for state in resource.states if state not in refused]
    excluded = [Not(Is(name, state)) for state in resource.states if state in refused]
    guard = any_of(allowed) if len(allowed) <= len(excluded) else all_of(excluded)
    skill = exploration.skills[clause.skill]
    written_out = [check.guard for check in skill.preconditions + skill.invariants]
    yield _remedy(skill.name, f"{name}_ok", guard, written_out, exploration)


def _remedy(
    skill: str, name: str, guard: Formula, written_out: Iterable[Formula], exploration: Exploration
) -> Remedy:
    """Where the author has said which states of a resource will do, only the author may narrow that."""
    narrows = not set(variables_of(guard)).isdisjoint(variables_of(all_of(written_out)))
    name = unused(name, {precondition.name for precondition in exploration.skills[skill].preconditions})
    title = f"Add the precondition '{shown(guard)}' to {skill}"
    return Remedy(title, (AddPrecondition(skill, name, guard),), changes_design=narrows)
