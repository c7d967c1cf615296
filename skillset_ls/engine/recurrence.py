"""Which goals can be lost for good: the question `AG EF goal`, for many goals at once.

Every run can end up in a bottom component, a set of states that reach each other and nothing else. So a goal
can be lost exactly when some bottom component has no state in which it holds.
"""

from collections.abc import Mapping
from typing import TypeVar

from skillset_ls.engine.space import StateSpace
from skillset_ls.petri.formula import Formula

# One-way choices can make exponentially many components. Past this many tries, each goal gets its own search.
_MOST_TRIES = 12

Key = TypeVar("Key")


def losable(space: StateSpace, goals: Mapping[Key, Formula]) -> set[Key]:
    """The goals that some reachable state can never reach."""
    if not space.astray.satisfiable():
        return goals.keys() - space.encoding.occurring(space.reachable, goals)
    kept = dict(goals)
    # No step leads out of `unexplored`, and it holds every bottom component that is not yet seen.
    below = unexplored = space.astray
    for _ in range(_MOST_TRIES):
        seed = space.only(space.encoding.pick(below))
        future = space.reached_from(seed)
        below = future & ~space.reaching(seed, future)
        if not below.satisfiable():
            present = space.encoding.occurring(future, kept)
            kept = {key: goal for key, goal in kept.items() if key in present}
            below = unexplored = unexplored & ~space.reaching(future, unexplored)
            if not kept or not unexplored.satisfiable():
                return goals.keys() - kept.keys()
    return {
        key
        for key, goal in goals.items()
        if key not in kept or space.reaching(space.where(goal), unexplored) != unexplored
    }
