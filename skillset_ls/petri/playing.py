"""Fires the steps of a folded net, one state at a time."""

from skillset_ls.petri.folded import FoldedNet, State, Step
from skillset_ls.petri.formula import holds


def enabled(net: FoldedNet, state: State) -> list[Step]:
    steps = [step for step in net.steps if holds(step.guard, state)]
    return [step for step in steps if step.forced] or steps


def fired(step: Step, state: State) -> State:
    return {**state, **dict(step.effects)}
