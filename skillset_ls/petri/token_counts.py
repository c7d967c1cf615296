"""Conditions on a plain net's markings. The variable of an atom is a place, and its value a least count."""

from collections.abc import Callable, Mapping

from skillset_ls.petri.firing import Marking
from skillset_ls.petri.formula import And, Formula, Is, Not, variables_of
from skillset_ls.petri.temporal import Claim, Now, parts_of


def at_least(place: str, tokens: int) -> Is:
    return Is(place, str(tokens))


def least_tokens(atom: Is) -> int:
    return int(atom.value)


def compared(place: str, relation: str, tokens: int) -> Formula:
    """`relation` is one of `==`, `!=`, `<`, `<=`, `>` and `>=`."""
    reaches, passes = at_least(place, tokens), at_least(place, tokens + 1)
    equals = And((reaches, Not(passes)))
    meanings: dict[str, Formula] = {
        ">=": reaches,
        ">": passes,
        "<": Not(reaches),
        "<=": Not(passes),
        "==": equals,
        "!=": Not(equals),
    }
    return meanings[relation]


def marking_test(condition: Formula, numbers: Mapping[str, int]) -> Callable[[Marking], bool]:
    """`numbers` gives the index of each place in a marking."""
    if isinstance(condition, Is):
        place, least = numbers[condition.variable], least_tokens(condition)
        return lambda marking: marking[place] >= least
    if isinstance(condition, Not):
        operand = marking_test(condition.operand, numbers)
        return lambda marking: not operand(marking)
    combine = all if isinstance(condition, And) else any
    operands = [marking_test(each, numbers) for each in condition.operands]
    return lambda marking: combine(test(marking) for test in operands)


def places_in(formula: Claim) -> list[str]:
    conditions = (part.condition for part in parts_of(formula) if isinstance(part, Now))
    return list(dict.fromkeys(place for each in conditions for place in variables_of(each)))
