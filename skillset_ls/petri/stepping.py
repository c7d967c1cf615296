"""Fires the steps of a folded net, one state at a time."""

from skillset_ls.petri.folded import FoldedNet, State, Step
from skillset_ls.petri.formula import holds


def enabled(net: FoldedNet, state: State) -> list[Step]:
    steps = [step for step in net.steps if holds(step.guard, state)]
    return [step for step in steps if step.forced] or steps


def fired(step: Step, state: State) -> State:
    return {**state, **dict(step.effects)}


def first_forced(net: FoldedNet, state: State) -> Step | None:
    return next((step for step in net.steps if step.forced and holds(step.guard, state)), None)


def settled(net: FoldedNet, state: State) -> State:
    """After the forced steps, for a net in which their order makes no difference."""
    while step := first_forced(net, state):
        state = fired(step, state)
    return state
