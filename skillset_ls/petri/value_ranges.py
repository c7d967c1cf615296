"""A quick over-approximation of a net's future: for each variable, the values that it may yet take.

It ignores priorities and how variables relate. What it rules out is truly impossible, and since it needs no
state space it can answer "would this still be stuck if that variable were free?" many times over.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from skillset_ls.petri.folded import State, Step
from skillset_ls.petri.formula import And, Formula, Is, Not, one_of, variables_of

Box = Mapping[str, frozenset[str]]


def box_formula(box: Box) -> Formula:
    return And(tuple(one_of(name, sorted(values)) for name, values in box.items()))


def may_be(truth: bool, formula: Formula, box: Box) -> bool:
    """False only if the formula has the other truth value everywhere in the box."""
    if isinstance(formula, Is):
        values = box[formula.variable]
        return formula.value in values if truth else len(values) > 1 or formula.value not in values
    if isinstance(formula, Not):
        return may_be(not truth, formula.operand, box)
    combine = all if isinstance(formula, And) == truth else any
    return combine(may_be(truth, operand, box) for operand in formula.operands)


class Futures:
    def __init__(self, steps: Iterable[Step]) -> None:
        self._steps = list(steps)
        self._readers: dict[str, list[Step]] = defaultdict(list)
        for step in self._steps:
            for name in variables_of(step.guard):
                self._readers[name].append(step)

    def of(self, state: State) -> Box:
        return self.closed({name: frozenset([value]) for name, value in state.items()})

    def closed(self, box: Box) -> Box:
        """The least box around this one that no step leads out of."""
        return self._grown(dict(box), list(self._steps))

    def widened(self, closed: Box, more: Box) -> Box:
        """As `closed`, but quicker, for a box that was closed before `more` values were added."""
        box = {**closed, **{name: closed[name] | values for name, values in more.items()}}
        return self._grown(box, [step for name in more for step in self._readers[name]])

    def _grown(self, box: dict[str, frozenset[str]], todo: list[Step]) -> Box:
        while todo:
            step = todo.pop()
            new = [(name, value) for name, value in step.effects if value not in box[name]]
            if new and may_be(True, step.guard, box):
                for name, value in new:
                    box[name] |= {value}
                    todo += self._readers[name]
        return box
