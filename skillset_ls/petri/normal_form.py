"""Formulas with no negation, whose operands about a single variable are merged into one set of values.

Most guards come out as a plain box, which needs no solver.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from skillset_ls.petri.formula import And, Formula, Is, Not

Domains = Mapping[str, Sequence[str]]
"""Each variable's values."""


class Junction(NamedTuple):
    """The conjunction or disjunction of its literals and its nested junctions."""

    is_and: bool
    literals: Mapping[str, frozenset[str]]
    """A literal says that a variable has one of these values, which are never none or all of its domain."""
    nested: tuple["Junction", ...]
    """Each nested junction is of the other kind, and has at least two members."""

    @property
    def size(self) -> int:
        return len(self.literals) + len(self.nested)

    @property
    def variables(self) -> set[str]:
        return set(self.literals).union(*(part.variables for part in self.nested))


ALWAYS = Junction(True, {}, ())
NEVER = Junction(False, {}, ())


def normalised(formula: Formula, domains: Domains, positive: bool = True) -> Junction:
    while isinstance(formula, Not):
        formula, positive = formula.operand, not positive
    if isinstance(formula, Is):
        domain = domains[formula.variable]
        value = frozenset((formula.value,))
        values = value.intersection(domain) if positive else frozenset(domain) - value
        if 0 < len(values) < len(domain):
            return Junction(True, {formula.variable: values}, ())
        return ALWAYS if values else NEVER
    members = [normalised(operand, domains, positive) for operand in formula.operands]
    return joined(isinstance(formula, And) == positive, members, domains)


def joined(is_and: bool, members: Iterable[Junction], domains: Domains) -> Junction:
    decided = NEVER if is_and else ALWAYS
    literals: dict[str, frozenset[str]] = {}
    parts: list[Junction] = []
    for member in members:
        if member.is_and != is_and and member.size != 1:
            if member.size == 0:
                return decided
            parts.append(member)
            continue
        parts += member.nested
        for variable, values in member.literals.items():
            if variable in literals:
                values = values & literals[variable] if is_and else values | literals[variable]
                if not 0 < len(values) < len(domains[variable]):
                    return decided
            literals[variable] = values
    if len(parts) == 1 and not literals:
        return parts[0]
    return Junction(is_and, literals, tuple(parts))
