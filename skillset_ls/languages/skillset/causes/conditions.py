"""Why a step never fires: the least of its conditions that never hold together."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from skillset_ls.engine.symbolic.conflicts import minimal_conflicts
from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.languages.skillset.actions import move_allowed
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.petri.formula import And, Formula, Not, conjuncts, holds, variables_of


@dataclass(frozen=True, slots=True)
class Condition:
    formula: Formula
    clause: Clause
    """The clause in which the condition is written."""
    effect: Effect | None = None
    """Set if the condition is that this effect's move is allowed."""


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
    """Why a dead step never fires. Each is enough to keep it from firing, and no two share a condition.

    There is none for an ending that is never even tried, because its skill is always stopped at once.
    """
    tried = exploration.tried(clause)
    if not tried:
        return
    encoding = exploration.space.encoding
    for core in minimal_conflicts(encoding, tried, _conditions(exploration, clause), lambda c: c.formula):
        yield _obstacle(exploration, tried, core)


def _conditions(exploration: Exploration, clause: Clause) -> Iterator[Condition]:
    action = exploration.actions[clause.id]
    if clause.kind in ("event", "precondition", "invariant"):
        guards = [(clause, action.guard)]
    else:
        skill = exploration.skills[clause.skill]
        guards = skill.guards("invariant" if action.stops_skill else "precondition")
    for source, guard in guards:
        yield from (Condition(part, source) for part in conjuncts(guard))
    # On the robot, a refused move does not keep a skill from ending.
    for effect in () if exploration.is_runtime and action.stops_skill else action.effects:
        yield Condition(move_allowed(effect, exploration.resources), clause, effect)


def _obstacle(exploration: Exploration, tried: States, core: list[Condition]) -> Obstacle:
    encoding, conditions = exploration.space.encoding, tuple(core)
    for move in core:
        if move.effect:
            others = [other for other in core if other is not move]
            refused = encoding.where(And((Not(move.formula), *(other.formula for other in others))))
            sources = encoding.values_in(tried & refused, move.effect.resource)
            return Obstacle("illegal", (move, *others), move.effect.resource, tuple(sources))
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
