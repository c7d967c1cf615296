"""`invariant-fails-at-start`: the preconditions and start effects do not establish an invariant."""

from collections.abc import Iterator, Mapping

from skillset_ls.languages.skillset.actions import move_allowed
from skillset_ls.languages.skillset.checks.draft import Draft, Risk
from skillset_ls.languages.skillset.checks.guard_chain import GuardChain
from skillset_ls.languages.skillset.model import Clause, Resource, Skill
from skillset_ls.languages.skillset.rules import INVARIANT_FAILS_AT_START
from skillset_ls.petri.formula import And, Formula, Is, Not, holds, substituted, variables_of
from skillset_ls.petri.sat import Assumptions
from skillset_ls.text.english import listed


def invariants_broken_at_start(
    skill: Skill, preconditions: GuardChain, invariants: GuardChain, resources: Mapping[str, Resource]
) -> Iterator[Draft]:
    if not preconditions.can_hold or not invariants.links:
        return
    written = dict(skill.start)
    legal = And(tuple(move_allowed(effect, resources) for effect in skill.start))
    assumed = preconditions.assumed.given(legal)
    established = [preconditions.conjunction(), legal]
    for clause, guard, _ in invariants.links:
        afterwards = substituted(guard, written)
        witness = assumed.given(Not(afterwards)).witness(variables_of(afterwards))
        if witness is not None:
            hint, warning = _messages(clause, guard, assumed, witness, written)
            start, broken = Clause("start", skill.name), And((*established, Not(afterwards)))
            yield Risk(INVARIANT_FAILS_AT_START, hint, clause, step=start, condition=broken, warning=warning)
            assumed = assumed.given(afterwards)
            established.append(afterwards)


def _messages(
    clause: Clause,
    guard: Formula,
    assumed: Assumptions,
    witness: Mapping[str, str],
    written: Mapping[str, str],
) -> tuple[str, str]:
    """The hint, and the warning. The witness may be unreachable, so the warning must not rest on it."""
    invariant, skill = f"invariant '{clause.name}'", f"'{clause.skill}'"
    deciding = list(dict.fromkeys(_deciding(guard, {**witness, **written})))
    if all(name in written for name in deciding):
        moves = listed((f"'{name}' to {written[name]}" for name in deciding), noun="resources")
        message = (
            f"The start of {skill} sets {moves}, which breaks its {invariant} and stops the skill at once. "
            "Change the start or the invariant."
        )
        return message, message
    afterwards = substituted(guard, written)
    if len(witness) == 1:
        (name,) = witness
        broken = assumed.given(Not(afterwards))
        states = [state for state in assumed.domains[name] if broken.allow(Is(name, state))]
        example = certain = f" when '{name}' is {listed(states, 'or', noun='states')}"
    else:
        facts = (f"'{name}' is {witness[name]}" for name in deciding if name in witness)
        example, certain = f", for example when {listed(facts, noun='conditions')}", ""
    if assumed.allow(afterwards):
        remedy = "Add a precondition or a start effect that ensures the invariant."
    else:
        remedy = "Add a start effect that ensures the invariant, or change the preconditions."
    already, rest = f"with its {invariant} already false", f"and is then stopped at once. {remedy}"
    return (
        f"{skill} may start {already}{example}, {rest}",
        f"In a reachable state, {skill} starts {already}{certain}, {rest}",
    )


def _deciding(formula: Formula, state: Mapping[str, str]) -> list[str]:
    """Variables whose values in `state` are enough to settle the formula."""
    if isinstance(formula, Is):
        return [formula.variable]
    if isinstance(formula, Not):
        return _deciding(formula.operand, state)
    for operand in formula.operands:
        if holds(operand, state) != isinstance(formula, And):
            return _deciding(operand, state)
    return [name for operand in formula.operands for name in _deciding(operand, state)]
