"""Conditions over finite-domain variables.

Nothing here simplifies: a step has a variant for each value of each variable that its guard names.
Readers limit a formula's depth, so recursion over one is safe.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Is:
    variable: str
    value: str


@dataclass(frozen=True, slots=True)
class Not:
    operand: "Formula"


@dataclass(frozen=True, slots=True)
class And:
    operands: tuple["Formula", ...]


@dataclass(frozen=True, slots=True)
class Or:
    operands: tuple["Formula", ...]


Formula = Is | Not | And | Or

TRUE = And(())
FALSE = Or(())


def all_of(operands: Iterable[Formula]) -> Formula:
    parts = tuple(operands)
    return parts[0] if len(parts) == 1 else And(parts)


def any_of(operands: Iterable[Formula]) -> Formula:
    parts = tuple(operands)
    return parts[0] if len(parts) == 1 else Or(parts)


def one_of(variable: str, values: Iterable[str]) -> Formula:
    return any_of(Is(variable, value) for value in values)


def atoms(formula: Formula) -> Iterator[Is]:
    """The formula's atoms from left to right, with repeats."""
    stack = [formula]
    while stack:
        top = stack.pop()
        if isinstance(top, Is):
            yield top
        elif isinstance(top, Not):
            stack.append(top.operand)
        else:
            stack.extend(reversed(top.operands))


def variables_of(formula: Formula) -> tuple[str, ...]:
    return tuple(dict.fromkeys(atom.variable for atom in atoms(formula)))


def conjuncts(formula: Formula) -> list[Formula]:
    if isinstance(formula, And):
        return [part for operand in formula.operands for part in conjuncts(operand)]
    return [formula]


def holds(formula: Formula, state: Mapping[str, str]) -> bool:
    if isinstance(formula, Is):
        return state[formula.variable] == formula.value
    if isinstance(formula, Not):
        return not holds(formula.operand, state)
    combine = all if isinstance(formula, And) else any
    return combine(holds(operand, state) for operand in formula.operands)


def substituted(formula: Formula, values: Mapping[str, str]) -> Formula:
    """The formula that holds now exactly when `formula` holds after `values` are assigned."""
    if isinstance(formula, Is):
        if formula.variable not in values:
            return formula
        return TRUE if values[formula.variable] == formula.value else FALSE
    if isinstance(formula, Not):
        return Not(substituted(formula.operand, values))
    return type(formula)(tuple(substituted(operand, values) for operand in formula.operands))
