"""`effect-can-fail`: a step's guard can hold while one of its moves is not allowed."""

from collections.abc import Iterator, Mapping, Sequence

from skillset_ls.languages.skillset.checks.draft import Draft, Risk
from skillset_ls.languages.skillset.checks.guard_chain import GuardChain
from skillset_ls.languages.skillset.model import Clause, Effect, Resource, Skill
from skillset_ls.languages.skillset.rules import EFFECT_CAN_FAIL
from skillset_ls.petri.formula import And, Formula, Is, Not, one_of
from skillset_ls.petri.sat import Assumptions
from skillset_ls.text.english import listed


def failing_effects(
    clause: Clause, effects: Sequence[Effect], guards: GuardChain, resources: Mapping[str, Resource]
) -> Iterator[Draft]:
    """For an event, a start or an ending, which applies when all of `guards` hold."""
    if guards.can_hold and _restricted(effects, resources):
        yield from _drafts(clause, effects, guards.conjunction(), guards.assumed, resources)


def failing_invariant_effects(
    skill: Skill, invariants: GuardChain, resources: Mapping[str, Resource]
) -> Iterator[Draft]:
    for index, (clause, guard, earlier) in enumerate(invariants.links):
        effects = skill.invariants[index].effects
        if _restricted(effects, resources):
            first_to_fail = And((invariants.conjunction(index), Not(guard)))
            yield from _drafts(clause, effects, first_to_fail, earlier.given(Not(guard)), resources)


def _restricted(effects: Sequence[Effect], resources: Mapping[str, Resource]) -> bool:
    return any(resources[effect.resource].moves is not None for effect in effects)


def _drafts(
    clause: Clause,
    effects: Sequence[Effect],
    guard: Formula,
    assumed: Assumptions,
    resources: Mapping[str, Resource],
) -> Iterator[Draft]:
    for name, target in effects:
        resource = resources[name]
        sources = [
            state
            for state in resource.states
            if not resource.allows(state, target) and assumed.allow(Is(name, state))
        ]
        if not sources:
            continue
        hint = failure_message(clause, Effect(name, target), sources, reachable=False)
        condition = And((guard, one_of(name, sources)))
        moves = tuple((source, target) for source in sources)
        yield Risk(
            EFFECT_CAN_FAIL, hint, clause, "effect", name, step=clause, condition=condition, refused=moves
        )


def failure_message(clause: Clause, effect: Effect, sources: Sequence[str], *, reachable: bool) -> str:
    name, target = effect
    states = listed(sources, "or", noun="states")
    fails = "fails in a reachable state" if reachable else "can fail"
    missing = f"the transition {sources[0]} -> {target}" if len(sources) == 1 else "those transitions"
    return (
        f"The effect '{name} -> {target}' of {_owner(clause)} {fails}: when '{name}' is {states}, it has no "
        f"transition to {target}, so {_consequence(clause)}. Add {missing}, or {_remedy(clause, states)}."
    )


def _owner(clause: Clause) -> str:
    return f"{clause.kind} '{clause.name}'" if clause.name else f"the {clause.kind} of '{clause.skill}'"


def _consequence(clause: Clause) -> str:
    if clause.kind == "event":
        return "the event is refused"
    if clause.kind == "start":
        return "the skill is refused"
    return f"the robot would end '{clause.skill}' with none of these effects"


def _remedy(clause: Clause, states: str) -> str:
    if clause.kind == "invariant":
        return "change the effect"
    where = {"event": "in the guard", "start": "with a precondition"}.get(clause.kind, "with an invariant")
    return f"rule out {states} {where}"
