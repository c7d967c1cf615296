"""Temporal formulas. Three operators about *some* run, with negation, express all of CTL."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from skillset_ls.petri.formula import TRUE, Formula


class Written(NamedTuple):
    """An operator and its operands as the user wrote them, for messages."""

    operator: str
    operands: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Now:
    condition: Formula


@dataclass(frozen=True, slots=True)
class Settled:
    """No forced step can fire."""


@dataclass(frozen=True, slots=True)
class Negation:
    operand: "Temporal"


@dataclass(frozen=True, slots=True)
class Conjunction:
    operands: tuple["Temporal", ...]


@dataclass(frozen=True, slots=True)
class Disjunction:
    operands: tuple["Temporal", ...]


@dataclass(frozen=True, slots=True)
class Next:
    """`EX goal`."""

    goal: "Temporal"
    written: Written


@dataclass(frozen=True, slots=True)
class Until:
    """`E[kept U goal]`."""

    kept: "Temporal"
    goal: "Temporal"
    written: Written


@dataclass(frozen=True, slots=True)
class Release:
    """On some run `kept` holds for ever, or up to and including a state in which `goal` does."""

    kept: "Temporal"
    goal: "Temporal"
    written: Written


Modal = Next | Until | Release
Temporal = Now | Settled | Negation | Conjunction | Disjunction | Modal


@dataclass(frozen=True, slots=True)
class EveryRun:
    """An LTL property. Inside it, `Next` and `Until` speak of one and the same run."""

    formula: Temporal
    written: Written
    fairness: tuple[Formula, ...] = ()
    """Only those runs count in which each of these is true again and again."""

    @property
    def is_leads_to(self) -> bool:
        return self.written.operator == LEADS_TO


LEADS_TO = "leads to"
Claim = Temporal | EveryRun


class Property(NamedTuple):
    """What a `@check` comment asks of a plain net. `token_counts.py` says what its atoms mean."""

    text: str
    formula: Claim | None
    """None if it has an error."""


def only_asks_reachability(formula: Claim) -> bool:
    """Whether its only operators are `EF` and `AG`, which are the quickest to decide."""
    if isinstance(formula, Negation):
        return only_asks_reachability(formula.operand)
    if isinstance(formula, Conjunction | Disjunction):
        return all(map(only_asks_reachability, formula.operands))
    if isinstance(formula, Until):
        return formula.kept == Now(TRUE) and only_asks_reachability(formula.goal)
    return isinstance(formula, Now | Settled)


def negated(formula: Temporal) -> Temporal:
    return formula.operand if isinstance(formula, Negation) else Negation(formula)


def is_condition(formula: Claim) -> bool:
    """Whether it is about one state, with no temporal operator."""
    if isinstance(formula, Negation):
        return is_condition(formula.operand)
    if isinstance(formula, Conjunction | Disjunction):
        return all(map(is_condition, formula.operands))
    return isinstance(formula, Now | Settled)


def parts_of(formula: Claim) -> Iterator[Claim]:
    """The formula, and all that it is made of."""
    yield formula
    operands: tuple[Temporal, ...] = ()
    match formula:
        case Negation(only) | Next(only) | EveryRun(only):
            operands = (only,)
        case Conjunction() | Disjunction():
            operands = formula.operands
        case Until(kept, goal) | Release(kept, goal):
            operands = kept, goal
    for operand in operands:
        yield from parts_of(operand)


def ignores_order(formula: Claim) -> bool:
    """Whether it only asks what can be reached, or can always still be, as the plain forms do."""
    if isinstance(formula, Negation):
        return ignores_order(formula.operand)
    if isinstance(formula, Conjunction | Disjunction):
        return all(map(ignores_order, formula.operands))
    if not isinstance(formula, Until):
        return is_condition(formula)
    goal = formula.goal
    if isinstance(goal, Negation) and isinstance(goal.operand, Until) and goal.operand.kept == Now(TRUE):
        goal = goal.operand.goal
    return formula.kept == Now(TRUE) and is_condition(goal)


def is_invariant(formula: Claim | None) -> bool:
    """Whether it only says that a condition is never met, so that any run to such a state refutes it."""
    search = formula.operand if isinstance(formula, Negation) else None
    return isinstance(search, Until) and search.kept == Now(TRUE) and is_condition(search.goal)
