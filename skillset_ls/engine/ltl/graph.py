"""What the search for a fair run needs of a model."""

from typing import Protocol, TypeVar

from skillset_ls.budget import Budget
from skillset_ls.engine.markings.space import Set
from skillset_ls.petri.formula import Formula

State = TypeVar("State")
Step = TypeVar("Step", covariant=True)


class RunGraph(Protocol[Set, State, Step]):
    """The reachable states, of which each has a successor: a dead end is its own."""

    @property
    def budget(self) -> Budget: ...

    @property
    def start(self) -> State: ...

    @property
    def states(self) -> Set: ...

    @property
    def looping(self) -> Set:
        """Some or all of the states that are their own successors."""

    def only(self, state: State) -> Set: ...

    def where(self, condition: Formula) -> Set: ...

    def holds(self, condition: Formula, state: State) -> bool: ...

    def before(self, states: Set) -> Set: ...

    def reaching(self, goal: Set, through: Set) -> Set:
        """`goal`, and the states that lead to it by steps that each start in `through`."""

    def way_to(self, start: State, goal: Set, through: Set) -> tuple[tuple[Step, ...], State]:
        """The steps of a short path such as `reaching` found, and its end."""

    def step_into(self, start: State, goal: Set) -> tuple[tuple[Step, ...], State] | None:
        """One step, which is empty at a dead end. None if none leads into the goal."""

    def may_become_true(self, condition: Formula, within: Set) -> bool:
        """A quick test. False only if no step that makes the condition true ends within the set."""
