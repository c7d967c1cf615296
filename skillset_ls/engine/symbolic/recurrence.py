"""Which goals can be lost for good: the question `AG EF goal`, for many goals at once.

Every run can end up in a bottom component, a set of states that reach each other and nothing else. So a goal
can be lost exactly when some bottom component has no state in which it holds.

One-way choices make exponentially many such components. But the variables that record the choices are
constant within each, so their values serve as a *colour*, and one search finds a component of every colour.
"""

from collections import defaultdict
from collections.abc import Mapping

from skillset_ls.engine.symbolic.diagrams import Key, States
from skillset_ls.engine.symbolic.space import StateSpace
from skillset_ls.graphs import reachable
from skillset_ls.petri.formula import Formula, Is, variables_of

# Past this many searches for components, each goal that is still open gets a search of its own.
_MOST_TRIES = 12
# Finding the colours costs as much as a search, and one fault makes few components.
_TRIES_WITHOUT_COLOURS = 2


def losable_goals(space: StateSpace, goals: Mapping[Key, Formula], among: States | None = None) -> set[Key]:
    """The goals that some reachable state can never reach. With `among`, they only count in those states."""
    among = space.reachable if among is None else among
    if not space.irreversible:
        return goals.keys() - space.encoding.occurring(among, goals)
    kept, unexplored = _searched(
        space, dict(goals), among, space.irreversible, frozenset(), _TRIES_WITHOUT_COLOURS
    )
    if kept and unexplored:
        kept, unexplored = _searched(space, kept, among, *_after_all_choices(space, unexplored), _MOST_TRIES)
    if not unexplored:
        return goals.keys() - kept.keys()
    return {
        key
        for key, goal in goals.items()
        if key not in kept or space.reaching(among & space.encoding.where(goal), unexplored) != unexplored
    }


def _searched(
    space: StateSpace,
    kept: dict[Key, Formula],
    among: States,
    unexplored: States,
    colours: frozenset[str],
    tries: int,
) -> tuple[dict[Key, Formula], States]:
    """The goals that each component found still has, and what is left of `unexplored`.

    No step leads out of `unexplored`, and it holds every bottom component that is not yet seen.
    """
    encoding = space.encoding
    others = [name for name in encoding.position if name not in colours]
    uncoloured = encoding.cube(others)
    below = unexplored
    for _ in range(tries):
        seeds = _one_of_each_colour(space, below, others)
        future = space.reached_from(seeds)
        below = future & ~space.reaching(seeds, future)
        descending = below.exists(uncoloured)
        if bottoms := future & ~descending:
            present = encoding.occurring_with_all(bottoms & among, kept, colours)
            kept = {key: goal for key, goal in kept.items() if key in present}
            unexplored &= ~space.reaching(bottoms, unexplored)
            if not kept or not unexplored:
                break
            below |= unexplored & ~descending
    return kept, unexplored


def _after_all_choices(space: StateSpace, states: States) -> tuple[States, frozenset[str]]:
    """The states in which no one-way change is left to make, and the variables that then differ for good."""
    encoding = space.encoding
    changes = space.changes_in(states)
    one_way = []
    for name, moves in changes.items():
        for (source, target), steps in moves.items():
            if source not in _values_after(target, moves):
                one_way += [(step, Is(name, source)) for step in steps]
    if not one_way:
        return states, _constants(space, states, changes)
    undecided = encoding.union(space.enabled(step) & encoding.where(source) for step, source in one_way)
    final = states & ~space.reaching(undecided, states)
    return final, _constants(space, final, space.changes_in(final))


def _values_after(value: str, moves: Mapping[tuple[str, str], object]) -> list[str]:
    following = defaultdict(list)
    for source, target in moves:
        following[source].append(target)
    return reachable([value], following.__getitem__)


def _constants(space: StateSpace, states: States, changing: Mapping[str, object]) -> frozenset[str]:
    encoding = space.encoding
    still = [name for name in encoding.position if name not in changing]
    projected = states.exists(encoding.cube(changing))
    return frozenset(name for name in still if len(encoding.values_in(projected, name)) > 1)


def _one_of_each_colour(space: StateSpace, states: States, others: list[str]) -> States:
    encoding = space.encoding
    if len(others) == len(encoding.position):
        return space.only(encoding.pick(states))
    uncoloured = encoding.cube(others)
    for name in others:
        encoding.spend()
        chosen = encoding.nothing
        for value in encoding.variables[name].values:
            chosen |= states & encoding.where(Is(name, value)) & ~chosen.exists(uncoloured)
        states = chosen
    return states


class LostStates:
    """Where goals that the initial state can reach are lost. Goals that go together share one search."""

    def __init__(self, space: StateSpace) -> None:
        self._space = space
        self._settled = space.irreversible & space.settled
        self._known: list[tuple[States, States]] = []

    def of(self, goal: Formula) -> States:
        """The settled states that can never reach a settled state in which the goal holds."""
        space = self._space
        target = self._settled & space.encoding.where(goal)
        # If each of two targets can reach the other, they are lost in the same states.
        if candidates := [(other, lost) for other, lost in self._known if not target & lost]:
            for near in space.close_to(target, variables_of(goal), self._settled):
                for other, lost in candidates:
                    if not other & ~near:
                        return lost
        lost = self._settled & ~space.reaching(target, space.irreversible)
        self._known.append((target, lost))
        return lost
