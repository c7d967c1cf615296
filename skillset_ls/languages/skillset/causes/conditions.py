"""Why a step never fires: the least of its conditions that never hold together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.languages.skillset.actions import move_allowed
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.petri.formula import And, Formula, Not, conjuncts, holds, variables_of


@dataclass(frozen=True, slots=True)
class Condition:
    formula: Formula
    clause: Clause
    """Where it is written."""
    effect: Effect | None = None
    """If it is the need for this effect's move to be allowed."""


@dataclass(frozen=True, slots=True)
class Obstacle:
    """Conditions that never hold together where the step is tried, though any fewer of them do."""

    kind: Literal["unset", "illegal", "contradictory", "apart"]
    """`unset`: one condition needs states that its resource never enters. `illegal`: a move is not allowed
    whenever the others hold. `contradictory`: no state satisfies them. `apart`: no reachable one does."""
    conditions: tuple[Condition, ...]
    resource: str = ""
    states: tuple[str, ...] = ()
    """For `unset`, the states needed; for `illegal`, those from which the move is tried."""


def obstacles(exploration: Exploration, clause: Clause) -> Iterator[Obstacle]:
    """For a dead step. Each is enough to keep it from firing, and no two share a condition.

    There is none for an ending that is never even tried, because its skill is always stopped at once.
    """
    tried = exploration.tried(clause)
    if not tried:
        return
    remaining = []
    for condition in _conditions(exploration, clause):
        if _never(exploration, tried, [condition]):
            yield _obstacle(exploration, tried, [condition])
        else:
            remaining.append(condition)
    while remaining and _never(exploration, tried, remaining):
        core = _least(exploration, tried, [], remaining)
        yield _obstacle(exploration, tried, core)
        remaining = [condition for condition in remaining if condition not in core]


def _conditions(exploration: Exploration, clause: Clause) -> Iterator[Condition]:
    action = exploration.actions[clause.id]
    if clause.kind == "start":
        preconditions = exploration.skills[clause.skill].preconditions
        guards = [(Clause("precondition", clause.skill, p.name), p.guard) for p in preconditions]
    elif clause.kind in ("event", "precondition", "invariant"):
        guards = [(clause, action.guard)]
    else:
        invariants = exploration.skills[clause.skill].invariants
        guards = [(Clause("invariant", clause.skill, i.name), i.guard) for i in invariants]
    for source, guard in guards:
        yield from (Condition(part, source) for part in conjuncts(guard))
    # On the robot, a refused move does not keep a skill from ending.
    for effect in () if exploration.is_runtime and action.stops_skill else action.effects:
        yield Condition(move_allowed(effect, exploration.resources), clause, effect)


def _together(exploration: Exploration, conditions: Sequence[Condition]) -> States:
    return exploration.space.encoding.where(And(tuple(condition.formula for condition in conditions)))


def _never(exploration: Exploration, tried: States, conditions: Sequence[Condition]) -> bool:
    exploration.budget.spend()
    return not tried & _together(exploration, conditions)


def _least(
    exploration: Exploration, tried: States, given: list[Condition], candidates: list[Condition]
) -> list[Condition]:
    """A minimal part of `candidates` that never holds with `given`, found by halving (QuickXplain)."""
    if given and _never(exploration, tried, given):
        return []
    if len(candidates) == 1:
        return candidates
    first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
    from_second = _least(exploration, tried, given + first, second)
    return _least(exploration, tried, given + from_second, first) + from_second


def _obstacle(exploration: Exploration, tried: States, core: list[Condition]) -> Obstacle:
    encoding, conditions = exploration.space.encoding, tuple(core)
    for move in core:
        if move.effect:
            due = tried & _together(exploration, [other for other in core if other is not move])
            sources = encoding.values_in(due & encoding.where(Not(move.formula)), move.effect.resource)
            ordered = (move, *(other for other in core if other is not move))
            return Obstacle("illegal", ordered, move.effect.resource, tuple(sources))
    formula = And(tuple(condition.formula for condition in core))
    names = variables_of(formula)
    if not encoding.count_assignments(encoding.where(formula), names):
        return Obstacle("contradictory", conditions)
    if len(core) == len(names) == 1:
        (name,) = names
        needed = [state for state in exploration.resources[name].states if holds(formula, {name: state})]
        if exploration.entered[name].isdisjoint(needed):
            return Obstacle("unset", conditions, name, tuple(needed))
    return Obstacle("apart", conditions)
