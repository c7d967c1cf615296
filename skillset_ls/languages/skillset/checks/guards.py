"""`guard-never-true` and `guard-always-true`."""

from collections.abc import Iterator, Sequence

from skillset_ls.languages.skillset.checks.draft import Draft
from skillset_ls.languages.skillset.checks.guard_chain import GuardChain, Link
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.rules import GUARD_ALWAYS_TRUE, GUARD_NEVER_TRUE
from skillset_ls.petri.formula import Formula, Is, Not, conjuncts, variables_of
from skillset_ls.petri.sat import Assumptions


def constant_guards(chain: GuardChain) -> Iterator[Draft]:
    nothing = Assumptions(chain.assumed.domains)
    for index, (clause, guard, earlier) in enumerate(chain.links):
        if not earlier.allow(Not(guard)):
            yield _always_true(clause, guard, chain.links[:index], nothing)
    for index, (clause, guard) in enumerate(chain.rest):
        if not nothing.allow(guard):
            yield _never_true_alone(clause, guard)
        elif index == 0:
            yield _contradiction(clause, guard, chain.links, nothing)


def _always_true(clause: Clause, guard: Formula, earlier: Sequence[Link], nothing: Assumptions) -> Draft:
    if nothing.allow(Not(guard)):
        others, related = _ruling_out(Not(guard), clause, "already ensures", earlier, nothing)
        message = (
            f"{_title(clause)} is always true given {others}, so it never fails on its own. "
            "Put it earlier, or remove it if it is not needed."
        )
        return Draft(GUARD_ALWAYS_TRUE, message, clause, "guard", related=related)
    message = (
        f"{_title(clause)} is always true, whatever states the resources are in. "
        "Check its states and operators, or remove it."
    )
    return Draft(GUARD_ALWAYS_TRUE, message, clause, "guard")


def _never_true_alone(clause: Clause, guard: Formula) -> Draft:
    cause = "no combination of states satisfies it. Check its states and operators."
    required: dict[str, str] = {}
    for part in conjuncts(guard):
        if isinstance(part, Is) and (first := required.setdefault(part.variable, part.value)) != part.value:
            cause = f"'{part.variable}' cannot be both {first} and {part.value}. Did you mean 'or'?"
            break
    message = f"{_title(clause)} is never true, so {_consequence(clause)}: {cause}"
    return Draft(GUARD_NEVER_TRUE, message, clause, "guard")


def _contradiction(clause: Clause, guard: Formula, earlier: Sequence[Link], nothing: Assumptions) -> Draft:
    others, related = _ruling_out(guard, clause, "rules out", earlier, nothing)
    message = (
        f"{_title(clause)} is never true together with {others}, so {_consequence(clause)}. "
        "Change or remove one of them."
    )
    return Draft(GUARD_NEVER_TRUE, message, clause, "guard", related=related)


def _ruling_out(
    formula: Formula, clause: Clause, verb: str, links: Sequence[Link], nothing: Assumptions
) -> tuple[str, tuple[tuple[str, Clause], ...]]:
    """Names the first guard that contradicts the formula all by itself, and gives a note to show on it."""
    names, assumed = set(variables_of(formula)), nothing.given(formula)
    for culprit, guard, _ in links:
        if not names.isdisjoint(variables_of(guard)) and not assumed.allow(guard):
            return f"'{culprit.name}'", ((f"This {verb} '{clause.name}'.", culprit),)
    return f"the earlier {clause.kind}s", ()


def _title(clause: Clause) -> str:
    if clause.kind == "event":
        return f"The guard of event '{clause.name}'"
    return f"{clause.kind.capitalize()} '{clause.name}'"


def _consequence(clause: Clause) -> str:
    if clause.kind == "event":
        return "the event can never happen"
    if clause.kind == "precondition":
        return f"'{clause.skill}' can never start"
    return f"'{clause.skill}' is stopped as soon as it starts"
