"""Puts clauses and formulas into the user's words."""

from collections.abc import Iterable

from skillset_ls.languages.skillset.model import Clause, Resource
from skillset_ls.petri.formula import And, Formula, Is, Not
from skillset_ls.text.english import listed

_MOST_OPERANDS = 4


def named(clause: Clause) -> str:
    """A noun phrase, such as `invariant 'is_auto' of go_to`."""
    if clause.kind == "event":
        return f"event '{clause.name}'"
    if clause.name:
        return f"{clause.kind} '{clause.name}' of {clause.skill}"
    return f"the {clause.kind} of {clause.skill}"


def happening(clause: Clause) -> str:
    """A sentence with no capital or stop, such as `go_to starts`."""
    skill, name = clause.skill, clause.name
    return {
        "event": f"event '{name}' happens",
        "start": f"{skill} starts",
        "precondition": f"precondition '{name}' refuses {skill}",
        "invariant": f"invariant '{name}' of {skill} fails",
        "success": f"{skill} ends with success '{name}'",
        "failure": f"{skill} ends with failure '{name}'",
        "interrupt": f"{skill} is interrupted",
    }[clause.kind]


def skill_list(names: Iterable[str]) -> str:
    return listed(names, noun="skills")


def state_list(resource: Resource, states: Iterable[str]) -> str:
    wanted = set(states)
    return listed((state for state in resource.states if state in wanted), "or", noun="states")


def shown(formula: Formula) -> str:
    """The formula as it could be written, with long chains cut."""
    if isinstance(formula, Is):
        return f"{formula.variable} == {formula.value}"
    if isinstance(formula, Not):
        inner = formula.operand
        if isinstance(inner, Is):
            return f"{inner.variable} != {inner.value}"
        return shown(inner.operand) if isinstance(inner, Not) else f"not ({shown(inner)})"
    if not formula.operands:
        return "true" if isinstance(formula, And) else "false"
    parts = [
        shown(operand) if isinstance(operand, Is | Not) or not operand.operands else f"({shown(operand)})"
        for operand in formula.operands[:_MOST_OPERANDS]
    ]
    if len(formula.operands) > _MOST_OPERANDS:
        parts.append("...")
    return (" and " if isinstance(formula, And) else " or ").join(parts)
