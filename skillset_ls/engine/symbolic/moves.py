"""The steps of a folded net, as they act on sets of states."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from skillset_ls.engine.symbolic.encoding import Encoding, States
from skillset_ls.petri.folded import Step


@dataclass(frozen=True, slots=True)
class Move:
    """A step as diagrams. It assigns constants, so it needs no relation."""

    step: Step
    guard: States
    target: States
    written: States
    reads: frozenset[str]
    writes: frozenset[str]

    @property
    def id(self) -> str:
        return self.step.id

    @property
    def changes_something(self) -> bool:
        return bool(self.guard & ~self.target)

    def after_any(self, states: States) -> States:
        return states | self.after(states)

    def before_any(self, states: States) -> States:
        return states | self.before(states)

    def after(self, states: States) -> States:
        return states.and_exists(self.guard, self.written) & self.target

    def before(self, states: States) -> States:
        return self.assigned(states) & self.guard

    def assigned(self, states: States) -> States:
        """The states that the effects alone would take into `states`."""
        return states.and_exists(self.target, self.written)

    def restricted(self, condition: States, reads: Iterable[str]) -> "Move":
        return replace(self, guard=self.guard & condition, reads=self.reads.union(reads))


def move_of(step: Step, encoding: Encoding) -> Move:
    writes = frozenset(name for name, _ in step.effects)
    return Move(
        step,
        encoding.where(step.guard),
        encoding.assignment(step.effects),
        encoding.cube(writes),
        frozenset(step.variables),
        writes,
    )
