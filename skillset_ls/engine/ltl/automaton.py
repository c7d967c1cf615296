"""The tableau of a linear formula: a Büchi automaton with a set of accepting edges for each `Until`."""

from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.petri.formula import And, Formula, Not
from skillset_ls.petri.temporal import Conjunction, Disjunction, Negation, Next, Now, Temporal, Until

Duty = tuple[Temporal, bool]
"""A formula, and the value that it must have on the rest of the run."""


class Edge(NamedTuple):
    """Leads on from a state of the model in which the guard holds."""

    source: int
    guard: Formula
    target: int
    postponed: frozenset[Until]
    """The `Until`s whose goal is put off. An accepted run puts none off for ever."""


class _Way(NamedTuple):
    """One way of meeting some duties."""

    now: tuple[Formula, ...] = ()
    later: tuple[Duty, ...] = ()
    postponed: tuple[Until, ...] = ()


def edges_of(formula: Temporal, value: bool, budget: Budget) -> list[Edge]:
    """It accepts the runs on which the formula has this value, and starts in 0."""
    nodes: list[tuple[Duty, ...]] = [((formula, value),)]
    numbers = {frozenset(nodes[0]): 0}
    edges: list[Edge] = []
    for source, duties in enumerate(nodes):
        found: dict[tuple[object, ...], Edge] = {}
        for way in _ways(duties, budget):
            later = tuple(dict.fromkeys(way.later))
            target = numbers.setdefault(frozenset(later), len(nodes))
            if target == len(nodes):
                nodes.append(later)
            edge = Edge(source, And(tuple(dict.fromkeys(way.now))), target, frozenset(way.postponed))
            found.setdefault((frozenset(way.now), *edge[2:]), edge)
        edges += found.values()
    return edges


def _ways(duties: tuple[Duty, ...], budget: Budget) -> Iterator[_Way]:
    pending = [(duties, frozenset[Duty](), _Way())]
    while pending:
        budget.spend()
        todo, done, way = pending.pop()
        if not todo:
            yield way
        elif todo[0] in done:
            pending.append((todo[1:], done, way))
        else:
            for parts, more in reversed(_choices(*todo[0])):
                joined = _Way(way.now + more.now, way.later + more.later, way.postponed + more.postponed)
                pending.append(((*parts, *todo[1:]), done | {todo[0]}, joined))


def _choices(formula: Temporal, value: bool) -> list[tuple[tuple[Duty, ...], _Way]]:
    """Each leaves some duties for the present state, and adds to the way."""
    match formula:
        case Now(condition):
            return [((), _Way(now=(condition if value else Not(condition),)))]
        case Negation(operand):
            return [(((operand, not value),), _Way())]
        case Conjunction(operands) | Disjunction(operands):
            duties = tuple((operand, value) for operand in operands)
            needs_all = isinstance(formula, Conjunction) == value
            return [(duties, _Way())] if needs_all else [((duty,), _Way()) for duty in duties]
        case Next(goal):
            return [((), _Way(later=((goal, value),)))]
        case Until(kept, goal) if value:
            putting_off = _Way(later=((formula, True),), postponed=(formula,))
            return [(((goal, True),), _Way()), (((kept, True),), putting_off)]
        case Until(kept, goal):
            going_on = _Way(later=((formula, False),))
            return [(((goal, False), (kept, False)), _Way()), (((goal, False),), going_on)]
    raise AssertionError(formula)
