"""Why a skill can never stop."""

from collections.abc import Iterator

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.languages.skillset.actions import move_allowed
from skillset_ls.languages.skillset.causes.faults import Fault, IllegalMove, NoEnding, Witness
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.petri.formula import And, Not


def endless_causes(exploration: Exploration, skill: str) -> Iterator[tuple[Witness, States]]:
    """Each fault, with the states in which it keeps the skill running.

    In such a state either an invariant is broken, or every ending is due. So unless the skill has no ending,
    some clause is due and cannot fire, which only a move that is not allowed explains.
    """
    space = exploration.space
    endless = exploration.never_stopping(skill)
    for action in exploration.exits[skill]:
        for effect in action.effects:
            refused = And((action.guard, Not(move_allowed(effect, exploration.resources))))
            states = endless & space.encoding.where(refused)
            if states:
                stuck = frozenset(space.encoding.values_in(states, effect.resource))
                fault: Fault = IllegalMove(action.clause, effect.resource, effect.state, stuck)
                yield Witness(fault, exploration.paths.shortest(states), stuck), states
    declared = exploration.skills[skill]
    if not declared.endings:
        states = endless & space.encoding.where(And(tuple(i.guard for i in declared.invariants)))
        if states:
            yield Witness(NoEnding(skill), exploration.paths.shortest(states)), states
